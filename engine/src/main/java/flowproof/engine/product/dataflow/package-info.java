/**
 * Which bits of a packet can still matter at a point of one pipeline.
 *
 * <p>A point is a {@link flowproof.engine.product.dataflow.Continuation}.
 * {@link flowproof.engine.product.dataflow.DefUse} reads off what operations define and use, and
 * {@link flowproof.engine.product.dataflow.TableDataflow} has {@code rules/dataflow.dl} close that over the call graph,
 * for liveness and for what a table may write. These are the textbook analyses of Aho, Lam, Sethi and Ullman,
 * "Compilers: Principles, Techniques, and Tools".
 */
package flowproof.engine.product.dataflow;
