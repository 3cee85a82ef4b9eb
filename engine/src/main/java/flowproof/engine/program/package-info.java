/**
 * A routing program's dataflow graph, in single assignment form, as in Leet, Wang, Yang and Aspnes, "Toward the First
 * SDN Programming Capacity Theorem".
 *
 * <p>A {@link flowproof.engine.program.DataflowGraph} has a {@link flowproof.engine.program.Vertex} for each variable.
 * Its sources are {@link flowproof.engine.program.MatchField}s and constants, such as the maps, which are
 * {@link flowproof.engine.program.Lookup}s. {@link flowproof.engine.program.RouteValues} defines the operators. The
 * package {@code frontend} builds a graph from text.
 */
package flowproof.engine.program;
