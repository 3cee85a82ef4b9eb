/**
 * Whether a fixed pipeline can run a routing program, after Leet, Wang, Yang and Aspnes, "Toward the First SDN Programming
 * Capacity Theorem".
 *
 * <p>{@link flowproof.engine.capacity.ComputationalLoad} measures a program and {@link flowproof.engine.capacity.Capacity} a {@link
 * flowproof.engine.capacity.Datapath}. {@link flowproof.engine.capacity.fitting.Fitting} gives a {@link
 * flowproof.engine.capacity.Fit}: proved {@link flowproof.engine.capacity.Contents}, or a count that no contents get round.
 */
package flowproof.engine.capacity;
