/**
 * Finds flows and groups of a Table Type Pattern's own types for a program. Compare Sanger, Luckie and Nelson, "Towards
 * Transforming OpenFlow Rulesets to Fit Fixed-Function Pipelines".
 *
 * <p>{@link flowproof.engine.compile.ttp.PatternFill} sends each packet along a
 * {@link flowproof.engine.compile.ttp.PatternRoute} of {@link flowproof.engine.compile.ttp.EntryForm}s,
 * {@link flowproof.engine.compile.ttp.InstructionSearch} finds instructions with the wanted effect, and
 * {@link flowproof.engine.compile.ttp.PatternFilter} corrects the exceptions in the last table. The search is
 * incomplete, so an {@link flowproof.engine.compile.ttp.Obstacle} is no proof that there are no such flows.
 */
package flowproof.engine.compile.ttp;
