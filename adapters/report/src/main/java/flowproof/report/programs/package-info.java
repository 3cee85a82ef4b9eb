/**
 * The reports on routing programs and P4 tables: a {@link flowproof.report.view.View} for each result of {@code capacity}, {@code
 * fit}, {@code compile} and {@code map}.
 */
package flowproof.report.programs;
