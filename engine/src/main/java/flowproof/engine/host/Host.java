package flowproof.engine.host;

import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The bridges of one machine, which share its connection tracker. Immutable. */
public final class Host {
    /** A port's number in the host is its bridge's index above this many bits of its own. */
    public static final int PORT_BITS = 16;

    /** More would not leave a table's number room for its bridge. */
    private static final int MOST_BRIDGES = 2048;

    private static final Pattern MENTION = Pattern.compile("(?<=port |port=)(\\d+|LOCAL)\\b");

    private final String name;
    private final List<Bridge> bridges;
    private final Map<Long, OutsidePort> outside = new LinkedHashMap<>();
    private final Map<String, End> patches = new LinkedHashMap<>();
    private final Map<String, String> names = new HashMap<>();

    /** A patch port, and the index of its bridge. */
    public record End(int bridge, Port port) {
        /** The name of the other end. */
        public String peer() {
            return ((Link.Patch) port.link()).peer();
        }
    }

    public Host(String name, List<Bridge> bridges) {
        if (bridges.isEmpty() || bridges.size() > MOST_BRIDGES) {
            throw new BadInput(name, "has " + bridges.size() + " bridges; a host has from 1 to " + MOST_BRIDGES);
        }
        this.name = name;
        this.bridges = List.copyOf(bridges);
        for (int index = 0; index < bridges.size(); index++) {
            for (Port port : bridges.get(index).ports()) {
                add(index, port);
            }
        }
    }

    private void add(int index, Port port) {
        String bridge = bridges.get(index).name();
        if (!isLone() && port.number() >> PORT_BITS != 0) {
            throw new BadInput(name, "port " + port.name() + " of " + bridge + " has a number beyond 16 bits");
        }
        long number = number(index, port.number());
        names.put(Ports.name(number), port.name());
        if (port.link() instanceof Link.Patch) {
            patches.put(port.name(), new End(index, port));
        } else {
            outside.put(
                    number,
                    new OutsidePort(number, port.name(), bridge, port.number(), port.link() instanceof Link.Tunnel));
        }
    }

    /** A bridge by itself, all of whose ports are trunks. */
    public static Host of(Ruleset ruleset) {
        return of(ruleset, Ports::name);
    }

    /** The function names the ports of a ruleset that has no listing. */
    public static Host of(Ruleset ruleset, LongFunction<String> names) {
        return new Host(ruleset.name(), List.of(Bridge.of(ruleset, names)));
    }

    /** The number in the host of a bridge's port. The first bridge keeps its own. */
    public static long number(int bridge, long own) {
        return (long) bridge << PORT_BITS | own;
    }

    /** Whose table a number in the host's pipeline stands for. */
    public static BridgeTable place(int table) {
        return BridgeTable.of(table);
    }

    /** Whether a table of the host's pipeline has made-up rules, which spell out what ports do. */
    public static boolean isWiring(int table) {
        return place(table).table() >= BridgeTable.FIRST_WIRING;
    }

    public String name() {
        return name;
    }

    public List<Bridge> bridges() {
        return bridges;
    }

    /** The bridge of a name, or else a {@link BadInput}. */
    public Bridge bridge(String wanted) {
        return bridges.stream()
                .filter(bridge -> bridge.name().equals(wanted))
                .findAny()
                .orElseThrow(() -> new BadInput(name, "has no bridge " + wanted + "; it has " + bridgeNames()));
    }

    public String bridgeNames() {
        return bridges.stream().map(Bridge::name).collect(Collectors.joining(", "));
    }

    /** Whether it has only one bridge. */
    public boolean isLone() {
        return bridges.size() == 1;
    }

    /** By rising number. */
    public List<OutsidePort> ports() {
        return List.copyOf(outside.values());
    }

    public Optional<OutsidePort> port(long number) {
        return Optional.ofNullable(outside.get(number));
    }

    /**
     * The ports that a name, a bond's name, a number, {@code BRIDGE:NUMBER} or a glob stands for.
     *
     * @throws BadInput if there are none, or if a number is on several bridges
     */
    public List<OutsidePort> ports(String pattern) {
        return new PortSearch(this).find(pattern);
    }

    /** As {@link #ports(String)}, where just one is wanted. */
    public OutsidePort port(String pattern) {
        return new PortSearch(this).findOne(pattern);
    }

    /** The outside ports that are members of the bond of a name; none if there is no such bond. */
    public List<OutsidePort> bond(String wanted) {
        List<OutsidePort> members = new ArrayList<>();
        for (int index = 0; index < bridges.size(); index++) {
            for (Port port : bridges.get(index).ports()) {
                if (port.bundle().equals(wanted)) {
                    port(number(index, port.number())).ifPresent(members::add);
                }
            }
        }
        return members.size() > 1 ? members : List.of();
    }

    /** Words that help whoever has named a port that is not there. */
    public String portsLike(String wanted) {
        return new PortSearch(this).like(wanted);
    }

    /** A lone bridge without a listing has whichever ports a question names by number. Any other host stays as it is. */
    public Host including(Collection<String> patterns) {
        if (!isOpen()) {
            return this;
        }
        List<Long> numbers = patterns.stream()
                .flatMap(pattern -> PortSearch.number(pattern).stream())
                .toList();
        return new Host(name, List.of(bridges.get(0).including(numbers, Ports::name)));
    }

    /** A lone bridge without a listing has the ports of another host too, with the names that an unlisted one gives them. */
    public Host includingPortsOf(Host other) {
        if (!isOpen()) {
            return this;
        }
        LongFunction<String> known =
                number -> other.isOpen() ? other.port(number).orElseThrow().name() : Ports.name(number);
        return new Host(
                name,
                List.of(bridges.get(0)
                        .including(
                                other.ports().stream().map(OutsidePort::number).toList(), known)));
    }

    /** Whether it may have other ports than the known ones, since it is a lone bridge without a listing. */
    public boolean isOpen() {
        return isLone() && !bridges.get(0).isListed();
    }

    /** A lone bridge without a listing gets the first number that is free, to stand for all ports that nothing names. */
    public Host withSparePort() {
        long spare = 1;
        while (outside.containsKey(spare)) {
            spare++;
        }
        return including(List.of(Ports.name(spare)));
    }

    /** The host with more flows, whose tables are numbered as in its pipeline. */
    public Host with(List<Flow> added) {
        List<Bridge> changed = new ArrayList<>(bridges);
        for (Flow flow : added) {
            BridgeTable place = place(flow.table());
            Bridge bridge = changed.get(place.bridge());
            Flow own = new Flow(
                    flow.origin(), place.table(), flow.priority(), flow.match(), flow.actions(), flow.cookie());
            changed.set(place.bridge(), bridge.with(bridge.ruleset().plus(List.of(own))));
        }
        return new Host(name, changed);
    }

    /** Where a patch port leads. Each end has to name the other, and their bridges must share a datapath. */
    public Optional<End> peerOf(End end) {
        return patch(end.peer())
                .filter(peer -> peer.peer().equals(end.port().name()))
                .filter(peer -> bridges.get(peer.bridge())
                        .datapath()
                        .equals(bridges.get(end.bridge()).datapath()));
    }

    public List<End> patches() {
        return List.copyOf(patches.values());
    }

    /** The patch port of a name. */
    public Optional<End> patch(String port) {
        return Optional.ofNullable(patches.get(port));
    }

    /** An arriving packet in flow syntax, as its bridge would see it. */
    public String text(Packet packet) {
        String text = port(packet.number(Slots.IN_PORT))
                .map(port -> packet.with(Slots.IN_PORT, port.own()))
                .orElse(packet)
                .toString();
        // Without a listing, the number of a port that has a name is made up.
        return isOpen() ? named(text) : text;
    }

    /** Words or a packet, with each port's name in the place of its number in the host. */
    public String named(String text) {
        return MENTION.matcher(text)
                .replaceAll(port -> Matcher.quoteReplacement(names.getOrDefault(port.group(), port.group())));
    }
}
