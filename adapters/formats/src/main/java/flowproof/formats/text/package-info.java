/**
 * Puts the engine's answers into words, for a terminal, a page or a failed assertion.
 *
 * <p>{@link flowproof.formats.text.VerdictText} tells how two rulesets differ, and {@link
 * flowproof.formats.text.VerdictJson} gives the same to programs. {@link flowproof.formats.text.ReachText} tells who
 * reaches whom, {@link flowproof.formats.text.ChangeText} how that changes between two hosts, and {@link
 * flowproof.formats.text.ComplianceText} which policies are violated. Nothing here uses a reader.
 */
package flowproof.formats.text;
