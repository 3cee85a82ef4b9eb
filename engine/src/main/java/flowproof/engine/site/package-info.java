/**
 * A site's own say in what counts as the same forwarding.
 *
 * <p>{@link flowproof.engine.site.SiteRules} give an agreement on one pair of switches. Drools files make a {@link
 * flowproof.engine.site.Rewriter} of each side's {@link flowproof.engine.site.Output}s. Datalog files extend {@code
 * rules/outcomes.dl}, which a {@link flowproof.engine.site.judge.Judge} runs on both sides' outputs together. The rules see a
 * packet only through tests, so one run stands for a set of packets: this is predicate abstraction (Graf and Saïdi,
 * "Construction of Abstract State Graphs with PVS"). Which tests are needed follows from the rules themselves, as with
 * magic sets (Bancilhon, Maier, Sagiv and Ullman, "Magic Sets and Other Strange Ways to Implement Logic Programs").
 */
package flowproof.engine.site;
