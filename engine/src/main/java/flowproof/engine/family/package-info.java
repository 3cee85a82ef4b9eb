/**
 * The pattern of a family of switches, inferred from the switches themselves.
 *
 * <p>{@link flowproof.engine.family.FamilyPattern} holds the {@link flowproof.engine.family.Constraint}s that nearly
 * all of a sample satisfy, and lists those that one switch violates. {@link flowproof.engine.family.Repair} edits that
 * switch until it satisfies them, and asks whether its forwarding changes.
 *
 * <p>That a rare exception to a common rule is a likely fault is from Engler et al., "Bugs as Deviant Behavior", and
 * for networks from Kakarla et al., "Finding Network Misconfigurations by Automatic Template Inference". Constraints
 * that could hold by chance are dropped as in Ernst et al., "Dynamically Discovering Likely Program Invariants to
 * Support Program Evolution". The choice of edits follows Chu, Ilyas and Papotti, "Holistic Data Cleaning".
 */
package flowproof.engine.family;
