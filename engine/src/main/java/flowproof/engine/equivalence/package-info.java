/**
 * Decides whether two rulesets give every packet the same outcome, in every state of the switch.
 *
 * <p>{@link flowproof.engine.equivalence.Equivalence#compare} gives a {@link flowproof.engine.equivalence.Verdict}. It first
 * looks for a bisimulation between the tables. What that leaves goes to a symbolic run of both pipelines, or where lookups return
 * to the backward analysis of package {@code reach}. Outcomes that are not identical are put to {@code rules/outcomes.dl}, and the
 * interpreter confirms each {@link flowproof.engine.equivalence.Difference}. The method by flattening is that of Sanger, Luckie
 * and Nelson, "Identifying Equivalent SDN Forwarding Behaviour".
 */
package flowproof.engine.equivalence;
