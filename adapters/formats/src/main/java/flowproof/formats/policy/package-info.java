/**
 * Reads a site's policies. {@link flowproof.formats.policy.PolicyFiles} takes their Datalog, with the files of facts
 * that it names.
 */
package flowproof.formats.policy;
