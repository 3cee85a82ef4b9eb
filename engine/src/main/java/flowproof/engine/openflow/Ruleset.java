package flowproof.engine.openflow;

import flowproof.engine.openflow.number.Ports;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The flows and groups of one switch.
 *
 * @param flows no two with the same table, priority and match
 * @param entryTable where a packet starts
 * @param gaps what the file's format cannot express
 * @param meters each meter's flags and bands in one spelling, such as {@code kbps bands=type=drop rate=1000}; empty if
 *     no listing of meters was read
 * @param replaced the flows that a later one with the same table, priority and match replaced
 */
public record Ruleset(
        String name,
        List<Flow> flows,
        Map<Long, Group> groups,
        int entryTable,
        Set<Gap> gaps,
        PortListing ports,
        Map<Long, String> meters,
        List<Flow> replaced) {
    /** Information that a format loses. */
    public enum Gap {
        /** How many bytes of a packet go to the controller. */
        CONTROLLER_LENGTH,
        /** OpenFlow 1.0 prints a pushed and rewritten tag as a rewrite alone. */
        VLAN_PUSH,
        /** OpenFlow 1.0 to 1.2 have no meters, so their dumps leave out a flow's meter. */
        METERS
    }

    /** A later flow with the same table, priority and match replaces the earlier one, as in a switch. */
    public Ruleset {
        Map<List<Object>, Flow> latest = new LinkedHashMap<>(2 * flows.size());
        List<Flow> lost = new ArrayList<>(replaced);
        for (Flow flow : flows) {
            Flow earlier = latest.put(
                    List.of(flow.table(), flow.priority(), flow.match().terms()), flow);
            if (earlier != null) {
                lost.add(earlier);
            }
        }
        flows = List.copyOf(latest.values());
        groups = Collections.unmodifiableMap(new TreeMap<>(groups));
        gaps = Set.copyOf(gaps);
        meters = Collections.unmodifiableMap(new TreeMap<>(meters));
        replaced = List.copyOf(lost);
    }

    /** A ruleset without a listing of meters. */
    public Ruleset(
            String name, List<Flow> flows, Map<Long, Group> groups, int entryTable, Set<Gap> gaps, PortListing ports) {
        this(name, flows, groups, entryTable, gaps, ports, Map.of(), List.of());
    }

    public Ruleset withFlows(List<Flow> others) {
        return new Ruleset(name, others, groups, entryTable, gaps, ports, meters, replaced);
    }

    public Ruleset withPorts(PortListing listing) {
        return new Ruleset(name, flows, groups, entryTable, gaps, listing, meters, replaced);
    }

    public Ruleset plus(List<Flow> added) {
        return withFlows(Stream.concat(flows.stream(), added.stream()).toList());
    }

    /** Visits every action of every flow and bucket. */
    public void visitActions(Consumer<Action> visitor) {
        for (Flow flow : flows) {
            Action.visit(flow.actions(), visitor);
        }
        for (Group group : groups.values()) {
            for (Group.Bucket bucket : group.buckets()) {
                Action.visit(bucket.actions(), visitor);
            }
        }
    }

    /** Whether some action of a flow or a bucket passes a test. */
    public boolean hasAction(Predicate<Action> test) {
        boolean[] found = {false};
        visitActions(action -> found[0] |= test.test(action));
        return found[0];
    }

    /** The ordinary ports that are listed, and those that flows match on or output to. */
    public SortedSet<Long> namedPorts() {
        SortedSet<Long> named = new TreeSet<>(ports.names().keySet());
        flows.forEach(flow -> named.add(flow.match().value(Slots.IN_PORT.bits()).longValue()));
        visitActions(action -> {
            if (action instanceof Action.Output output) {
                named.add(output.port());
            } else if (action instanceof Action.Enqueue enqueue) {
                named.add(enqueue.port());
            }
        });
        named.removeIf(port -> !Ports.isOrdinary(port));
        return named;
    }
}
