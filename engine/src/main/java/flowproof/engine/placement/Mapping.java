package flowproof.engine.placement;

import java.util.List;
import java.util.OptionalLong;

/** The answer to where a program's tables go on a chip. */
public sealed interface Mapping {
    /** "fits", "does-not-fit" or "undecided". */
    default String verdict() {
        return this instanceof Placed ? "fits" : this instanceof Refused ? "does-not-fit" : "undecided";
    }

    /**
     * A placement that has passed its check.
     *
     * @param bound no placement has a better value; it equals this one's exactly if that is proved best
     * @param fewestStages no placement has fewer
     * @param greedy the value of the plain greedy placement, if that fits
     * @param reasons what sets the number of stages
     */
    record Placed(
            Placement placement, long value, long bound, long fewestStages, OptionalLong greedy, List<String> reasons)
            implements Mapping {
        public boolean isOptimal() {
            return value == bound;
        }
    }

    /**
     * No placement exists.
     *
     * @param conflict tables that do not fit even without the others
     * @param remedies each a change with which the whole program has been placed, or that any placement needs
     */
    record Refused(String reason, long fewestStages, List<String> conflict, List<String> reasons, List<String> remedies)
            implements Mapping {}

    /** The time ran out with neither. */
    record Unsettled(String reason, long fewestStages) implements Mapping {}
}
