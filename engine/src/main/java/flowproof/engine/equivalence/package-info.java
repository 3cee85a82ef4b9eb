/**
 * Decides whether two rulesets give every packet the same outcome, in every state of the switch.
 *
 * <p>{@link flowproof.engine.equivalence.Equivalence} gives a {@link flowproof.engine.equivalence.Verdict}. The
 * {@link flowproof.engine.equivalence.DirectMethod} first looks for a bisimulation between the tables. What that leaves
 * goes to a symbolic execution of both pipelines ({@code forward}), or, where lookups return, to a backward analysis of
 * their product ({@code backward}). The interpreter confirms every counterexample ({@code witness}) before it is worded
 * as a {@link flowproof.engine.equivalence.Difference}. Outcomes that are not identical are put to
 * {@code rules/outcomes.dl}. The {@link flowproof.engine.equivalence.FlatteningMethod} is that of Sanger, Luckie and
 * Nelson, "Identifying Equivalent SDN Forwarding Behaviour".
 */
package flowproof.engine.equivalence;
