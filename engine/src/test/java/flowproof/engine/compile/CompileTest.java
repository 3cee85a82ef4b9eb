package flowproof.engine.compile;

import static flowproof.engine.compile.RandomPrograms.rules;
import static flowproof.engine.testing.Programs.program;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.compile.emit.Headers;
import flowproof.engine.compile.proof.FlowProof;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.testing.OpenVSwitch;
import flowproof.engine.tracetree.TracedPacket;
import flowproof.engine.tracetree.Tracer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompileTest {
    private static final Budget BUDGET = Budget.standard();
    private static final String DRAFT = """
            macTable = {02:00:00:00:00:01: 1, 02:00:00:00:00:03: 1, 02:00:00:00:00:02: 2, 02:00:00:00:00:04: 3}
            ports = {02:00:00:00:00:11: 5, 02:00:00:00:00:13: 5, 02:00:00:00:00:12: 6, 02:00:00:00:00:14: 6}
            def onPacket(srcMac, inPort, dstMac):
                if macTable[srcMac] != 1%s:
                    return Drop()
                return Forward(ports[dstMac])
            """;

    private static Compilation.Target target(Style style) {
        return new Compilation.Target(style, Compilation.MOST_TABLES, style == Style.DRAFT, Integer.MAX_VALUE);
    }

    private static List<String> compile(RouteProgram program, Style style) {
        return Compilation.of(new ComputationalLoad(program, BUDGET), target(style))
                .flows()
                .orElseThrow()
                .lines();
    }

    private static List<String> compile(RouteProgram program, List<Packet> packets, Style style) {
        ComputationalLoad load = new ComputationalLoad(program, BUDGET);
        Map<Integer, Packet> lines = new TreeMap<>();
        packets.forEach(packet -> lines.put(lines.size() + 1, packet));
        return Compilation.of(load, "packets", lines, target(style))
                .flows()
                .orElseThrow()
                .lines();
    }

    private static List<String> compile(Tracer tracer) {
        return Compilation.of(tracer, Compilation.Target.OPENFLOW)
                .flows()
                .orElseThrow()
                .lines();
    }

    private static String outcome(Pipeline pipeline, Packet packet) {
        return Narration.side(Interpreter.run(pipeline, packet, SwitchState.FRESH), List.of())
                .outputs()
                .toString();
    }

    @Test
    void everyStyleAgreesWithTheInterpreter() {
        Random random = new Random(1);
        List<Packet> packets = RandomPrograms.packets();
        int asked = 0;
        for (int round = 0; round < Integer.getInteger("flowproof.programs", 30); round++) {
            String text = RandomPrograms.program(random);
            RouteProgram program = program(text);
            Style style = Style.values()[round % 3];
            List<Packet> observed =
                    random.ints(20, 0, packets.size()).mapToObj(packets::get).toList();
            Pipeline whole = rules(compile(program, style));
            Pipeline seen = rules(compile(program, observed, style));
            for (Packet packet : Stream.concat(observed.stream(), RandomPrograms.some(packets, random).stream())
                    .toList()) {
                List<String> expected = RandomPrograms.expected(program, packet);
                assertThat(RandomPrograms.sent(whole, packet))
                        .as("%s%n%s%n%s", style, text, packet)
                        .isEqualTo(expected);
                if (!observed.contains(packet) && outcome(seen, packet).equals("[controller]")) {
                    asked++;
                } else {
                    assertThat(RandomPrograms.sent(seen, packet))
                            .as("%s%n%s%n%s", style, text, packet)
                            .isEqualTo(expected);
                }
            }
        }
        assertThat(asked).isPositive();
    }

    @Test
    void aRealSwitchForwardsAsTheProgramDoes(@TempDir Path folder) throws IOException {
        Random random = new Random(2);
        List<Packet> packets = RandomPrograms.packets();
        try (OpenVSwitch ovs = new OpenVSwitch(folder)) {
            for (int round = 0; round < Integer.getInteger("flowproof.switched", 9); round++) {
                String text = RandomPrograms.program(random);
                RouteProgram program = program(text);
                ovs.load(compile(program, Style.values()[round % 3]), "OpenFlow13");
                for (Packet packet : random.ints(12, 0, packets.size())
                        .mapToObj(packets::get)
                        .toList()) {
                    assertThat(RandomPrograms.sent(ovs, packet))
                            .as("%s%n%s", text, packet)
                            .isEqualTo(RandomPrograms.expected(program, packet));
                }
            }
        }
    }

    @Test
    void theDraftsExampleTakesATableForEachMap() {
        assertThat(compile(program(DRAFT.formatted("")), Style.DRAFT))
                .containsExactly(
                        "table=0,priority=1,dl_src=02:00:00:00:00:01 actions=goto_table:1",
                        "table=0,priority=1,dl_src=02:00:00:00:00:03 actions=goto_table:1",
                        "table=0,priority=0 actions=set_field:0x1/0x1->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:11 actions=set_field:0x4/0x6->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:12 actions=set_field:0x2/0x6->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:13 actions=set_field:0x4/0x6->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:14 actions=set_field:0x2/0x6->reg0,goto_table:2",
                        "table=1,priority=0 actions=set_field:0x6/0x6->reg0,goto_table:2",
                        "table=2,priority=1,reg0=0x2/0x6 actions=output:6",
                        "table=2,priority=1,reg0=0x4/0x6 actions=output:5",
                        "table=2,priority=1,reg0=0x6/0x6 actions=drop");
    }

    @Test
    void aTestThatHasNotBeenSeenToPassNeedsABarrier() {
        List<Packet> seen = List.of(FlowSyntax.packet("in_port=2,dl_src=02:00:00:00:00:01"));
        assertThat(compile(program(DRAFT.formatted(" or inPort != 1")), seen, Style.SINGLE_TABLE))
                .containsExactly(
                        "table=0,priority=2,in_port=1,dl_src=02:00:00:00:00:01 actions=CONTROLLER:65535",
                        "table=0,priority=1,dl_src=02:00:00:00:00:01 actions=drop",
                        "table=0,priority=0 actions=CONTROLLER:65535");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "Forward(1 + (srcIP & 1)); 2",
                "Forward(1 + ((srcIP ^ dstIP) & 1)); 3",
                "Forward(1 + ((srcIP >> 8) + dstIP) % 2); 3",
                "Forward(1 + (dstPort & 1)); 7",
                "Forward(1) if dstIP & 0xffffff00 == 10.0.0.0 else Drop(); 1",
                "Forward(1) if dstIP in [10.0.0.0/8, 9.9.9.9] else Drop(); 2",
                "Forward({10.0.0.0/8: 1, 10.1.0.0/16: 2, 0.0.0.0/0: 3}[dstIP]); 3"
            })
    void masksAndPrefixesTakeFewFlows(String result, int flows) {
        assertThat(compile(program("def f(srcIP, dstIP, dstPort):\n    return " + result), Style.SHARED))
                .hasSize(flows);
    }

    @Test
    void aListOfRulesTakesAFlowForEachAlsoInAHelper() {
        Random random = new Random(3);
        String lines = IntStream.range(0, 60)
                .mapToObj(line ->
                        "    if srcIP in 10.%d.0.0/16 and dstIP in 172.16.%d.0/24 and ipProto == TCP and dstPort == %d:\n        return %s\n"
                                .formatted(
                                        random.nextInt(8),
                                        random.nextInt(8),
                                        1 + line,
                                        random.nextBoolean() ? "True" : "False"))
                .collect(Collectors.joining());
        String routes = IntStream.range(0, 40)
                .mapToObj(net -> "172.16.%d.0/24: %d".formatted(net, 1 + net))
                .collect(Collectors.joining(", "));
        String text = "fib = {" + routes + "}\ndef permits(srcIP, dstIP, ipProto, dstPort):\n" + lines + """
                    return True
                def f(srcIP, dstIP, ipProto, dstPort):
                    return Forward(fib[dstIP]) if permits(srcIP, dstIP, ipProto, dstPort) else Drop()
                """;
        assertThat(compile(program(text), Style.SHARED)).hasSizeLessThanOrEqualTo(60 + 40 + 1);
    }

    @Test
    void containedChildrenMergeOnlyWithinAClass() {
        ToIntFunction<TracedPacket> function = packet -> {
            int source = packet.read("srcMac").intValue();
            return packet.is("dstMac", 9) ? 5 : source % 2 + 2;
        };
        IntFunction<Packet> from = source -> FlowSyntax.packet("in_port=1,dl_src=00:00:00:00:00:0" + source);
        Tracer unknown = new Tracer(function);
        Tracer byParity = new Tracer(function, (header, value) -> value.testBit(0));
        for (Tracer tracer : List.of(unknown, byParity)) {
            IntStream.of(1, 2, 3)
                    .forEach(source -> tracer.observe(from.apply(source).with(Slots.ETH_DST, 9)));
            tracer.observe(from.apply(1));
        }
        assertThat(IntStream.of(1, 2, 3).mapToObj(source -> outcome(rules(compile(unknown)), from.apply(source))))
                .containsExactly("[port 3]", "[controller]", "[controller]");
        assertThat(IntStream.of(1, 2, 3).mapToObj(source -> outcome(rules(compile(byParity)), from.apply(source))))
                .containsExactly("[port 3]", "[controller]", "[port 3]");
    }

    @Test
    void theProofCatchesAnyMissingOrChangedFlow() {
        RouteProgram program =
                program(DRAFT.formatted(" or inPort != 1").replace("[dstMac])", "[dstMac], vlan_vid=3, dec_ttl=True)"));
        List<String> flows = compile(program, Style.SHARED);
        List<UnaryOperator<String>> changes = List.of(
                flow -> "",
                flow -> flow.replace("output:", "output:1"),
                flow -> flow.replace("dec_ttl,", ""),
                flow -> flow.replace("4099", "4100"),
                flow -> flow.replace("push_vlan:0x8100,", ""));
        for (String flow : flows) {
            for (String wrong : changes.stream()
                    .map(change -> change.apply(flow))
                    .filter(other -> !other.equals(flow))
                    .limit(flow.endsWith("5") ? 5 : 1)
                    .toList()) {
                Ruleset changed = RandomPrograms.readBack(flows.stream()
                        .map(line -> line.equals(flow) ? wrong : line)
                        .toList());
                assertThatThrownBy(
                                () -> new FlowProof(
                                                new ComputationalLoad(program, BUDGET),
                                                Headers.of(program),
                                                changed,
                                                Map.of())
                                        .check(false),
                                "%s as %s",
                                flow,
                                wrong)
                        .hasMessageContaining("the flows and the program disagree");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "srcIP | Forward(m[srcIP]) | p.route:3:20: this map is open",
                "dstIP | Forward({range(3): 1}[dstIP]) | p.route:3:21: a key is one value",
                "dstIP | Forward(1, colour=3) | colour is no header that an action can rewrite",
                "dstIP | Forward(1, dstMac={1: 1}[dstIP]) | dstMac cannot be set to None",
                "dstIP | Forward({\"10.0.0.1\": 1}[dstIP]) | write addresses without quotes",
                "dstIP | Forward(1 + (dstIP == 10.0.0.0/8)) | test for a prefix with 'in'",
                "dstIP | Forward(1 + (dstIP in 2001:db8::/32)) | no value of dstIP is in this prefix",
                "colour: values(3) | Forward(1) | p.route:2:7: colour is no header",
                "srcIP | \"mirror\" if srcIP == 1 else Drop() | p.route:3:12: \"mirror\" is no action of OpenFlow",
                "vlan | Forward(vlan) | p.route:3:12: Forward(0) is no action of OpenFlow"
            })
    void whatFlowsCannotExpressIsLocated(String parameter, String result, String message) {
        assertThatThrownBy(() -> compile(
                        program("m = Map(values=2)\ndef f(" + parameter + "):\n    return " + result), Style.SHARED))
                .hasMessageContaining(message);
    }
}
