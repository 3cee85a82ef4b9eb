package flowproof.audit;

import flowproof.audit.job.JsonCodec;
import flowproof.audit.job.ReachChange;
import flowproof.engine.audit.Flaw;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.family.FamilyPattern;
import flowproof.engine.policy.Compliance;
import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of an audit. Its components are the keys of the JSON report.
 *
 * @param counts how many switches have each status, the worst first
 * @param groups the largest first
 * @param bridgeGroups those that hold only bridges of hosts, numbered on from the others
 * @param families the largest first
 * @param stale the accepted findings that were not found
 */
public record Report(
        Map<String, Integer> counts,
        List<Entry> switches,
        List<Group> groups,
        List<Group> bridgeGroups,
        List<Family> families,
        List<String> stale) {
    /** From the worst to the best. */
    public static final List<String> STATUSES = List.of("unreadable", "different", "faulty", "undecided", "ok");

    /** What a concern can be, the most urgent first. */
    public static final List<String> LABELS =
            List.of("unreadable", "different", "faulty", "stray", "changed", "undecided", "possible stray");

    /**
     * One switch or host.
     *
     * @param status "different" from its intent, "faulty" by an error or against its policy, or another of {@link #STATUSES}
     * @param group counted from 1; null if it has none
     * @param stray whether it departs from what nearly all of its family do, and forwards otherwise for that
     * @param family counted from 1; null if it has none
     * @param cause why it is not "ok"
     * @param checkedAgainst some of "history", "intent", "limit", "pattern", "peers" and "policy"
     * @param concerns all that needs attention, the most urgent first
     * @param behaviour a name that changes when its forwarding does
     * @param since with a store, when an audit first saw that behaviour on it
     * @param change with a store, how it differs from what the last audit saw
     * @param bridges for a host, an entry for each; the host takes their worst status and all their concerns
     */
    public record Entry(
            String name,
            String status,
            @Nullable Integer group,
            boolean stray,
            @Nullable Integer family,
            String role,
            String cause,
            List<String> checkedAgainst,
            List<Concern> concerns,
            String behaviour,
            @Nullable String since,
            @Nullable NamedVerdict change,
            List<ReachChange> reachChanges,
            @Nullable NamedVerdict intent,
            List<Compliance.Result> policies,
            @Nullable Departure departure,
            List<Occupancy> tables,
            List<Flaw> findings,
            Map<String, Integer> findingCounts,
            List<String> notes,
            List<Entry> bridges) {
        public int flows() {
            return withBridges()
                    .flatMap(each -> each.tables.stream())
                    .mapToInt(Occupancy::flows)
                    .sum();
        }

        public Stream<Entry> withBridges() {
            return Stream.concat(Stream.of(this), bridges.stream());
        }
    }

    /**
     * Something that needs attention.
     *
     * @param name of the switch, host or bridge that it is about
     * @param label one of {@link #LABELS}
     * @param check the one that found it
     * @param key what a file of accepted findings calls it
     * @param fails whether it counts for the exit status
     */
    public record Concern(
            String name, String label, String check, String text, String key, boolean accepted, boolean fails) {
        /** Its text in the entry of a switch or host, where that of a bridge starts with the bridge's name. */
        public String textIn(String entry) {
            return name.equals(entry)
                    ? text
                    : name.substring(entry.length() + 1) + (label.endsWith("stray") ? " " : ": ") + text;
        }
    }

    /**
     * How a switch departs from its family's pattern.
     *
     * @param reasons each a sentence without its subject
     * @param faults the same without what the family does
     * @param difference from the switch as the pattern would have it to the switch as it is
     */
    public record Departure(List<String> reasons, List<String> faults, NamedVerdict difference) {}

    /** How full a table is. Without a pipeline it has no name and no capacity. */
    public record Occupancy(
            int table, String name, int flows, @Nullable BigInteger capacity) {}

    /**
     * Switches that forward alike.
     *
     * @param distinct false if it is not known whether an earlier group forwards alike too
     * @param nearest the earlier group of its role whose rules are most like its own, unless the two differ by design
     * @param difference from that group's first switch to its own
     */
    public record Group(
            int group,
            List<String> members,
            List<String> assumptions,
            boolean distinct,
            @Nullable Integer nearest,
            @Nullable NamedVerdict difference) {}

    /**
     * Switches that are alike but for their own values, and for how often a kind of rule repeats.
     *
     * @param note why it has no pattern, if it has none
     */
    public record Family(int family, List<String> members, FamilyPattern.@Nullable Size pattern, String note) {}

    static Report of(List<Entry> switches, GroupReports groups, List<Family> families, List<String> stale) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        STATUSES.forEach(status -> counts.put(status, 0));
        switches.forEach(entry -> counts.merge(entry.status(), 1, Integer::sum));
        return new Report(counts, switches, groups.ofMembers(), groups.ofBridges(), families, stale);
    }

    public Stream<Group> allGroups() {
        return Stream.concat(groups.stream(), bridgeGroups.stream());
    }

    public Group group(int number) {
        return number <= groups.size() ? groups.get(number - 1) : bridgeGroups.get(number - groups.size() - 1);
    }

    public int count(String status) {
        return counts.getOrDefault(status, 0);
    }

    public void writeJson(Writer out) throws IOException {
        JsonCodec.print(this, out);
    }
}
