package flowproof.formats.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Packets in the order of their arrival.
 *
 * @param resumes whether the controller sends paused packets on, unchanged
 */
record Traffic(List<Arrival> arrivals, boolean resumes) {
    static final Traffic NONE = new Traffic(List.of(), false);

    /** Conversations over the few values that the rules match, and a packet of each odd kind. */
    static Traffic random(Dice dice) {
        List<Arrival> arrivals = new ArrayList<>();
        arrivals.add(Arrival.of(1, ip(dice, Headers.TCP, Headers.SYN, 64, List.of()), 3));
        arrivals.add(Arrival.of(1, ip(dice, Headers.UDP, 0, 64, List.of()), 2));
        arrivals.add(Arrival.of(2, ip(dice, Headers.UDP, 0, 64, List.of(5)), 1));
        arrivals.add(Arrival.of(port(dice), ip(dice, Headers.ICMP, Headers.ECHO, 64, List.of()), 1));
        List<Headers> singles = new ArrayList<>(List.of(
                ip(dice, Headers.TCP, Headers.SYN | Headers.FIN, 64, List.of()),
                ip(dice, Headers.UDP, 0, dice.any(1, 1, 2), dice.any(List.of(), List.of(), List.of(5))),
                ip(dice, Headers.UDP, 0, 64, List.of(5, 6)),
                ip(dice, 0, 0, 64, List.of()),
                new Headers(1, 2, List.of(), new Headers.Mpls(dice.any(1, 1, 2, 3), dice.any(1, 64, 64))),
                new Headers(1, 2, List.of(), new Headers.Solicitation(dice.any(0, 0, 1)))));
        // More sources, to reach more buckets.
        for (int host = 3; host < 7; host++) {
            singles.add(new Headers(
                    host,
                    1,
                    List.of(),
                    new Headers.Ipv4(address(host), address(2), 64, Headers.UDP, 5000 + host, 80, 0)));
        }
        singles.forEach(headers -> arrivals.add(Arrival.of(port(dice), headers, 0)));
        return new Traffic(dice.shuffled(arrivals), dice.oneIn(2));
    }

    private static int port(Dice dice) {
        return dice.any(1, 1, 2, 3);
    }

    private static Headers ip(Dice dice, int protocol, int kind, int ttl, List<Integer> tags) {
        int from = dice.any(1, 1, 2);
        int to = dice.any(3 - from, 3 - from, 3);
        return new Headers(
                from,
                to,
                tags,
                new Headers.Ipv4(address(from), address(to), ttl, protocol, 5000, dice.any(80, 80, 81), kind));
    }

    private static int address(int host) {
        return 10 << 24 | host;
    }

    @Override
    public String toString() {
        return IntStream.range(0, arrivals.size())
                        .mapToObj(i -> "#" + (i + 1) + " " + arrivals.get(i).text())
                        .collect(Collectors.joining("\n"))
                + (resumes ? "\npaused packets are resumed" : "");
    }
}
