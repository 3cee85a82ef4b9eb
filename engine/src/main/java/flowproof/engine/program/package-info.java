/**
 * The {@code .route} language of routing programs.
 *
 * <p>{@link flowproof.engine.program.frontend.RouteProgram} reads a text into a dataflow graph of {@link
 * flowproof.engine.program.Vertex vertices} in single assignment form, as in Leet, Wang, Yang and Aspnes, "Toward the First
 * SDN Programming Capacity Theorem". It also runs the statements on one packet, which checks all that is derived from the graph.
 */
package flowproof.engine.program;
