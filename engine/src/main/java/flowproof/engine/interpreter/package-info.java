/**
 * Runs one concrete packet through a pipeline, with no diagrams. It is the reference that every symbolic result is
 * checked against.
 *
 * <p>The {@link flowproof.engine.interpreter.Interpreter} gives a {@link flowproof.engine.interpreter.Trace} of steps
 * and {@link flowproof.engine.interpreter.Effect}s, in a {@link flowproof.engine.interpreter.SwitchState}. A
 * {@link flowproof.engine.interpreter.Scenario} describes that state as a person would, and adds replies.
 * {@link flowproof.engine.interpreter.FirstPacketRun} and {@link flowproof.engine.interpreter.TieResolutions} settle
 * what the packet alone does not.
 */
package flowproof.engine.interpreter;
