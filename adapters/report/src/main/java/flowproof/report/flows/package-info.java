/**
 * The reports on rulesets, hosts and routing tables: a {@link flowproof.report.view.View} for each result of {@code equiv}, {@code
 * trace}, {@code reach}, {@code check}, {@code lint} and {@code flatten}.
 */
package flowproof.report.flows;
