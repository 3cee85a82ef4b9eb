/**
 * The units of an audit's work. A {@link flowproof.audit.job.Job} and its result are plain JSON, so that threads and
 * Spark give one result, and a store can keep it.
 *
 * <p>A {@link flowproof.audit.job.JobRunner} distributes jobs, and a {@link flowproof.audit.job.Worker} runs each
 * within its limits of time and memory. {@link flowproof.audit.job.JsonCodec} writes and reads them.
 */
package flowproof.audit.job;
