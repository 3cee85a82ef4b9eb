/** The command {@code audit}, which hands its options to {@link flowproof.audit.Audit} and prints the report. */
package flowproof.cli.audit;
