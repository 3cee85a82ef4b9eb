/**
 * The facts that the engine computes on demand: whether a program fits, which packets reach a port or hit a flow, and the like.
 * {@link flowproof.kb.computed.ComputedFacts} computes and memoises them, and {@link flowproof.kb.computed.Evidence} explains
 * them.
 */
package flowproof.kb.computed;
