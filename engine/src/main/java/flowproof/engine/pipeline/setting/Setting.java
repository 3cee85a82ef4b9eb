package flowproof.engine.pipeline.setting;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a ruleset's meaning depends on beside its rules.
 *
 * @param gaps what is left out, so that it can be compared with a ruleset that does not say
 * @param inward for the fields in which the outside has other numbers, a permutation from those to the switch's own
 * @param fragment the tables that were dumped, if those are not a whole pipeline
 * @param meters the bands of each meter, if they are to be compared
 */
public record Setting(
        Dialect dialect,
        Set<Ruleset.Gap> gaps,
        PortListing ports,
        Map<Bits, Map<BigInteger, BigInteger>> inward,
        Rewriting rewriting,
        SortedSet<Integer> fragment,
        Map<Long, String> meters) {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();
    /** Open vSwitch keeps flows of its own here, even on an empty bridge. */
    private static final int INTERNAL_TABLE = 254;

    private static final Pattern NUMBER = Pattern.compile("\\b\\d{1,10}\\b");

    public static Setting alone(Ruleset ruleset, Dialect dialect) {
        return of(ruleset, dialect, fragmentOf(List.of(ruleset)));
    }

    /** For a bridge of a host, which is whole, and whose ports the host knows. */
    public static Setting inHost(Ruleset ruleset, Dialect dialect) {
        return of(ruleset, dialect, Collections.emptySortedSet());
    }

    private static Setting of(Ruleset ruleset, Dialect dialect, SortedSet<Integer> fragment) {
        return new Setting(
                dialect, ruleset.gaps(), ruleset.ports(), Map.of(), Rewriting.NONE, fragment, ruleset.meters());
    }

    /** As an Open vSwitch with plain ports would take the rules. */
    public static Setting inOpenVSwitch() {
        return new Setting(
                Dialect.OVS,
                Set.of(),
                PortListing.NONE,
                Map.of(),
                Rewriting.NONE,
                Collections.emptySortedSet(),
                Map.of());
    }

    /**
     * The tables of some rulesets, if none has a flow where packets start. Beside a whole pipeline, such a ruleset is taken
     * for a switch that has lost its first table.
     */
    public static SortedSet<Integer> fragmentOf(List<Ruleset> rulesets) {
        SortedSet<Integer> tables = new TreeSet<>();
        for (Ruleset ruleset : rulesets) {
            for (Flow flow : ruleset.flows()) {
                if (flow.table() == ruleset.entryTable()) {
                    return Collections.emptySortedSet();
                }
                tables.add(flow.table());
            }
        }
        tables.remove(INTERNAL_TABLE);
        return tables;
    }

    /** For one side of a comparison. Ports get the first side's numbers, and a side without a listing the other's. */
    public static Setting forComparison(Ruleset own, Ruleset other, boolean isFirst, Dialect dialect) {
        Set<Ruleset.Gap> gaps =
                Stream.concat(own.gaps().stream(), other.gaps().stream()).collect(Collectors.toSet());
        Map<BigInteger, BigInteger> numbers = new TreeMap<>();
        if (!isFirst) {
            own.ports()
                    .renumberedAs(other.ports())
                    .forEach((ours, theirs) -> numbers.put(BigInteger.valueOf(theirs), BigInteger.valueOf(ours)));
        }
        return new Setting(
                dialect,
                gaps,
                own.ports().isKnown() ? own.ports() : other.ports(),
                numbers.isEmpty() ? Map.of() : Map.of(IN_PORT, numbers),
                Rewriting.NONE,
                fragmentOf(List.of(own, other)),
                other.meters().isEmpty() ? Map.of() : own.meters());
    }

    /** With a site's rules. Its numbers for ports take the place of those that the listings imply. */
    public Setting with(Map<Bits, Map<BigInteger, BigInteger>> permutations, Rewriting rules) {
        Map<Bits, Map<BigInteger, BigInteger>> all = new LinkedHashMap<>(inward);
        all.putAll(permutations);
        return new Setting(dialect, gaps, ports, all, rules, fragment, meters);
    }

    /** Whether the rules alone say what the switch does. */
    public boolean isPlain() {
        return fragment.isEmpty()
                && !ports.isKnown()
                && inward.isEmpty()
                && rewriting.rewriters().isEmpty();
    }

    /** The outside's number for a port. */
    public long outward(long port) {
        return inward.getOrDefault(IN_PORT, Map.of()).entrySet().stream()
                .filter(numbers -> numbers.getValue().longValue() == port)
                .mapToLong(numbers -> numbers.getKey().longValue())
                .findAny()
                .orElse(port);
    }

    /**
     * What makes the text of an opaque action mean something else on this switch than outside it, or nothing. Any number
     * in the text may be a port, and the action may read any field.
     */
    public String renumberingIn(String text) {
        List<String> notes = new ArrayList<>();
        NUMBER.matcher(text)
                .results()
                .map(number -> Long.parseLong(number.group()))
                .distinct()
                .filter(port -> outward(port) != port)
                .forEach(port -> notes.add(port + " is port " + outward(port)));
        inward.forEach((bits, values) -> {
            if (!bits.equals(IN_PORT)) {
                notes.add(bits + " is renumbered " + new TreeMap<>(values));
            }
        });
        return notes.isEmpty() ? "" : " (where " + String.join(", ", notes) + ")";
    }

    /** The listed ports, by the outside's numbers. */
    public SortedMap<Long, String> outwardPorts() {
        SortedMap<Long, String> names = new TreeMap<>();
        ports.names().forEach((port, name) -> names.put(outward(port), name));
        return names;
    }
}
