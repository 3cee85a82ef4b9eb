/**
 * The knowledge base: sources as facts in the vocabulary of {@code rules/vocabulary.dl}, and questions about them.
 *
 * <p>{@link flowproof.kb.Knowledge} is one user's view. {@link flowproof.kb.Statements} turns models into {@link
 * flowproof.kb.Facts}, which a {@link flowproof.kb.FactStore} keeps as RDF. Facts of capacity and behaviour are computed
 * when a query demands them, and kept beside their sources.
 */
package flowproof.kb;
