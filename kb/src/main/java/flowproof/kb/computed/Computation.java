package flowproof.kb.computed;

import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import java.util.function.Predicate;

/** The computing of some derived facts. What its work returns as false is unsettled, and is not kept. */
record Computation(SourceInfo source, Predicate<Facts> work) {}
