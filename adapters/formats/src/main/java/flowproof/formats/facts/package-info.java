/**
 * Reads and writes the files of Datalog programs, laid out as Soufflé's {@code .input} and {@code .output} directives
 * say.
 *
 * <p>{@link flowproof.formats.facts.DatalogRun} evaluates a program on its files.
 * {@link flowproof.formats.facts.FactReader} and {@link flowproof.formats.facts.FactWriter} share a
 * {@link flowproof.formats.facts.FactLayout}. {@link flowproof.formats.facts.IncludedFiles} finds the files that a
 * program includes.
 */
package flowproof.formats.facts;
