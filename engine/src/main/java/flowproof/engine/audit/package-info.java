/**
 * What an audit concludes about a fleet. The adapter {@code flowproof.audit} reads the files and runs the work.
 *
 * <p>A {@link flowproof.engine.audit.SwitchSummary} is what is known of one switch alone.
 * {@link flowproof.engine.audit.Grouping} partitions the switches by behaviour,
 * {@link flowproof.engine.audit.GroupNumbers} extends that to hosts, and {@link flowproof.engine.audit.BehaviourNames}
 * follows it from audit to audit. {@link flowproof.engine.audit.Families} clusters them by design, with the leader
 * algorithm (Hartigan, "Clustering Algorithms"), and {@link flowproof.engine.audit.PatternSampling} says which families
 * can have a pattern. {@link flowproof.engine.audit.Limits}, {@link flowproof.engine.audit.Suspects} and
 * {@link flowproof.engine.audit.Assessment} state the facts for the three parts of {@code rules/audit.dl}, which
 * decides.
 */
package flowproof.engine.audit;
