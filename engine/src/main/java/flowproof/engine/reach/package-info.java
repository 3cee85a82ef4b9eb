/**
 * Finds which arriving packets get to a rule, by pre-images through a graph of one pipeline or of two side by side.
 *
 * <p>Start from a {@link flowproof.engine.reach.Product}, take its {@link flowproof.engine.reach.Graph} for some {@link
 * flowproof.engine.reach.States}, and put a way of {@link flowproof.engine.reach.Leg}s to its {@link
 * flowproof.engine.reach.Search}. The answer is a proof that no packet goes that way, or a {@link
 * flowproof.engine.reach.Witness} for the interpreter to confirm.
 */
package flowproof.engine.reach;
