/**
 * What all readers and reports need for text.
 *
 * <p>{@link flowproof.engine.text.Faults} gathers each {@link flowproof.engine.text.Diagnostic} of an input, and throws
 * them together as {@link flowproof.engine.text.BadInput}. {@link flowproof.engine.text.Literals} reads numbers and
 * addresses, {@link flowproof.engine.text.NaturalOrder} sorts names, and {@link flowproof.engine.text.Digests} hashes
 * contents.
 */
package flowproof.engine.text;
