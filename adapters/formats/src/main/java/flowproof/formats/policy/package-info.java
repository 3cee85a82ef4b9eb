/**
 * Reads a site's policies. {@link flowproof.formats.policy.PolicyFiles} takes their Datalog, and {@code FactSheets} the
 * files of facts that it names.
 */
package flowproof.formats.policy;
