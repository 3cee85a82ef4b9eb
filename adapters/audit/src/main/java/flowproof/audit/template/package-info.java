/**
 * Fills a role's intent with each switch's own values. An {@link flowproof.audit.template.Inventory} holds the values, and a
 * {@link flowproof.audit.template.Template} in Jinja's syntax is run by Jinjava, with no way to Java or to files.
 */
package flowproof.audit.template;
