/**
 * Sets of packets and symbolic packets, as decision diagrams.
 *
 * <p>A {@link flowproof.engine.symbolic.Space} holds the variables of one question, in the order of a
 * {@link flowproof.engine.symbolic.VariableLayout}. A {@link flowproof.engine.symbolic.SymbolicPacket} has a
 * {@link flowproof.engine.symbolic.Word} for each slot, which is a function of the arriving packet and of the
 * {@link flowproof.engine.symbolic.Unknowns} of the switch's state. {@link flowproof.engine.symbolic.TableDiagrams}
 * maps packets to their best rules, as in Sanger, Luckie and Nelson, "Identifying Equivalent SDN Forwarding Behaviour".
 * {@link flowproof.engine.symbolic.ExamplePicker} takes a plausible packet from a set.
 */
package flowproof.engine.symbolic;
