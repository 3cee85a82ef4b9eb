/**
 * Reads the tables of P4 programs, and the chips that they are mapped to.
 *
 * <p>{@link flowproof.formats.placement.TableFiles} reads YAML, or the JSON that p4c writes for BMv2, from which it
 * takes what each table reads and writes. {@link flowproof.formats.placement.ChipFiles} reads a chip's YAML.
 *
 * <p>The two chips that ship are those of Jose, Yan, Varghese and McKeown, "Compiling Packet Programs to Reconfigurable
 * Switches".
 */
package flowproof.formats.placement;
