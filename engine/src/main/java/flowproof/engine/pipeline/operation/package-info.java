/**
 * The intermediate representation: a few operations on bits, to which all OpenFlow actions are lowered.
 *
 * <p>A {@link flowproof.engine.pipeline.operation.Table} holds {@link flowproof.engine.pipeline.operation.Rule}s, and
 * each rule an {@link flowproof.engine.pipeline.operation.Op}. An operation sends to a
 * {@link flowproof.engine.pipeline.operation.Destination}, or puts a
 * {@link flowproof.engine.pipeline.operation.Question} to the switch's state.
 * {@link flowproof.engine.pipeline.operation.ActionEquality} defines when two of them are the same.
 * {@link flowproof.engine.pipeline.operation.ActionSet} follows the OpenFlow Switch Specification, and
 * {@link flowproof.engine.pipeline.operation.ConntrackModel} ovs-fields(7).
 */
package flowproof.engine.pipeline.operation;
