/**
 * Decides by {@code rules/outcomes.dl} whether two outcomes of a packet count as the same.
 *
 * <p>The {@link flowproof.engine.site.judge.Judge} sees a packet only through
 * {@link flowproof.engine.site.judge.Observation}s, so one run of the rules stands for a set of packets. This is
 * predicate abstraction (Graf and Saïdi, "Construction of Abstract State Graphs with PVS").
 * {@link flowproof.engine.site.judge.SiteFields} are the fields that rules can name, and
 * {@link flowproof.engine.site.judge.FieldPartition} cuts them into disjoint parts.
 */
package flowproof.engine.site.judge;
