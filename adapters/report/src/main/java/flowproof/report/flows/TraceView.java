package flowproof.report.flows;

import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.host.Host;
import flowproof.engine.interpreter.Scenario;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Question;
import flowproof.formats.text.Outcomes;
import flowproof.formats.text.VerdictJson;
import flowproof.report.view.JsonOutput;
import flowproof.report.view.View;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The answer of {@code trace}: a packet's way rule by rule, and perhaps its replies'. */
public final class TraceView implements View {
    private final Scenario.Exchange exchange;
    private final boolean withReply;
    private final Dialect dialect;
    private final PortNames unlisted;
    private final Optional<Host> host;
    private final Outcomes words;
    private final boolean lacksTtl;

    /** A packet that names no TTL has 0, which surprises whoever sees it expire. */
    public TraceView(
            Scenario.Exchange exchange, boolean withReply, Pipeline pipeline, PortNames unlisted, boolean lacksTtl) {
        this.exchange = exchange;
        this.withReply = withReply;
        this.unlisted = unlisted;
        this.lacksTtl = lacksTtl;
        dialect = pipeline.setting().dialect();
        host = pipeline.host();
        Map<String, String> names = new HashMap<>();
        if (host.isEmpty()) {
            pipeline.ruleset().ports().names().forEach((port, name) -> names.put(Ports.name(port), name));
        }
        words = new Outcomes(names);
    }

    @Override
    public Object json() {
        Map<String, Object> result = json(exchange.request());
        if (withReply) {
            result.put("replies", exchange.replies().stream().map(this::json).toList());
        }
        return result;
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        add("", exchange.request(), lines);
        for (Trace reply : exchange.replies()) {
            lines.add("");
            add("Reply: ", reply, lines);
        }
        if (withReply && exchange.replies().isEmpty()) {
            lines.add("No reply: no port got a unicast TCP, UDP or SCTP packet or an echo request");
        }
        return lines;
    }

    private Map<String, Object> json(Trace trace) {
        Map<String, Object> result = JsonOutput.object(
                "packet",
                named(trace.packet().toString()),
                "dialect",
                dialect,
                "given",
                Narration.given(List.of(trace)).stream().map(this::named).toList());
        result.putAll(VerdictJson.of(side(trace)));
        result.put(
                "ends",
                trace.steps().stream().flatMap(step -> ending(step).stream()).toList());
        return result;
    }

    private void add(String title, Trace trace, List<String> lines) {
        lines.add(title + named(trace.packet().toString()));
        Trace.Step last = new Trace.Loop();
        int bridge = -1;
        for (Trace.Step step : trace.steps()) {
            Optional<String> text = describe(step, last instanceof Trace.Tracked);
            int at = bridgeOf(step).orElse(bridge);
            if (host.isPresent() && text.isPresent() && at != bridge) {
                lines.add("  " + host.get().bridges().get(at).name());
                bridge = at;
            }
            text.ifPresent(line -> lines.add((host.isPresent() ? "    " : "  ") + line));
            last = step;
        }
        lines.add("Result: " + words.of(side(trace)));
        trace.doubts().forEach(doubt -> lines.add("Not certain: " + doubt));
    }

    private Difference.Side side(Trace trace) {
        Difference.Side side = Narration.side(trace, List.of());
        return new Difference.Side(
                side.outputs().stream()
                        .map(output ->
                                new Difference.Output(named(unlisted.restore(output.destination())), output.changes()))
                        .toList(),
                side.rules().stream().filter(rule -> !rule.text().isEmpty()).toList(),
                side.causes(),
                side.notes().stream().map(this::named).toList());
    }

    private String named(String text) {
        return host.map(whole -> whole.named(text)).orElseGet(() -> unlisted.restore(text));
    }

    private static Optional<Integer> bridgeOf(Trace.Step step) {
        if (step instanceof Trace.Hit hit) {
            return Optional.of(Host.place(hit.rule().flow().table()).bridge());
        }
        return step instanceof Trace.Miss miss
                ? Optional.of(Host.place(miss.table()).bridge())
                : Optional.empty();
    }

    private Optional<String> describe(Trace.Step step, boolean isLookup) {
        if (step instanceof Trace.Hit hit && Host.isWiring(hit.rule().flow().table())) {
            return Optional.of(hit.rule().origin().text()).filter(text -> !text.isEmpty());
        } else if (step instanceof Trace.Hit hit) {
            return Optional.of(
                    hit.rule().origin().place() + "  " + hit.rule().origin().text());
        } else if (step instanceof Trace.GroupRun run) {
            return Optional.of(
                    run.group().origin().place() + "  " + run.group().origin().text());
        } else if (step instanceof Trace.Read read) {
            Question.Topic topic = read.asked().question().topic();
            boolean goesWithoutSaying = read.isFresh()
                    && !isLookup
                    && (topic == Question.Topic.CONNECTION || topic == Question.Topic.LEARNED);
            return goesWithoutSaying
                    ? Optional.empty()
                    : Optional.of("  given that " + named(Narration.describe(read)));
        }
        return ending(step).map(text -> step instanceof Trace.Ended ? "  " + text : text);
    }

    private Optional<String> ending(Trace.Step step) {
        if (step instanceof Trace.Miss miss) {
            return Optional.of(Narration.describe(miss));
        } else if (step instanceof Trace.Ended ended) {
            boolean surprises = lacksTtl && ended.why() == Ending.TTL_EXPIRES && ended.number() == 0;
            return Optional.of(named(words.named(Narration.describe(ended)))
                    + (surprises ? "; it is 0 because the packet gives none, so add nw_ttl=64" : ""));
        }
        return step instanceof Trace.Loop ? Optional.of(Narration.LOOP) : Optional.empty();
    }
}
