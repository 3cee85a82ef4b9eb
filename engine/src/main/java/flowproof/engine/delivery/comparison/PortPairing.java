package flowproof.engine.delivery.comparison;

import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.number.Ports;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The ports of two hosts under common numbers: the first's own, and spare ones for those that only the second has. Ports are the
 * same if their names are, or for want of names their numbers.
 */
final class PortPairing {
    private final List<Host> hosts;
    private final SortedMap<Long, OutsidePort> common = new TreeMap<>();
    /** For each side, its own number of each common one. */
    private final List<Map<Long, Long>> own = List.of(new HashMap<>(), new HashMap<>());

    private final boolean isOpen;

    /** A site's permutation from the first's numbers to the second's, if there is one, takes the place of the names. */
    PortPairing(Host first, Host second, Map<BigInteger, BigInteger> stated) {
        isOpen = first.isOpen() && second.isOpen();
        Map<Long, Long> inFirst = new HashMap<>();
        stated.forEach((ours, theirs) -> inFirst.put(theirs.longValue(), ours.longValue()));
        hosts = List.of(completed(first, second, inFirst.keySet()), completed(second, first, inFirst.keySet()));
        boolean byName = hasNames(first) && hasNames(second) && !isOpen && stated.isEmpty();
        Map<List<Object>, Long> numbers = new HashMap<>();
        for (int side = 0; side < 2; side++) {
            Host host = hosts.get(side);
            Map<String, Long> uses =
                    host.ports().stream().collect(Collectors.groupingBy(OutsidePort::name, Collectors.counting()));
            for (OutsidePort port : host.ports()) {
                // OpenFlow cuts names short, so two ports can seem to have one. LOCAL has the name of its bridge.
                boolean isUnique = uses.getOrDefault(port.name(), 0L) == 1
                        && !(port.own() == Ports.LOCAL && first.isLone() && second.isLone());
                long wanted = side == 0 ? port.number() : inFirst.getOrDefault(port.number(), port.number());
                List<Object> key = List.of(byName && isUnique ? port.name() : wanted);
                long number = numbers.computeIfAbsent(key, unused -> unused(wanted));
                common.putIfAbsent(
                        number, new OutsidePort(number, port.name(), port.bridge(), port.own(), port.isTunnel()));
                own.get(side).put(number, port.number());
            }
        }
    }

    Host host(int side) {
        return hosts.get(side);
    }

    List<OutsidePort> ports() {
        return List.copyOf(common.values());
    }

    /** Whether there may be any other ports, since neither side has a listing. */
    boolean isOpen() {
        return isOpen;
    }

    boolean has(int side, OutsidePort port) {
        return own.get(side).containsKey(port.number());
    }

    /** A side's own number for a port that it has. */
    long own(int side, OutsidePort port) {
        return own.get(side).getOrDefault(port.number(), port.number());
    }

    boolean isNamed(long number) {
        return common.containsKey(number);
    }

    String name(long number) {
        return common.containsKey(number) ? common.get(number).name() : Ports.name(number);
    }

    /** The common numbers that are not a side's own, with its own. */
    Map<BigInteger, BigInteger> inward(int side) {
        Map<BigInteger, BigInteger> numbers = new TreeMap<>();
        own.get(side).forEach((number, its) -> numbers.put(BigInteger.valueOf(number), BigInteger.valueOf(its)));
        numbers.entrySet().removeIf(entry -> entry.getKey().equals(entry.getValue()));
        return numbers;
    }

    private long unused(long wanted) {
        long number = wanted;
        for (long spare = 1; common.containsKey(number); spare++) {
            number = spare;
        }
        return number;
    }

    /** A side without a listing has the other's ports, and one more that stands for the rest in a flood. */
    private static Host completed(Host host, Host other, Set<Long> renumbered) {
        Host joined = host.includingPortsOf(other)
                .including(renumbered.stream().map(Ports::name).toList());
        return other.isOpen() ? joined.withSparePort() : joined;
    }

    private static boolean hasNames(Host host) {
        return host.ports().stream().anyMatch(port -> !port.name().equals(Ports.name(port.own())));
    }
}
