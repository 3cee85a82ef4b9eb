/**
 * Compares pipelines that are too large to execute whole, by asking of each changed rule whether a packet can reach it
 * and then be treated differently.
 *
 * <p>{@link flowproof.engine.equivalence.backward.RuleChanges} groups the rules that differ.
 * {@link flowproof.engine.equivalence.backward.BackwardComparison} applies each
 * {@link flowproof.engine.equivalence.backward.Tactic} to each change, on the graph of package {@code product}, until
 * the change is proved harmless or is among the {@link flowproof.engine.equivalence.backward.ConfirmedCauses}.
 */
package flowproof.engine.equivalence.backward;
