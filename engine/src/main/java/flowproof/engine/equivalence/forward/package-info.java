/**
 * Compares two pipelines from their first tables onwards.
 *
 * <p>{@link flowproof.engine.equivalence.forward.TableBisimulation} proves equivalence table by table (Park,
 * "Concurrency and Automata on Infinite Sequences"). Failing that,
 * {@link flowproof.engine.equivalence.forward.ForwardComparison} executes both pipelines symbolically,
 * {@link flowproof.engine.equivalence.forward.Disagreement} subtracts their outcomes, and
 * {@link flowproof.engine.equivalence.forward.QuirkCheck} says where Open vSwitch could decide otherwise.
 */
package flowproof.engine.equivalence.forward;
