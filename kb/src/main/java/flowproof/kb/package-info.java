/**
 * The knowledge base: programs, pipelines, switches and audits as facts, and questions about them. {@link flowproof.kb.Reasoner} answers a
 * question, with these packages:
 *
 * <ul>
 *   <li>{@code facts}: the vocabulary, and the facts of a source.
 *   <li>{@code query}: a question as a program, with the facts that it demands.
 *   <li>{@code store}: the facts on disk, and SPARQL.
 *   <li>{@code model}: sources read back into models.
 *   <li>{@code computed}: the facts that the engine computes from those models, and their evidence.
 * </ul>
 */
package flowproof.kb;
