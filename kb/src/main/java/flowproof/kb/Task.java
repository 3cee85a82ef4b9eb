package flowproof.kb;

import java.util.function.Predicate;

/** The computing of some derived facts. What its work returns as false is unsettled, and is not kept. */
record Task(SourceInfo source, Predicate<Facts> work) {}
