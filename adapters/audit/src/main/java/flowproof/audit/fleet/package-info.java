/**
 * Reads what is to be audited. {@link flowproof.audit.fleet.Fleets} makes a {@link flowproof.audit.fleet.Fleet} of a
 * folder, a dump or a fleet file.
 *
 * <p>A {@link flowproof.audit.fleet.Dump} names the files of one ruleset or host, which are read only when a job needs
 * them. All files are read through a {@link flowproof.audit.fleet.Storage}, so that they can lie on this machine or on
 * a cluster.
 */
package flowproof.audit.fleet;
