/**
 * Lowers tables on a program's fields to OpenFlow's flows, within the prerequisites of the OpenFlow Switch
 * Specification 1.3.
 *
 * <p>{@link flowproof.engine.compile.emit.AbstractTables} is the input.
 * {@link flowproof.engine.compile.emit.FlowBuilder} allocates its registers,
 * {@link flowproof.engine.compile.emit.HeaderMatches} turns its tests into matches, and
 * {@link flowproof.engine.compile.emit.OutputActions} its outcomes into actions.
 */
package flowproof.engine.compile.emit;
