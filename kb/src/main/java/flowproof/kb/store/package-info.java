/**
 * Keeps facts on disk, in Apache Jena's TDB2, with a named graph for each source. {@link flowproof.kb.store.FactStore} reads
 * and changes a store in transactions, {@link flowproof.kb.store.StoreOverlay} lays loaded sources over it, and
 * {@link flowproof.kb.store.RdfExchange} exports and imports it.
 *
 * <p>A tuple is a resource with a property for each attribute, as in Noy and Rector, "Defining N-ary Relations on the Semantic
 * Web". The languages are the W3C's SPARQL 1.1, TriG and Turtle.
 */
package flowproof.kb.store;
