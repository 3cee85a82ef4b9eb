/**
 * Multi-terminal binary decision diagrams, and the limits on what a question may cost.
 *
 * <p>{@link flowproof.engine.diagram.Diagrams} builds and combines them, in a
 * {@link flowproof.engine.diagram.NodeStore} that keeps them canonical (Bryant, "Graph-Based Algorithms for Boolean
 * Function Manipulation"). {@link flowproof.engine.diagram.Rewrites} substitutes and quantifies, and
 * {@link flowproof.engine.diagram.Inspection} and {@link flowproof.engine.diagram.Partition} read them. A
 * {@link flowproof.engine.diagram.Budget} bounds nodes and time and carries cancellation; work that passes it throws
 * {@link flowproof.engine.diagram.LimitExceeded}. One set of diagrams serves one thread, which needs the deep stack of
 * {@link flowproof.engine.diagram.Threads}.
 */
package flowproof.engine.diagram;
