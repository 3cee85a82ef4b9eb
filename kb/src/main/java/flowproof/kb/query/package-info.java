/**
 * Turns a user's question and rules into a checked program, a {@link flowproof.kb.query.Goal}, with the {@link
 * flowproof.kb.query.Demand}s that it makes of the facts. Constants and joins are passed down as with magic sets (Bancilhon,
 * Maier, Sagiv and Ullman, "Magic Sets and Other Strange Ways to Implement Logic Programs").
 */
package flowproof.kb.query;
