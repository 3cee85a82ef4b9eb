/**
 * The states of the product automaton, as sets in decision diagrams.
 *
 * <p>{@link flowproof.engine.product.state.StateVariables} interleaves the two sides' bits, in the order of
 * {@link flowproof.engine.product.state.SlotOrder}. A {@link flowproof.engine.product.state.Substitution} is the update
 * on an edge, with its pre-image and image. {@link flowproof.engine.product.state.InitialStates} are the packets that
 * can arrive, and {@link flowproof.engine.product.state.SwitchStates} says what the switch may remember. See Burch,
 * Clarke, McMillan, Dill and Hwang, "Symbolic Model Checking: 10^20 States and Beyond".
 */
package flowproof.engine.product.state;
