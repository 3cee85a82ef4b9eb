package flowproof.audit;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of an audit. Its components are the keys of the JSON report.
 *
 * @param counts how many switches have each status, the worst first
 * @param groups the largest first
 */
public record Report(Map<String, Integer> counts, List<Entry> switches, List<Cluster> groups) {
    /** From the worst to the best. */
    public static final List<String> STATUSES = List.of("unreadable", "different", "faulty", "undecided", "ok");

    /**
     * One switch.
     *
     * @param status "different" from its intent, "faulty" by a finding of the severity "error", or another of {@link #STATUSES}
     * @param group counted from 1; null if it has none
     * @param cause why it is not "ok"
     * @param behaviour a name that changes when its forwarding does
     * @param since with a store, when an audit first saw that behaviour on it
     * @param change with a store, how it differs from what the last audit saw
     */
    public record Entry(
            String name,
            String status,
            @Nullable Integer group,
            String role,
            String cause,
            String behaviour,
            @Nullable String since,
            @Nullable Contrast change,
            @Nullable Contrast intent,
            List<Occupancy> tables,
            List<Survey.Flaw> findings,
            Map<String, Integer> findingCounts,
            List<String> notes) {
        public int flows() {
            return tables.stream().mapToInt(Occupancy::flows).sum();
        }
    }

    /** How full a table is. Without a pipeline it has no name and no capacity. */
    public record Occupancy(
            int table, String name, int flows, @Nullable BigInteger capacity) {}

    /**
     * Switches that forward alike.
     *
     * @param distinct false if it could not be told whether an earlier group forwards alike too
     * @param nearest the earlier group of its role whose rules are most like its own
     * @param difference from that group's first switch to its own
     */
    public record Cluster(
            int group,
            List<String> members,
            List<String> assumptions,
            boolean distinct,
            @Nullable Integer nearest,
            @Nullable Contrast difference) {}

    public int count(String status) {
        return counts.getOrDefault(status, 0);
    }

    public String headline() {
        return switches.size()
                + (switches.size() == 1 ? " switch in " : " switches in ")
                + groups.size()
                + (groups.size() == 1 ? " group" : " groups");
    }
}
