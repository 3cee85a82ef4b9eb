package flowproof.engine.equivalence;

import static flowproof.engine.testing.RandomRulesets.parse;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.datalog.Theory;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.lint.Finding;
import flowproof.engine.lint.Lint;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.testing.OpenVSwitch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Everyday changes to a pipeline that cannot be run whole. */
class GeneratedHostTest {
    private static final int CHANGES = Integer.getInteger("flowproof.changes", 40);
    private static final String HOST = String.join("\n", GeneratedHost.lines()) + "\n";

    private static Verdict against(String changed) {
        assertThat(changed).isNotEqualTo(HOST);
        return Equivalence.compare(FlowSyntax.ruleset("a", HOST), FlowSyntax.ruleset("b", changed));
    }

    private static List<Finding> lint(String flows) {
        Lint lint = Lint.of(FlowSyntax.ruleset("a", flows), Dialect.OVS, Theory.embedded());
        assertThat(lint.leftOut()).allMatch(check -> check.startsWith("removable"));
        return lint.findings();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(
            delimiter = '|',
            value = {
                "a moved table | (?<=table=)11\\b#(?<=resubmit\\(,)11 | 111",
                "a dead write | (?=set_field:0a) | load:7->NXM_NX_REG0[],",
                "a write of the value that is there | (?=output:3) | load:3->NXM_NX_REG15[],"
            })
    void aRewriteIsEquivalent(String name, String pattern, String replacement) {
        assertThat(against(HOST.replaceAll(pattern.replace('#', '|'), replacement)))
                .isInstanceOf(Verdict.Equivalent.class);
    }

    @Test
    void aRegisterOrValueCanBeRenamedWhereNoControllerSeesIt() {
        String quiet = HOST.replace("controller(userdata=01,pause),", "");
        for (String name : List.of("(?<=reg|REG)14", "(?<=reg|REG)15", "(?<=reg15=)99|99(?=->NXM_NX_REG15)")) {
            Ruleset renamed = FlowSyntax.ruleset("b", quiet.replaceAll(name, name.endsWith(")") ? "77" : "6"));
            assertThat(Equivalence.compare(FlowSyntax.ruleset("a", quiet), renamed))
                    .isInstanceOf(Verdict.Equivalent.class);
        }
    }

    @Test
    void aTieOnFlagsThatAreNeverSetTogetherIsHarmless() {
        String tie = "table=11,priority=9,metadata=1,reg0=3/3 actions=drop\n";
        assertThat(against(HOST + tie)).isInstanceOf(Verdict.Equivalent.class);
        assertThat(lint(HOST + tie))
                .extracting(Finding::kind)
                .contains("unreachable")
                .doesNotContain("ambiguous");
    }

    @Test
    void eachChangeIsACauseWithOrdinaryTrafficOfItsOwn() {
        Verdict.Different verdict = (Verdict.Different) against(HOST
                + "table=11,priority=20,metadata=2,reg0=1/1,tcp,tp_dst=6379 actions=resubmit(,12)\n"
                + "table=20,priority=20,metadata=3,udp,nw_dst=10.2.0.7 actions=drop\n");
        assertThat(verdict.complete()).isTrue();
        assertThat(verdict.differences())
                .extracting(Difference::match)
                .containsExactlyInAnyOrder("tcp,tp_dst=6379", "udp,nw_dst=10.2.0.7");
        assertThat(verdict.differences())
                .allMatch(each -> each.replayable() && !each.packet().contains("ff:ff"));
    }

    @Test
    void lintTellsTiesByWhatTheyDoToFrames() {
        String seen = "table=6,priority=5,metadata=1,tcp,tp_dst=80 actions=drop\n";
        String unseen =
                "table=20,priority=9,metadata=3,udp,nw_dst=10.2.0.7 actions=set_field:0a:00:00:00:00:07->eth_dst,load:1->NXM_NX_REG3[],resubmit(,12)\n";
        assertThat(lint(HOST)).noneMatch(finding -> finding.severity() == Finding.Severity.ERROR);
        assertThat(lint(HOST + seen + unseen))
                .filteredOn(finding -> finding.kind().equals("ambiguous"))
                .allMatch(finding -> !finding.packet().orElseThrow().contains("reg"))
                .extracting(finding -> finding.origin().text().substring(0, 8) + " " + finding.severity())
                .containsExactlyInAnyOrder("table=6, error", "table=20 warning");
    }

    @Test
    void lintFindsALoopBetweenASwitchAndTheRouter() {
        String back = "table=20,priority=9,metadata=3,ip,nw_dst=10.2.0.99 actions=resubmit(,12)\n";
        assertThat(lint(HOST + back))
                .filteredOn(finding -> finding.kind().equals("loop"))
                .singleElement()
                .matches(finding -> finding.packet().orElseThrow().contains("nw_dst=10.2.0.99"));
    }

    @Test
    void changesToOneRuleAreDecidedAsOpenVSwitchWouldHaveIt(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        Map<Class<?>, Integer> verdicts = new HashMap<>();
        int replayed = 0;
        try (OpenVSwitch ovs = new OpenVSwitch(folder)) {
            for (int i = 0; i < CHANGES; i++) {
                List<String> changed = GeneratedHost.changed(random);
                Verdict verdict = Equivalence.compare(parse(GeneratedHost.lines()), parse(changed));
                verdicts.merge(verdict.getClass(), 1, Integer::sum);
                List<Packet> packets =
                        verdict instanceof Verdict.Different different ? examples(different, ovs) : probes(changed);
                List<Object> before = frames(ovs, GeneratedHost.lines(), packets);
                List<Object> after = frames(ovs, changed, packets);
                for (int at = 0; at < packets.size() && !(verdict instanceof Verdict.Undecided); at++) {
                    assertThat(before.get(at).equals(after.get(at)))
                            .as("change %d, %s", i, packets.get(at))
                            .isEqualTo(verdict instanceof Verdict.Equivalent);
                    replayed++;
                }
            }
        }
        assertThat(verdicts.getOrDefault(Verdict.Undecided.class, 0)).isLessThanOrEqualTo(CHANGES / 50);
        assertThat(verdicts.get(Verdict.Equivalent.class)).isGreaterThan(CHANGES / 8);
        assertThat(replayed).isGreaterThan(CHANGES / 2);
    }

    private static List<Packet> examples(Verdict.Different verdict, OpenVSwitch ovs) {
        return verdict.differences().stream()
                .filter(Difference::replayable)
                .map(difference -> FlowSyntax.packet(difference.packet()))
                .filter(packet -> ovs.hasPort(packet.number(Slots.IN_PORT)))
                .toList();
    }

    /** Traffic between machines that hits a flow which only one side has. */
    private static List<Packet> probes(List<String> changed) {
        List<Pipeline> sides = Stream.of(GeneratedHost.lines(), changed)
                .map(lines -> Pipeline.of(parse(lines), Dialect.OVS))
                .toList();
        return IntStream.range(0, GeneratedHost.PORTS * GeneratedHost.PORTS)
                .boxed()
                .flatMap(pair ->
                        GeneratedHost.traffic(1 + pair / GeneratedHost.PORTS, 1 + pair % GeneratedHost.PORTS).stream())
                .map(FlowSyntax::packet)
                .filter(packet -> sides.stream()
                        .flatMap(side -> Interpreter.run(side, packet, SwitchState.FRESH).rules().stream())
                        .map(rule -> rule.origin().text())
                        .anyMatch(text -> changed.contains(text) != HOST.contains(text + "\n")))
                .limit(3)
                .toList();
    }

    private static List<Object> frames(OpenVSwitch ovs, List<String> lines, List<Packet> packets) throws IOException {
        List<Object> frames = new ArrayList<>();
        if (!packets.isEmpty()) {
            ovs.load(lines);
        }
        for (Packet packet : packets) {
            frames.add(ovs.send(packet));
        }
        return frames;
    }
}
