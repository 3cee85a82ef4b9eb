/**
 * What an audit concludes about a fleet. {@link flowproof.engine.audit.Grouping} sorts switches by behaviour, by partition
 * refinement, and {@link flowproof.engine.audit.Families} by design, by leader clustering (Hartigan, "Clustering
 * Algorithms"). {@link flowproof.engine.audit.Limits}, {@link flowproof.engine.audit.Suspects} and
 * {@link flowproof.engine.audit.Assessment} state facts for the three parts of {@code rules/audit.dl}, which decides.
 */
package flowproof.engine.audit;
