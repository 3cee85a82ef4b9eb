/**
 * Places tables in a chip's stages, with the greedy heuristic and the integer program of Jose, Yan, Varghese and
 * McKeown, "Compiling Packet Programs to Reconfigurable Switches".
 *
 * <p>{@link flowproof.engine.placement.search.Mapper} is the entry point. It stops when
 * {@link flowproof.engine.placement.search.GreedyPlacement} meets the lower
 * {@link flowproof.engine.placement.search.Bounds}, and otherwise solves the
 * {@link flowproof.engine.placement.search.IntegerProgram}. Both see a chip through its
 * {@link flowproof.engine.placement.search.ChipModel}. A refusal comes with an
 * {@link flowproof.engine.placement.search.InfeasibleCore} and {@link flowproof.engine.placement.search.Remedies}.
 */
package flowproof.engine.placement.search;
