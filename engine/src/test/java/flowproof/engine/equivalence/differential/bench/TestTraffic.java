package flowproof.engine.equivalence.differential.bench;

import flowproof.engine.testing.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Packets in the order of their arrival.
 *
 * @param resumes whether the controller sends paused packets on, unchanged
 */
public record TestTraffic(List<IncomingFrame> arrivals, boolean resumes) {
    public static final TestTraffic NONE = new TestTraffic(List.of(), false);

    /** Conversations over the few values that the rules match, and a packet of each odd kind. */
    public static TestTraffic random(Dice dice) {
        List<IncomingFrame> arrivals = new ArrayList<>();
        arrivals.add(IncomingFrame.of(1, ip(dice, FrameHeaders.TCP, FrameHeaders.SYN, 64, List.of()), 3));
        arrivals.add(IncomingFrame.of(1, ip(dice, FrameHeaders.UDP, 0, 64, List.of()), 2));
        arrivals.add(IncomingFrame.of(2, ip(dice, FrameHeaders.UDP, 0, 64, List.of(5)), 1));
        arrivals.add(IncomingFrame.of(port(dice), ip(dice, FrameHeaders.ICMP, FrameHeaders.ECHO, 64, List.of()), 1));
        List<FrameHeaders> singles = new ArrayList<>(List.of(
                ip(dice, FrameHeaders.TCP, FrameHeaders.SYN | FrameHeaders.FIN, 64, List.of()),
                ip(dice, FrameHeaders.UDP, 0, dice.any(1, 1, 2), dice.any(List.of(), List.of(), List.of(5))),
                ip(dice, FrameHeaders.UDP, 0, 64, List.of(5, 6)),
                ip(dice, 0, 0, 64, List.of()),
                new FrameHeaders(1, 2, List.of(), new FrameHeaders.Mpls(dice.any(1, 1, 2, 3), dice.any(1, 64, 64))),
                new FrameHeaders(1, 2, List.of(), new FrameHeaders.Solicitation(dice.any(0, 0, 1)))));
        // More sources, to reach more buckets.
        for (int host = 3; host < 7; host++) {
            singles.add(new FrameHeaders(
                    host,
                    1,
                    List.of(),
                    new FrameHeaders.Ipv4(address(host), address(2), 64, FrameHeaders.UDP, 5000 + host, 80, 0)));
        }
        singles.forEach(headers -> arrivals.add(IncomingFrame.of(port(dice), headers, 0)));
        return new TestTraffic(dice.shuffled(arrivals), dice.oneIn(2));
    }

    private static int port(Dice dice) {
        return dice.any(1, 1, 2, 3);
    }

    private static FrameHeaders ip(Dice dice, int protocol, int kind, int ttl, List<Integer> tags) {
        int from = dice.any(1, 1, 2);
        int to = dice.any(3 - from, 3 - from, 3);
        return new FrameHeaders(
                from,
                to,
                tags,
                new FrameHeaders.Ipv4(address(from), address(to), ttl, protocol, 5000, dice.any(80, 80, 81), kind));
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
