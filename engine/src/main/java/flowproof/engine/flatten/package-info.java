/**
 * Turns a plain OpenFlow 1.3 pipeline into one table with canonical actions, after Sanger, Luckie and Nelson,
 * "Identifying Equivalent SDN Forwarding Behaviour".
 *
 * <p>The {@link flowproof.engine.flatten.Flattener} multiplies the tables out.
 * {@link flowproof.engine.flatten.ActionFacts} states the action lists for {@code rules/actions.dl}, which derives
 * their canonical forms. A {@link flowproof.engine.flatten.FlatTable} is the result as a ruleset.
 */
package flowproof.engine.flatten;
