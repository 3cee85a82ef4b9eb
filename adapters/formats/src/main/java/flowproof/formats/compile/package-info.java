/**
 * Reads packets, and holds the other files around the compiler.
 *
 * <p>{@link flowproof.formats.compile.PacketFiles} reads observed packets from text, pcap or pcapng, and
 * {@link flowproof.formats.compile.TracedPackets} those that a trace starts from.
 * {@link flowproof.formats.compile.DecisionPicture} draws the decisions that were compiled.
 * {@link flowproof.formats.compile.Compiler} gives a Java program the flows of a traced function.
 */
package flowproof.formats.compile;
