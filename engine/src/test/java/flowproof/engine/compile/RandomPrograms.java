package flowproof.engine.compile;

import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.program.Forward;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.testing.OpenVSwitch;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Small programs with prefixes, masks and rewrites, packets that tell their cases apart, and what should become of those. */
final class RandomPrograms {
    private static final List<String> TESTS = List.of(
            "ethType == IPv4",
            "ethType == ARP",
            "srcIP in 10.0.0.0/30",
            "srcIP in 0.0.0.0/1",
            "dstIP != 10.0.0.2",
            "dstPort < 2",
            "dstPort == 0",
            "2 <= dstPort <= 1000",
            "dstPort in {1, 80}",
            "dstPort & 0x41 == 0x40",
            "(srcIP >> 1) & 1",
            "(srcIP ^ dstIP) & 2",
            "(srcIP & 255) - 3 < 0",
            "hosts[srcIP] == hosts[dstIP]",
            "dstIP in hosts",
            "dstIP in fib",
            "fib[dstIP] == 2",
            "vlan == 0",
            "vlan == 5",
            "inPort == 7",
            "ipProto == UDP",
            "hosts[dstIP] == inPort",
            "srcIP in [10.0.0.2/31, 9.9.9.9]");
    private static final List<String> ACTIONS = List.of(
            "Drop()",
            "Forward(1)",
            "Forward(7)",
            "Forward(hosts[dstIP])",
            "Forward(fib[dstIP])",
            "Forward(byVlan[vlan, dstIP])",
            "Forward(pairs[hosts[srcIP], hosts[dstIP]])",
            "Forward(1 + (dstPort >> 15))",
            "Forward([2, 7, 3])",
            "Forward(fib[dstIP], dstMac=02:00:00:00:00:09, dec_ttl=True)",
            "Forward(2, vlan_vid=6)",
            "Forward([1, 2], vlan_vid=None)",
            "Forward(3, srcIP=nat.get(srcIP, srcIP), dstPort=8080)");

    private RandomPrograms() {}

    static <T> T any(List<T> all, Random random) {
        return all.get(random.nextInt(all.size()));
    }

    static String program(Random random) {
        StringBuilder text = new StringBuilder("""
                hosts = {0.0.0.0: 3, 10.0.0.1: 1, 10.0.0.2: 2, 10.0.0.5: 1}
                pairs = {(1, 1): 2, (1, 2): 3, (2, 1): 4, (3, 2): 5}
                fib = {0.0.0.0/2: 4, 10.0.0.0/8: 1, 10.0.0.2/31: 2, 10.0.0.1: None, 2001:db8::/32: 5}
                byVlan = {(5, 0.0.0.0/0): 1, (5, 10.0.0.0/30): 2, (0, 9.0.0.0/8): 3}
                nat = {10.0.0.1: 192.0.2.1}
                def f(inPort, ethType, vlan, srcIP, dstIP, ipProto, dstPort):
                """);
        for (int branch = random.nextInt(4); branch >= 0; branch--) {
            text.append("    if %s %s %s:\n        return %s\n"
                    .formatted(
                            any(TESTS, random),
                            any(List.of("and", "or", "and not"), random),
                            any(TESTS, random),
                            any(ACTIONS, random)));
        }
        return text + "    return " + any(ACTIONS, random);
    }

    static List<Packet> packets() {
        List<String> kinds = new ArrayList<>(
                List.of("arp,arp_op=1", "dl_type=0x88b5", "tcp6,nw_ttl=9,tp_dst=40000", "udp6,nw_ttl=9,udp_dst=1"));
        for (String source : List.of("0.0.0.0", "10.0.0.1", "10.0.0.2", "10.0.0.3", "10.0.0.5", "209.9.9.9")) {
            for (String target : List.of("0.0.0.0", "10.0.0.1", "10.0.0.2", "9.9.9.9", "200.0.0.1")) {
                Stream.of("icmp", "tcp,tp_dst=0", "udp,udp_dst=1", "tcp,tp_dst=80", "udp,udp_dst=40000")
                        .forEach(above -> kinds.add(above + ",nw_ttl=9,nw_src=" + source + ",nw_dst=" + target));
            }
        }
        return kinds.stream()
                .flatMap(kind -> Stream.of("in_port=7,", "in_port=8,", "in_port=8,dl_vlan=5,", "in_port=7,dl_vlan=6,")
                        .map(start -> FlowSyntax.packet(start + kind)))
                .toList();
    }

    static List<Packet> some(List<Packet> packets, Random random) {
        return random.ints(100, 0, packets.size()).mapToObj(packets::get).toList();
    }

    /** A line for each frame that the program sends, in the order of the ports. */
    static List<String> expected(RouteProgram program, Packet packet) {
        Map<String, BigInteger> fields = program.fields().stream()
                .collect(Collectors.toMap(
                        MatchField::key,
                        field -> packet.get(
                                MatchField.header(field.name()).orElseThrow().bits())));
        if (!(program.run(fields) instanceof Forward forward)) {
            return List.of();
        }
        Packet frame = packet;
        for (Map.Entry<String, BigInteger> rewrite : forward.rewrites().entrySet()) {
            Field field = Fields.get(rewrite.getKey());
            frame = field.prerequisite().holdsFor(packet) ? frame.with(field.bits(), rewrite.getValue()) : frame;
        }
        Packet sent = forward.decrementsTtl() && Prerequisite.IP.holdsFor(packet)
                ? frame.with(Slots.IP_TTL, packet.number(Slots.IP_TTL) - 1)
                : frame;
        return forward.ports().stream()
                .filter(port -> !port.equals(packet.get(Slots.IN_PORT)))
                .map(port -> line(port, sent))
                .toList();
    }

    /** The same for what some rules send, in the interpreter. */
    static List<String> sent(Pipeline rules, Packet packet) {
        return Interpreter.run(rules, packet, SwitchState.FRESH).effects().stream()
                .map(effect ->
                        line(effect.port().isPresent() ? effect.port().getAsLong() : "CONTROLLER", effect.cargo()))
                .sorted()
                .toList();
    }

    static List<String> sent(OpenVSwitch ovs, Packet packet) throws IOException {
        return ovs.send(packet).keySet().stream()
                .map(frame -> line(frame.port(), frame.headers()))
                .sorted()
                .toList();
    }

    static Ruleset readBack(List<String> lines) {
        return FlowSyntax.ruleset("the compiled flows", String.join("\n", lines));
    }

    static Pipeline rules(List<String> lines) {
        return Pipeline.of(readBack(lines), Dialect.OVS);
    }

    private static String line(Object port, Packet frame) {
        return port + ": "
                + Stream.of("dl_src", "dl_dst", "dl_vlan", "nw_src", "nw_ttl", "tp_dst")
                        .map(name -> frame.get(Fields.get(name).bits()))
                        .toList();
    }
}
