/**
 * Turns routing programs and trace trees into OpenFlow rules.
 *
 * <p>{@link flowproof.engine.compile.Compilation} lays out tables of its own, with
 * {@link flowproof.engine.compile.TableLayout}, and {@link flowproof.engine.compile.Installation} fills a given
 * pipeline or Table Type Pattern. {@link flowproof.engine.compile.FitMatrix} asks that for several programs and
 * pipelines. The later stages are the packages {@code emit}, which makes flows, {@code ttp}, which makes those of a
 * pattern's types, and {@code proof}, which validates the result.
 */
package flowproof.engine.compile;
