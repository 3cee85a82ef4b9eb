/**
 * The definition of what each action means, as its translation into operations.
 *
 * <p>{@link flowproof.engine.pipeline.lowering.Lowering} dispatches to one class for each family of actions, such as
 * {@link flowproof.engine.pipeline.lowering.FieldOps}, {@link flowproof.engine.pipeline.lowering.GroupOps} and
 * {@link flowproof.engine.pipeline.lowering.ConntrackOps}. In a host, a
 * {@link flowproof.engine.pipeline.lowering.PortModel} takes the outputs and a
 * {@link flowproof.engine.pipeline.lowering.BridgeNamespace} keeps the bridges apart. The sources are the OpenFlow
 * Switch Specification and ovs-actions(7), and tests hold the result to a running Open vSwitch.
 */
package flowproof.engine.pipeline.lowering;
