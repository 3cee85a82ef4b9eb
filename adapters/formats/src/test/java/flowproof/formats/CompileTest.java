package flowproof.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteProgram;
import flowproof.engine.tracetree.Classes;
import flowproof.engine.tracetree.Generator;
import flowproof.engine.tracetree.Outputs;
import flowproof.engine.tracetree.ProgramTrees;
import flowproof.engine.tracetree.Proof;
import flowproof.engine.tracetree.Style;
import flowproof.engine.tracetree.TracedPacket;
import flowproof.engine.tracetree.Tracer;
import flowproof.engine.tracetree.Tree;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.compile.Compiler;
import flowproof.formats.compile.PacketFiles;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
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
    private static final List<String> TESTS = List.of(
            "ethType == IPv4",
            "ethType == ARP",
            "srcIP in 10.0.0.0/30",
            "dstIP != 10.0.0.2",
            "dstPort < 2",
            "dstPort == 0",
            "hosts[srcIP] == hosts[dstIP]",
            "dstIP in hosts",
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
            "Forward(pairs[hosts[srcIP], hosts[dstIP]])",
            "Forward(1 + (dstPort >> 15))");

    private static Classes classes(String text) {
        return new Classes(RouteFiles.parse("p.route", text), BUDGET);
    }

    private static List<String> compile(Classes classes, Optional<Tracer> tracer, Style style) {
        Tree tree = tracer.map(Tracer::converged).orElseGet(() -> ProgramTrees.whole(classes, BUDGET));
        return Compiler.proved(
                Generator.generate(tree, style),
                style == Style.DRAFT ? Compiler.Target.OPEN_VSWITCH : Compiler.Target.OPENFLOW,
                classes,
                tracer,
                BUDGET);
    }

    private static Pipeline pipeline(List<String> flows) {
        return Pipeline.of(Rulesets.parse("flows", String.join("\n", flows)), Dialect.OVS);
    }

    private static String outcome(Pipeline pipeline, Packet packet) {
        return Narration.side(Interpreter.run(pipeline, packet, SwitchState.FRESH), List.of())
                .outputs()
                .toString();
    }

    private static String expected(RouteProgram program, Packet packet) {
        Map<String, BigInteger> fields = program.fields().stream()
                .collect(Collectors.toMap(
                        MatchField::key,
                        field -> packet.get(
                                MatchField.header(field.name()).orElseThrow().bits())));
        int port = Outputs.port(program.run(fields)).orElseThrow();
        return port == 0 || port == packet.number(Slots.IN_PORT) ? "[]" : "[port " + port + "]";
    }

    private static String randomProgram(Random random) {
        Function<List<String>, String> any = all -> all.get(random.nextInt(all.size()));
        StringBuilder text = new StringBuilder("""
                hosts = {0.0.0.0: 3, 10.0.0.1: 1, 10.0.0.2: 2, 10.0.0.5: 1}
                pairs = {(1, 1): 2, (1, 2): 3, (2, 1): 4, (3, 2): 5}
                def f(inPort, ethType, vlan, srcIP, dstIP, ipProto, dstPort):
                """);
        for (int branch = random.nextInt(4); branch >= 0; branch--) {
            text.append("    if %s %s %s:\n        return %s\n"
                    .formatted(
                            any.apply(TESTS),
                            any.apply(List.of("and", "or", "and not")),
                            any.apply(TESTS),
                            any.apply(ACTIONS)));
        }
        return text + "    return " + any.apply(ACTIONS);
    }

    /** One packet of each kind that the random programs can tell apart. */
    private static List<Packet> packets() {
        List<String> kinds = new ArrayList<>(List.of("arp,arp_op=1", "dl_type=0x88b5", "tcp6,nw_ttl=9,tp_dst=40000"));
        for (String source : List.of("0.0.0.0", "10.0.0.1", "10.0.0.2", "10.0.0.3", "10.0.0.5", "9.9.9.9")) {
            for (String target : List.of("0.0.0.0", "10.0.0.1", "10.0.0.2", "9.9.9.9")) {
                Stream.of("icmp", "tcp,tp_dst=0", "udp,udp_dst=1", "tcp,tp_dst=80", "udp,udp_dst=40000")
                        .forEach(above -> kinds.add(above + ",nw_ttl=9,nw_src=" + source + ",nw_dst=" + target));
            }
        }
        return kinds.stream()
                .flatMap(kind -> Stream.of("in_port=7,", "in_port=8,", "in_port=8,dl_vlan=5,", "in_port=7,dl_vlan=6,")
                        .map(start -> Rulesets.packet(start + kind)))
                .toList();
    }

    @Test
    void everyStyleAgreesWithTheInterpreter() {
        Random random = new Random(1);
        List<Packet> packets = packets();
        int asked = 0;
        for (int round = 0; round < Integer.getInteger("flowproof.programs", 30); round++) {
            String text = randomProgram(random);
            Classes classes = classes(text);
            List<String> expected = packets.stream()
                    .map(packet -> expected(classes.program(), packet))
                    .toList();
            Tracer tracer = ProgramTrees.tracer(classes);
            random.ints(20, 0, packets.size()).forEach(index -> tracer.observe(packets.get(index)));
            for (Style style : Style.values()) {
                Pipeline whole = pipeline(compile(classes, Optional.empty(), style));
                assertThat(packets.stream().map(packet -> outcome(whole, packet)))
                        .as("%s%n%s", style, text)
                        .isEqualTo(expected);
                Pipeline seen = pipeline(compile(classes, Optional.of(tracer), style));
                for (int i = 0; i < packets.size(); i++) {
                    String outcome = outcome(seen, packets.get(i));
                    assertThat(outcome)
                            .as("%s%n%s%n%s", style, text, packets.get(i))
                            .isIn(expected.get(i), tracer.observed().containsKey(packets.get(i)) ? "" : "[controller]");
                    asked += outcome.equals("[controller]") ? 1 : 0;
                }
            }
        }
        assertThat(asked).isPositive();
    }

    @Test
    void aRealSwitchForwardsAsTheProgramDoes(@TempDir Path folder) throws IOException {
        Random random = new Random(2);
        List<Packet> packets = packets();
        try (OpenVSwitch ovs = new OpenVSwitch(folder)) {
            for (int round = 0; round < 9; round++) {
                Classes classes = classes(randomProgram(random));
                ovs.load(compile(classes, Optional.empty(), Style.values()[round % 3]), "OpenFlow13");
                for (Packet packet : random.ints(12, 0, packets.size())
                        .mapToObj(packets::get)
                        .toList()) {
                    assertThat(ovs.send(packet).keySet().stream()
                                    .map(frame -> "port " + frame.port())
                                    .toList())
                            .as("%s", packet)
                            .hasToString(expected(classes.program(), packet));
                }
            }
        }
    }

    @Test
    void theDraftsExampleTakesATableForEachVNode() {
        assertThat(compile(classes(DRAFT.formatted("")), Optional.empty(), Style.DRAFT))
                .containsExactlyInAnyOrder(
                        "table=0,priority=1,dl_src=02:00:00:00:00:01 actions=goto_table:1",
                        "table=0,priority=1,dl_src=02:00:00:00:00:03 actions=goto_table:1",
                        "table=0,priority=0 actions=set_field:0x1/0x1->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:11 actions=set_field:0x4/0x6->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:13 actions=set_field:0x4/0x6->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:12 actions=set_field:0x6/0x6->reg0,goto_table:2",
                        "table=1,priority=1,dl_dst=02:00:00:00:00:14 actions=set_field:0x6/0x6->reg0,goto_table:2",
                        "table=1,priority=0 actions=set_field:0x2/0x6->reg0,goto_table:2",
                        "table=2,priority=0,reg0=0x1/0x1 actions=drop",
                        "table=2,priority=1,reg0=0x2/0x6 actions=drop",
                        "table=2,priority=1,reg0=0x4/0x6 actions=output:5",
                        "table=2,priority=1,reg0=0x6/0x6 actions=output:6");
    }

    @Test
    void theDraftsTNodeJoinsItsVNodeAndNeedsABarrierWhileUnseen() {
        Classes classes = classes(DRAFT.formatted(" or inPort != 1"));
        assertThat(compile(classes, Optional.empty(), Style.DRAFT))
                .contains("table=0,priority=1,in_port=1,dl_src=02:00:00:00:00:01 actions=goto_table:1")
                .hasSize(12);
        Tracer tracer = ProgramTrees.tracer(classes);
        tracer.observe(Rulesets.packet("in_port=2,dl_src=02:00:00:00:00:01"));
        assertThat(compile(classes, Optional.of(tracer), Style.SINGLE_TABLE))
                .containsExactly(
                        "table=0,priority=2,in_port=1,dl_src=02:00:00:00:00:01 actions=CONTROLLER:65535",
                        "table=0,priority=1,dl_src=02:00:00:00:00:01 actions=drop",
                        "table=0,priority=0 actions=CONTROLLER:65535");
    }

    @Test
    void containedChildrenMergeOnlyWithinAClass() {
        ToIntFunction<TracedPacket> function = packet -> {
            int source = packet.read("srcMac").intValue();
            return packet.is("dstMac", 9) ? 5 : source % 2 + 2;
        };
        IntFunction<Packet> from = source -> Rulesets.packet("in_port=1,dl_src=00:00:00:00:00:0" + source);
        Tracer unknown = new Tracer(function);
        Tracer byParity = new Tracer(function, (header, value) -> value.testBit(0));
        for (Tracer tracer : List.of(unknown, byParity)) {
            IntStream.of(1, 2, 3)
                    .forEach(source -> tracer.observe(from.apply(source).with(Slots.ETH_DST, 9)));
            tracer.observe(from.apply(1));
        }
        assertThat(IntStream.of(1, 2, 3)
                        .mapToObj(source -> outcome(pipeline(Compiler.flows(unknown)), from.apply(source))))
                .containsExactly("[port 3]", "[controller]", "[controller]");
        assertThat(IntStream.of(1, 2, 3)
                        .mapToObj(source -> outcome(pipeline(Compiler.flows(byParity)), from.apply(source))))
                .containsExactly("[port 3]", "[controller]", "[port 3]");
    }

    @Test
    void aListMayHoldPrefixes() {
        Pipeline flows = pipeline(compile(
                classes("def f(dstIP):\n    return Drop() if dstIP in [10.0.0.0/8, 9.9.9.9] else Forward(2)"),
                Optional.empty(),
                Style.SHARED));
        assertThat(Stream.of("10.7.7.7", "9.9.9.9", "9.9.9.8")
                        .map(address -> outcome(flows, Rulesets.packet("in_port=1,ip,nw_dst=" + address))))
                .containsExactly("[]", "[]", "[port 2]");
    }

    @Test
    void theProofCatchesAnyMissingOrChangedFlow() {
        Classes classes = classes(DRAFT.formatted(" or inPort != 1"));
        List<String> flows = compile(classes, Optional.empty(), Style.SHARED);
        for (String flow : flows) {
            for (String wrong : List.of("", flow.replaceAll("actions=.*", "actions=output:9"))) {
                Ruleset broken =
                        Rulesets.parse("broken", String.join("\n", flows).replace(flow, wrong));
                assertThatThrownBy(() -> Proof.check(classes, broken, false, BUDGET))
                        .as(flow)
                        .hasMessageContaining("disagree");
            }
        }
    }

    @Test
    void aCaptureGivesItsPackets(@TempDir Path folder) throws IOException {
        String frame = "020000000002020000000001" + "0800" + "460000200000000040110000" + "0a0000010a000002"
                + "01010101" + "0035004400080000";
        String pcap =
                "d4c3b2a102000400" + "00".repeat(8) + "ffff000001000000" + "00".repeat(8) + "2e0000002e000000" + frame;
        String next = "0a0d0d0a0000001c1a2b3c4d00010000" + "ff".repeat(8) + "0000001c" + "000000010000001400010000"
                + "0000ffff00000014" + "0000000600000050" + "00".repeat(12) + "0000002e0000002e" + frame
                + "000000000050";
        for (String capture : List.of(pcap, next)) {
            Path file = Files.write(folder.resolve("c"), HexFormat.of().parseHex(capture));
            assertThat(PacketFiles.read(file.toString(), 3).values())
                    .containsExactly(
                            Rulesets.packet(
                                    "in_port=3,udp,dl_src=02:00:00:00:00:01,dl_dst=02:00:00:00:00:02,nw_src=10.0.0.1,nw_dst=10.0.0.2,nw_ttl=64,udp_src=53,udp_dst=68"));
            Files.write(file, HexFormat.of().parseHex(capture.substring(0, capture.length() - 20)));
            assertThatThrownBy(() -> PacketFiles.read(file.toString(), 3))
                    .hasMessageContaining("is cut off in packet 1");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "srcIP | Forward(m[srcIP]) | p.route:3:20: this map is open",
                "dstIP | Forward({10.0.0.0/8: 1}[dstIP]) | p.route:3:21: a key is one value",
                "dstIP | Forward({\"10.0.0.1\": 1}[dstIP]) | write addresses without quotes",
                "dstIP | Forward(1 + (dstIP == 10.0.0.0/8)) | test for a prefix with 'in'",
                "dstIP | Forward(1 + (dstIP in 2001:db8::/32)) | no value of dstIP is in this prefix",
                "colour: values(3) | Forward(1) | p.route:2:7: colour is no header",
                "srcIP | \"mirror\" if srcIP == 1 else Drop() | p.route:3:12: \"mirror\" is no action of OpenFlow",
                "vlan | Forward(vlan) | p.route:3:12: Forward(0) is no action of OpenFlow"
            })
    void whatFlowsCannotExpressIsLocated(String parameter, String result, String message) {
        assertThatThrownBy(() -> compile(
                        classes("m = Map(values=2)\ndef f(" + parameter + "):\n    return " + result),
                        Optional.empty(),
                        Style.SHARED))
                .hasMessageContaining(message);
    }
}
