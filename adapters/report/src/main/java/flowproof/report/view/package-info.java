/**
 * What the reports of all commands share. A {@link flowproof.report.view.View} gives one result as lines of text, as JSON and as a
 * page. {@link flowproof.report.view.JsonOutput} writes the JSON, and {@link flowproof.report.Text} aligns and counts.
 */
package flowproof.report.view;
