/**
 * What all methods of one comparison share.
 *
 * <p>{@link flowproof.engine.equivalence.context.AppliedSiteRules} lowers the two rulesets under a site's rules,
 * {@link flowproof.engine.equivalence.context.ComparisonContext} holds the pipelines with their diagrams, and
 * {@link flowproof.engine.equivalence.context.Findings} gathers the counterexamples, doubts and assumptions from which
 * the verdict is drawn.
 */
package flowproof.engine.equivalence.context;
