package flowproof.cli;

import flowproof.audit.Contrast;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.interpreter.Scenario;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Question;
import flowproof.formats.Forwarding;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code trace RULESET PACKET}. */
@Command(
        description = "What happens to one packet, rule by rule?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0, or 3 if the result hangs on a tie or on an action with no model.",
            "",
            "Example:",
            "  flowproof trace br0.flows in_port=1,tcp,nw_dst=10.0.0.2,tp_dst=80,nw_ttl=64"
        })
final class TraceCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            index = "0",
            paramLabel = "RULESET",
            description = "Flows from ovs-ofctl, Ryu or ONOS; - is standard input.")
    String file = "";

    @Parameters(index = "1", paramLabel = "PACKET", description = "In flow syntax. Fields that it does not name are 0.")
    String packetText = "";

    @Option(names = "--down", paramLabel = "PORT", description = "A port that failover groups find dead. Repeatable.")
    List<String> down = new ArrayList<>();

    @Option(
            names = "--ct",
            paramLabel = "MATCH",
            description = "What conntrack returns, such as ct_state=trk|est,ct_mark=1 (default: a new connection).")
    String connection = "";

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    TraceCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Forwarding.Flows flows = rulesets.flows(file, console);
        Packet packet = flows.reader().packet(packetText, "PACKET");
        Set<Long> dead = down.stream()
                .map(port -> flows.reader().packet("in_port=" + port, "--down").number(Slots.IN_PORT))
                .collect(Collectors.toSet());
        Trace trace = new Scenario(dead, flows.reader().match(connection, "--ct"))
                .run(Pipeline.of(flows.ruleset(), rulesets.dialect), packet);
        Difference.Side side = Narration.side(trace, List.of());
        if (common.json) {
            Map<String, Object> result = JsonOutput.object(
                    "packet",
                    rulesets.portNames.restore(packet.toString()),
                    "dialect",
                    rulesets.dialect,
                    "given",
                    Narration.given(List.of(trace)));
            result.putAll(JsonOutput.components(Contrast.Side.of(side, rulesets.portNames)));
            console.json(result);
        } else {
            console.line(rulesets.portNames.restore(packet.toString()));
            trace.steps().forEach(step -> describe(step).ifPresent(text -> console.line("  " + text)));
            console.line("Result: " + Contrast.Side.of(side, rulesets.portNames).outcome());
            trace.doubts().forEach(doubt -> console.line("Not certain: " + doubt));
        }
        return trace.doubts().isEmpty() ? Status.YES : Status.UNDECIDED;
    }

    private Optional<String> describe(Trace.Step step) {
        if (step instanceof Trace.Hit hit) {
            return Optional.of(
                    hit.rule().origin().place() + "  " + hit.rule().origin().text());
        } else if (step instanceof Trace.GroupRun run) {
            return Optional.of(
                    run.group().origin().place() + "  " + run.group().origin().text());
        } else if (step instanceof Trace.Miss miss) {
            return Optional.of(Narration.describe(miss));
        } else if (step instanceof Trace.Read read) {
            String name = read.asked().question().name();
            boolean goesWithoutSaying = read.isFresh()
                    && read.asked().question().topic() == Question.Topic.CONNECTION
                    && !name.equals("ct_state");
            return goesWithoutSaying
                    ? Optional.empty()
                    : Optional.of("  given that " + rulesets.portNames.restore(Narration.describe(read)));
        }
        return step instanceof Trace.Loop ? Optional.of(Narration.LOOP) : Optional.empty();
    }
}
