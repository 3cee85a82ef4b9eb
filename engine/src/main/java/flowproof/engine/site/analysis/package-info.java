/**
 * Static analysis of a site's Datalog.
 *
 * <p>{@link flowproof.engine.site.analysis.SiteProgram} splits it into a part that runs once and a part that runs for
 * each kind of packet, by its {@link flowproof.engine.site.analysis.RelationDependencies}.
 * {@link flowproof.engine.site.analysis.Provenance} ties derived facts to their clauses.
 * {@link flowproof.engine.site.analysis.DemandRules} derives which tests of a packet are needed, as with magic sets
 * (Bancilhon, Maier, Sagiv and Ullman, "Magic Sets and Other Strange Ways to Implement Logic Programs").
 */
package flowproof.engine.site.analysis;
