package flowproof.engine.site;

import flowproof.engine.openflow.Ruleset;
import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;

/** One of the two switches of a comparison, as a fact for site rules. */
public final class Switch {
    private final String side;
    private final String name;
    private final Ruleset ruleset;
    private final SortedMap<Long, String> ports;

    /** The ports are those of its listing, by their names, in the first switch's numbers. */
    public Switch(String side, Ruleset ruleset, SortedMap<Long, String> ports) {
        this(side, ruleset.name(), ruleset, ports);
    }

    private Switch(String side, String name, Ruleset ruleset, SortedMap<Long, String> ports) {
        this.side = side;
        this.name = name;
        this.ruleset = ruleset;
        this.ports = Collections.unmodifiableSortedMap(ports);
    }

    /** "a" or "b". */
    public String getSide() {
        return side;
    }

    /** The name of its file. */
    public String getName() {
        return name;
    }

    /** For a switch that stands for all that have its rules. */
    Switch nameless() {
        return new Switch(side, "", ruleset, ports);
    }

    /** Empty if no listing was given. */
    public SortedMap<Long, String> getPorts() {
        return ports;
    }

    /** The ports that are listed, and those that its rules match on or output to. */
    Set<Long> namedPorts() {
        Set<Long> named = new TreeSet<>(ruleset.namedPorts());
        // A listed port goes by the first switch's number for it.
        named.removeAll(ruleset.ports().names().keySet());
        named.addAll(ports.keySet());
        return named;
    }
}
