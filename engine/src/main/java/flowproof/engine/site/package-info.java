/**
 * A site's own rules on what counts as the same forwarding.
 *
 * <p>{@link flowproof.engine.site.SiteRules} give an agreement on one pair of switches, and
 * {@link flowproof.engine.site.Agreements} joins those of several files. Drools files make a
 * {@link flowproof.engine.site.Rewriter} of each side's {@link flowproof.engine.site.Output}s.
 * {@link flowproof.engine.site.DatalogRules} extend {@code rules/outcomes.dl} with
 * {@link flowproof.engine.site.Exemptions}, which package {@code site.judge} applies to both sides' outputs together.
 * Either kind can state a {@link flowproof.engine.site.Renumbering}.
 */
package flowproof.engine.site;
