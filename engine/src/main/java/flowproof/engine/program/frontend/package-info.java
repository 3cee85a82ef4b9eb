/**
 * The {@code .route} language, which is a part of Python.
 *
 * <p>{@link flowproof.engine.program.frontend.RouteProgram} is the entry point.
 * {@link flowproof.engine.program.frontend.RouteLexer} and {@link flowproof.engine.program.frontend.RouteParser} read
 * the text, and {@link flowproof.engine.program.frontend.Translator} evaluates it partially, into a dataflow graph. The
 * same evaluation runs the program on one packet, which checks all that is derived from the graph.
 */
package flowproof.engine.program.frontend;
