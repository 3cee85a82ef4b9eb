/**
 * The knowledge base: sources as facts in the vocabulary of {@code rules/vocabulary.dl}, and questions about them.
 *
 * <p>{@link flowproof.kb.Reasoner} is one user's view. {@link flowproof.kb.facts.ModelFacts} turns models into {@link
 * flowproof.kb.facts.Facts}, which a {@link flowproof.kb.store.FactStore} keeps as RDF. Facts of capacity and behaviour are computed
 * when a query demands them, and kept beside their sources.
 */
package flowproof.kb;
