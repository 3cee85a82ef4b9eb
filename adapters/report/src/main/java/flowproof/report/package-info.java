/**
 * Writes results as files for people and their tools. {@link flowproof.report.Pages} renders HTML from the jte templates in
 * {@code src/main/jte}, {@link flowproof.report.AuditFiles} and {@link flowproof.report.ComplianceFiles} write JUnit XML
 * and CSV (RFC 4180), and {@link flowproof.report.StagePicture} draws a placement as SVG. Text from an input is escaped in each.
 */
package flowproof.report;
