/**
 * The knowledge base on files. It joins {@code flowproof.kb}, which reads no format, to the readers of {@code
 * flowproof.formats}.
 *
 * <p>{@link flowproof.knowledge.KnowledgeBase} is the entry point. It loads files and answers questions, and hands out a
 * {@link flowproof.knowledge.Store} to change what is stored and a {@link flowproof.knowledge.Checkout} to get sources
 * back as files.
 */
package flowproof.knowledge;
