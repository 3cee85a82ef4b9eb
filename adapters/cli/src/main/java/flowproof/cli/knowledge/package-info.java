/** The commands on facts and rules: {@code kb}, {@code query} and {@code shell} over a {@link flowproof.knowledge.KnowledgeBase}, and {@code datalog}. */
package flowproof.cli.knowledge;
