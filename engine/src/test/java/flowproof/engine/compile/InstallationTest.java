package flowproof.engine.compile;

import static flowproof.engine.compile.RandomPrograms.any;
import static flowproof.engine.testing.TableSpec.pipeline;
import static flowproof.engine.testing.TableSpec.table;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.capacity.Capacity;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Matching;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.fitting.Fitting;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.testing.OpenVSwitch;
import flowproof.engine.testing.Programs;
import flowproof.engine.testing.RouterPattern;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Programs in fixed pipelines: tables of each kind, and a pattern. */
class InstallationTest {
    private static final String ROUTES =
            "fib = {10.0.0.0/8: 1, 10.1.0.0/16: 2, 10.1.2.0/24: 1, 10.1.3.0/24: None, 9.0.0.0/8: 2}\n";
    private static final String ACL = """
                if srcIP in 10.0.0.0/16 and dstIP in 10.1.0.0/24 and ipProto == TCP and dstPort == 22:
                    return Drop()
                if srcIP in 10.1.0.0/16 and dstIP in 10.1.1.0/24 and ipProto == TCP and dstPort == 53:
                    return Drop()
            """;
    private static final String MEMBERS = """
            members = {(1, 5), (2, 5), (7, 5), (3, 6), (7, 6)}
            macs = {(5, 02:00:00:00:00:01): 1, (5, 02:00:00:00:00:02): 2, (6, 02:00:00:00:00:01): 3}
            flood = {5: [1, 2, 7], 6: [3, 7]}
            def f(in_port, vlan_vid, dstMac, ethType, srcIP, dstIP, ipProto, dstPort):
                if (in_port, vlan_vid) not in members:
                    return Drop()
            """;
    private static final String ROUTER = """
                if dstMac == 02:00:00:00:00:fe and ethType == IPv4:
                    return Forward(fib[dstIP], srcMac=02:00:00:00:00:fe, dstMac=02:00:00:00:00:09, vlan_vid=9, dec_ttl=True)
            """;
    private static final String BRIDGE = """
                ports = macs.get((vlan_vid, dstMac), flood[vlan_vid])
                return Forward(ports, vlan_vid=None if vlan_vid == 6 else vlan_vid)
            """;

    private static Datapath one(String match, Matching kind, int rules) {
        return pipeline(table("t", match).kind(kind).maxRules(rules).egress());
    }

    private static Installation install(String program, Datapath pipeline) {
        return install(Programs.program(program), pipeline, Budget.standard());
    }

    private static Installation install(RouteProgram program, Datapath pipeline, Budget budget) {
        return Installation.of(
                new ComputationalLoad(program, budget), pipeline, new Theory(DatalogEngine.EMBEDDED, budget));
    }

    @Test
    void flowsInTablesOfEachKindForwardAsTheProgramDoes() {
        Random random = new Random(1);
        List<Packet> packets = RandomPrograms.packets();
        int installed = 0;
        int rounds = Integer.getInteger("flowproof.programs", 10);
        for (int round = 0; round < rounds; round++) {
            String text = RandomPrograms.program(random);
            Datapath pipeline = pipeline(
                    table("5", "vlan")
                            .kind(any(List.of(Matching.values()), random))
                            .registerBits(4)
                            .next("10"),
                    table("10", "dstIP").kind(Matching.LPM).registerBits(6).next("20"),
                    table("20", "inPort, ethType, srcIP, ipProto, dstPort" + any(List.of("", ", dstIP, vlan"), random))
                            .reads("5, 10")
                            .kind(Matching.TERNARY)
                            .egress());
            Installation answer = install(text, pipeline);
            if (answer.isInstallable()) {
                installed++;
                RouteProgram program = Programs.program(text);
                Pipeline rules =
                        RandomPrograms.rules(answer.flows().orElseThrow().lines());
                RandomPrograms.some(packets, random).forEach(packet -> assertThat(RandomPrograms.sent(rules, packet))
                        .as("%s%n%s%n%s", text, pipeline, packet)
                        .isEqualTo(RandomPrograms.expected(program, packet)));
            } else {
                // Only a low bit of the destination takes more prefixes than can be listed.
                assertThat(text).as("%s%n%s", pipeline, answer).contains("(srcIP ^ dstIP) & 2");
            }
        }
        assertThat(installed).isGreaterThan(rounds / 2);
    }

    /** Every table of up to two entries on three bits is tried. */
    @ParameterizedTest
    @EnumSource
    void oneTableFitsExactlyIfSomeContentsDo(Matching kind) {
        List<int[]> tests = IntStream.range(0, 64)
                .mapToObj(both -> new int[] {both / 8, both % 8})
                .filter(test -> (test[0] & ~test[1]) == 0)
                .filter(test -> kind == Matching.TERNARY
                        || test[1] == 7
                        || (kind == Matching.LPM && (test[1] == 0 || test[1] == 4 || test[1] == 6)))
                .toList();
        Set<Integer> possible = new HashSet<>();
        for (int[] high : tests) {
            for (int[] low : tests) {
                IntStream.range(0, 8)
                        .forEach(bits -> possible.add(IntStream.range(0, 8)
                                .map(a -> (bits >> ((a & high[1]) == high[0] ? 0 : (a & low[1]) == low[0] ? 1 : 2) & 1)
                                        << a)
                                .sum()));
            }
        }
        new Random(2).ints(16, 0, 256).forEach(function -> {
            Fit fit = install("def f(a: bits(3)):\n    return (%d >> a) & 1".formatted(function), one("a", kind, 2))
                    .fit();
            boolean mayMiss = kind == Matching.TERNARY && possible.contains(function) && fit instanceof Fit.Undecided;
            assertThat(fit.verdict())
                    .as("%d", function)
                    .isEqualTo(mayMiss ? "undecided" : possible.contains(function) ? "fits" : "does-not-fit");
        });
    }

    @Test
    void anAclAndRoutesTakeAnEntryForEachLine() {
        String program = ROUTES + "def f(srcIP, dstIP, ipProto, dstPort):\n" + ACL + "    return Forward(fib[dstIP])";
        Datapath pipeline = pipeline(
                table("acl", "srcIP, dstIP, ipProto, dstPort")
                        .kind(Matching.TERNARY)
                        .maxRules(2)
                        .next("routes")
                        .egress(),
                table("routes", "dstIP")
                        .number(30)
                        .kind(Matching.LPM)
                        .maxRules(5)
                        .egress());

        assertThat(install(program, pipeline).flows().orElseThrow().flowsByTable())
                .isEqualTo(Map.of(0, 3L, 30, 5L));
    }

    @Test
    void aTableThatIsTooSmallIsRefusedWithWhatWouldDo() {
        String router = ROUTES + "def f(dstIP):\n    return Forward(fib[dstIP])";
        assertThat(((Fit.DoesNotFit)
                                install(router, one("dstIP", Matching.LPM, 4)).fit())
                        .remedy())
                .startsWith("t needs at least 5 rules, not 4");
        String filter = "def f(srcIP, dstIP, ipProto, dstPort):\n" + ACL + "    return Forward(1)";
        assertThat(((Fit.DoesNotFit) install(filter, one("srcIP, dstIP, ipProto, dstPort", Matching.TERNARY, 1))
                                .fit())
                        .remedy())
                .endsWith("2 rules in t would do");
    }

    @Test
    void roomIsNotEnoughWhereFlowsMustNameEachProtocol() {
        Installation answer = install(
                "def f(dstPort):\n    return Forward(1 if dstPort == 22 else 2)", one("dstPort", Matching.EXACT, 5));
        assertThat(answer.fit()).isInstanceOf(Fit.Fits.class);
        assertThat(answer.flows()).isEmpty();
        assertThat(answer.obstacle()).contains("would need 6 flows");
    }

    @ParameterizedTest
    @CsvSource({
        "EXACT, 9, LPM, false",
        "LPM, 9, EXACT, true",
        "LPM, 9, TERNARY, false",
        "TERNARY, 9, LPM, true",
        "TERNARY, 3, LPM, false"
    })
    void dominanceTakesTheKindOfMatchIntoAccount(Matching kind, int rules, Matching other, boolean dominates) {
        Datapath first = one("dstIP", kind, rules);
        Datapath second = one("dstIP", other, 4);
        assertThat(Capacity.dominates(first, second, Theory.embedded())).isEqualTo(dominates);
    }

    @Test
    void aFilteringRouterAndBridgeRunInAPatternOnARealSwitch(@TempDir Path folder) throws IOException {
        String text = ROUTES + MEMBERS + ACL + ROUTER + BRIDGE;
        Installation answer = install(text, RouterPattern.datapath());
        assertThat(answer.obstacle()).isEmpty();
        Datapath pipeline = RouterPattern.datapath();
        assertThat(Installation.fit(
                                new ComputationalLoad(Programs.program(text), Budget.standard()),
                                pipeline,
                                Theory.embedded())
                        .reason())
                .isEqualTo(answer.fit().reason());
        List<String> lines = answer.flows().orElseThrow().lines();
        assertThat(lines).filteredOn(line -> line.startsWith("table=60")).hasSize(3);
        assertThat(lines).contains("group_id=" + 0x0005_0001 + ",type=indirect,bucket=actions=output:1");
        RouteProgram program = Programs.program(text);
        Random random = new Random(3);
        Set<Integer> copies = new HashSet<>();
        try (OpenVSwitch ovs = new OpenVSwitch(folder)) {
            ovs.load(lines, "OpenFlow13");
            for (int round = 0; round < 30; round++) {
                Packet packet =
                        FlowSyntax.packet("%s,dl_dst=02:00:00:00:00:%s,tcp,nw_ttl=9,nw_src=10.0.0.1,nw_dst=%s,tp_dst=%d"
                                .formatted(
                                        any(
                                                List.of(
                                                        "in_port=7,dl_vlan=5",
                                                        "in_port=7,dl_vlan=6",
                                                        "in_port=1,dl_vlan=5",
                                                        "in_port=1,dl_vlan=6",
                                                        "in_port=1"),
                                                random),
                                        any(List.of("fe", "fe", "01", "02", "33"), random),
                                        any(List.of("10.1.0.1", "10.1.2.1", "10.1.3.1", "8.8.8.8"), random),
                                        any(List.of(22, 80), random)));
                List<String> sent = RandomPrograms.sent(ovs, packet);
                assertThat(sent).as("%s", packet).isEqualTo(RandomPrograms.expected(program, packet));
                copies.add(sent.size());
            }
        }
        assertThat(copies).contains(0, 1, 2);
    }

    @Test
    void whatAPatternForbidsHasOnlyRoom() {
        assertThat(install(MEMBERS + "    return Flood()", RouterPattern.datapath())
                        .obstacle())
                .contains("no entry type", "Flood()");
        String anyPort = ROUTES + "def f(vlan_vid, dstMac, ethType, dstIP):\n" + ROUTER;
        assertThat(install(anyPort, RouterPattern.datapath()).obstacle())
                .contains("Tagged of VLAN must list each IN_PORT");
    }

    /** Whichever check fails, the answer is the right one or undecided, and the same program can be asked about again. */
    @Test
    void theTimeMayRunOutAtEachCheck() {
        RouteProgram program = Programs.program(
                ROUTES + "def f(dstIP, inPort):\n    return Forward(fib[dstIP] if inPort != 1 else 7)");
        Datapath pipeline = pipeline(
                table("a", "dstIP").kind(Matching.LPM).registerBits(1).next("b"),
                table("b", "inPort").reads("a").egress());
        AtomicInteger checks = new AtomicInteger();
        assertThat(install(program, pipeline, Budget.standard().withCancellation(() -> checks.incrementAndGet() < 0))
                        .fit())
                .isInstanceOf(Fit.DoesNotFit.class);
        assertThat(checks.get()).isGreaterThan(10);
        for (int failing = 1; failing <= checks.get(); failing++) {
            AtomicInteger left = new AtomicInteger(failing);
            Budget budget = Budget.standard().withCancellation(() -> left.decrementAndGet() == 0);
            ComputationalLoad load = new ComputationalLoad(program, budget);
            Theory theory = new Theory(DatalogEngine.EMBEDDED, budget);
            assertThat(Fitting.decide(load, pipeline, theory)).isNotInstanceOf(Fit.Fits.class);
            assertThat(Fitting.decide(load, pipeline, theory)).isInstanceOf(Fit.DoesNotFit.class);
            assertThat(load.diagrams().dd().audit()).isEmpty();
        }
    }
}
