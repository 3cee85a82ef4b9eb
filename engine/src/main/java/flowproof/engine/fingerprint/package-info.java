/**
 * Hashes that spare an audit most comparisons of switches.
 *
 * <p>Rulesets with one {@link flowproof.engine.fingerprint.Fingerprint} are equivalent, and those with different
 * {@link flowproof.engine.fingerprint.ForwardingChecksum}s are not. Both evaluate diagrams as
 * {@link flowproof.engine.fingerprint.Polynomials} (Blum, Chandra and Wegman, "Equivalence of Free Boolean Graphs Can
 * Be Decided Probabilistically in Polynomial Time"). A {@link flowproof.engine.fingerprint.RuleSketch} estimates how
 * many rules two rulesets share (Broder, "On the Resemblance and Containment of Documents").
 */
package flowproof.engine.fingerprint;
