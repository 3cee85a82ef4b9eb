package flowproof.kb.computed;

import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import java.util.function.Predicate;

/**
 * The work that yields some derived facts.
 *
 * @param source names the facts, with a digest of all that they depend on
 * @param work adds the facts, and returns whether all were decided; only then are they kept
 */
record Computation(SourceInfo source, Predicate<Facts> work) {}
