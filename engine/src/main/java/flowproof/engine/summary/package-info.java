/**
 * Evaluates a pipeline on sets of first packets, with a summary for each table lookup.
 *
 * <p>{@link flowproof.engine.summary.Summariser} gives a {@link flowproof.engine.summary.Fate}: a graph of what becomes
 * of each arriving packet. A lookup is a procedure, and {@link flowproof.engine.summary.LookupEvaluator} uses its
 * {@link flowproof.engine.summary.LookupSummary} again wherever the fields that it has read are the same (Sharir and
 * Pnueli, "Two Approaches to Interprocedural Data Flow Analysis"). So the part of a network that many senders share is
 * evaluated once. Finding those fields as they are read is how Open vSwitch makes its megaflows (Pfaff et al., "The
 * Design and Implementation of Open vSwitch").
 */
package flowproof.engine.summary;
