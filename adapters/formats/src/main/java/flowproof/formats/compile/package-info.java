/**
 * The files around the compiler. {@link flowproof.formats.compile.PacketFiles} reads observed packets from text, pcap
 * or pcapng, and {@link flowproof.formats.compile.DecisionPicture} draws the decisions that were compiled.
 * {@link flowproof.formats.compile.Compiler} gives a Java program the flows of a traced function.
 */
package flowproof.formats.compile;
