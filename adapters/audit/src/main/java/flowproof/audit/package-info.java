/**
 * Runs an audit. {@link flowproof.audit.fleet.Fleets} reads what is to be audited, and {@link flowproof.audit.Audit} takes it through
 * stages. Each stage is a set of jobs that a {@link flowproof.audit.job.JobRunner} may run anywhere, and whose results a store
 * keeps. What the results mean is decided in {@code flowproof.engine.audit}, and the {@link flowproof.audit.Report} holds that.
 */
package flowproof.audit;
