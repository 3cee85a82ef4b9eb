/**
 * Runs an audit. {@link flowproof.audit.Audit} is the entry point, with {@link flowproof.audit.AuditOptions}, and gives
 * a {@link flowproof.audit.Report}.
 *
 * <p>It takes the stages in turn: {@link flowproof.audit.SwitchChecks}, {@link flowproof.audit.PeerComparisons},
 * {@link flowproof.audit.StrayDetection} and {@link flowproof.audit.History}. Each hands its work to the
 * {@link flowproof.audit.JobScheduler}, which skips the jobs whose results the {@link flowproof.audit.Journal} of a
 * store has kept. What the results mean is decided in {@code flowproof.engine.audit}.
 */
package flowproof.audit;
