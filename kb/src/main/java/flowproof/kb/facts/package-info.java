/**
 * The relations of {@code rules/vocabulary.dl}, and their tuples. {@link flowproof.kb.facts.Vocabulary} knows the relations.
 * {@link flowproof.kb.facts.Facts} holds the tuples of one source, which a {@link flowproof.kb.facts.SourceInfo} names,
 * and {@link flowproof.kb.facts.ModelFacts} makes them from a model.
 */
package flowproof.kb.facts;
