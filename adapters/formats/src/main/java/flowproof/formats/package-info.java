/**
 * Readers and writers of files. They make the engine's models, or refuse their input with the place and cause of each
 * fault.
 *
 * <p>{@link flowproof.formats.Rulesets} reads a ruleset for a Java program. {@link flowproof.formats.Forwarding} reads
 * a file that may hold flows or routes. Each package below has the formats of one kind of model, and {@code source}
 * what they share.
 */
package flowproof.formats;
