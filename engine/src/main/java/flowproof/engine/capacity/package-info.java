/**
 * Pipelines of fixed tables, and what a routing program asks of them, after Leet, Wang, Yang and Aspnes, "Toward the
 * First SDN Programming Capacity Theorem on Realizing High-Level Programs on Low-Level Datapaths".
 *
 * <p>A {@link flowproof.engine.capacity.Datapath} is a pipeline. {@link flowproof.engine.capacity.ComputationalLoad} is
 * a program's characteristic function τ, and {@link flowproof.engine.capacity.Capacity} a pipeline's, κ. For a set of
 * match fields, τ counts the f-equivalence classes of their values, and κ how many classes a path can carry.
 * {@link flowproof.engine.capacity.Codewords} numbers those classes. A {@link flowproof.engine.capacity.Fit} says
 * whether a pipeline realizes a program, with its table {@link flowproof.engine.capacity.Contents} if it does. The
 * package {@code fitting} decides that, and {@code refutation} proves that it does not.
 */
package flowproof.engine.capacity;
