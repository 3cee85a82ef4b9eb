/** Reads a site's policies, with the files of facts that they name. */
package flowproof.formats.policy;
