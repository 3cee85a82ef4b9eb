/**
 * The model of an OpenFlow switch's rules, as they were written. What they do is defined by the lowering to a pipeline.
 *
 * <p>A {@link flowproof.engine.openflow.Ruleset} holds {@link flowproof.engine.openflow.Flow}s and
 * {@link flowproof.engine.openflow.Group}s, made of {@link flowproof.engine.openflow.Match}es and
 * {@link flowproof.engine.openflow.Action}s. A {@link flowproof.engine.openflow.Packet} gives each
 * {@link flowproof.engine.openflow.Slot} a value. Slots are disjoint places for bits, and each
 * {@link flowproof.engine.openflow.Field} that a rule can name is a view of some of them, so overlapping fields such as
 * {@code reg0} and {@code xreg0} need no special case. {@link flowproof.engine.openflow.Dialect} lists where Open
 * vSwitch departs from the specification. {@link flowproof.engine.openflow.FlowText} and
 * {@link flowproof.engine.openflow.ActionText} print the model.
 *
 * <p>It follows the OpenFlow Switch Specification 1.3, and ovs-fields(7) and ovs-actions(7) of Open vSwitch.
 */
package flowproof.engine.openflow;
