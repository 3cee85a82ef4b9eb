package flowproof.engine.product.alignment;

import flowproof.engine.openflow.Match;
import flowproof.engine.symbolic.Space;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The packets on which two slices may act differently: those that match a rule which only one side has. */
final class ChangedRegion {
    private static final int MOST_CUBES = 16;

    private final int set;

    private final DatapathSlice first;
    private final DatapathSlice second;

    /** The slices are of one datapath. */
    ChangedRegion(DatapathSlice a, DatapathSlice b, RulePairing pairing, Space space) {

        List<Match> others =
                pairing.differingMatches().stream().filter(a::overlaps).toList();
        set = space.set(others);
        List<Match> cubes = around(others);
        first = a.overlapping(cubes);
        second = b.overlapping(cubes);
    }

    /** Over the slots' own variables. */
    int set() {
        return set;
    }

    /** The rules of the first side that can match within the region. */
    DatapathSlice first() {
        return first;
    }

    DatapathSlice second() {
        return second;
    }

    /** A few matches that cover all the others. Those that differ only in registers go together. */
    private static List<Match> around(List<Match> matches) {
        Map<List<Match.Term>, Match> byHeaders = new LinkedHashMap<>();
        for (Match match : matches) {
            byHeaders.merge(DatapathSlice.headers(match), match, Match::around);
        }
        Map<Integer, Match> cubes = new TreeMap<>();
        int index = 0;
        for (Match match : byHeaders.values()) {
            cubes.merge((int) ((long) index++ * MOST_CUBES / byHeaders.size()), match, Match::around);
        }
        return List.copyOf(cubes.values());
    }
}
