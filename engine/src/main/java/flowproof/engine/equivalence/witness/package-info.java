/**
 * Checks the symbolic methods' results with the interpreter, one packet at a time.
 *
 * <p>{@link flowproof.engine.equivalence.witness.WitnessCheck} confirms a candidate packet,
 * {@link flowproof.engine.equivalence.witness.Blame} finds the rules that cause its difference, and the result is a
 * {@link flowproof.engine.equivalence.witness.Counterexample}. {@link flowproof.engine.equivalence.witness.Replay}
 * tells whether a fresh Open vSwitch would show it. {@link flowproof.engine.equivalence.witness.SpotCheck} tests a
 * proof of equivalence with concrete packets.
 */
package flowproof.engine.equivalence.witness;
