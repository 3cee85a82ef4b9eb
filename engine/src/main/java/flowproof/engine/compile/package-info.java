/**
 * Turns routing programs and trace trees into OpenFlow rules, and proves those.
 *
 * <p>{@link flowproof.engine.compile.Compilation} lays out tables of its own, and {@link
 * flowproof.engine.compile.Installation} fills a given pipeline or Table Type Pattern (compare Sanger, Luckie and Nelson,
 * "Towards Transforming OpenFlow Rulesets to Fit Fixed-Function Pipelines"). Text leaves only as {@link
 * flowproof.engine.compile.proof.ProvedFlows}, which has been read back and run against the program.
 */
package flowproof.engine.compile;
