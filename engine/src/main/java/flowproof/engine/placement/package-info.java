/**
 * The match-action tables of a P4 program, the chips that they are placed on, and placements, after Jose, Yan, Varghese
 * and McKeown, "Compiling Packet Programs to Reconfigurable Switches".
 *
 * <p>A {@link flowproof.engine.placement.TableGraph} is the table dependency graph, whose edges
 * {@link flowproof.engine.placement.ControlFacts} derives. A {@link flowproof.engine.placement.Chip} is an RMT or a
 * FlexPipe. The package {@code search} gives a {@link flowproof.engine.placement.Mapping}: a
 * {@link flowproof.engine.placement.Placement} that has passed {@link flowproof.engine.placement.PlacementCheck}, or
 * why there is none.
 */
package flowproof.engine.placement;
