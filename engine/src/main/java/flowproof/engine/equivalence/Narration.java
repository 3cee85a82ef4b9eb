package flowproof.engine.equivalence;

import flowproof.engine.equivalence.witness.EffectText;
import flowproof.engine.host.Host;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.pipeline.setting.Setting;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Puts a trace into an operator's words. */
public final class Narration {
    public static final String LOOP = "the lookups loop, so Open vSwitch drops the packet";

    private Narration() {}

    /** Tables that have only names are numbered beyond OpenFlow's last. */
    public static String describe(Trace.Miss miss) {
        int table = Host.place(miss.table()).table();
        return "no rule matches in " + (table > 255 ? "the table looked up" : "table " + table);
    }

    public static String describe(Trace.Ended ended) {
        String port = "port " + Ports.name(ended.number());
        return switch (ended.why()) {
            case TTL_EXPIRES -> "the TTL is " + ended.number() + " and expires, so the remaining actions do not run";
            case INGRESS_PORT ->
                "the output to " + port
                        + " is skipped, since the packet came in on it; only IN_PORT sends a packet back";
            case NO_SUCH_PORT -> "the output goes nowhere, since " + ended.number() + " is no port";
            case DEAD_PORT -> "the copy for " + port + " is lost, since that port is down";
            case BUCKET_WITHOUT_OUTPUT -> "a bucket has no output, so its copy is dropped";
            case NO_LIVE_BUCKET -> "there is no live bucket or member to take";
            case VLAN_REFUSED ->
                "the ingress port does not admit "
                        + (ended.number() == 0 ? "untagged frames" : "frames with a tag of VLAN " + ended.number());
            case PROTECTED_PORT ->
                "output to " + port + " is skipped, since it and the ingress port are both protected";
            case NO_PEER -> "output to " + port + " goes nowhere, since that patch port has no peer";
            case PATCH_LOOP -> "the packet has crossed " + ended.number() + " patch ports, and is taken to loop";
            case EXIT -> "exit ends all actions, and the action set does not run";
        };
    }

    /** "table 40", or "tables 40, 41". */
    public static String tables(SortedSet<Integer> tables) {
        return Table.names(tables);
    }

    public static Difference.Side side(Trace trace, List<Origin> causes) {
        return side(trace, causes, false);
    }

    static Difference.Side side(Trace trace, List<Origin> causes, boolean inFull) {
        List<Origin> rules = new ArrayList<>();
        for (Trace.Step step : trace.steps()) {
            if (step instanceof Trace.Hit hit) {
                rules.add(hit.rule().origin());
            } else if (step instanceof Trace.GroupRun run) {
                rules.add(run.group().origin());
            }
        }
        List<String> notes = new ArrayList<>(trace.doubts());
        if (!trace.steps().isEmpty() && trace.steps().get(trace.steps().size() - 1) instanceof Trace.Miss miss) {
            notes.add(describe(miss));
        }
        if (trace.effects().stream()
                .noneMatch(effect -> effect.destination().kind().isFrame())) {
            trace.steps(Trace.Ended.class).stream()
                    .map(Narration::describe)
                    .distinct()
                    .forEach(notes::add);
        }
        if (!trace.steps(Trace.Loop.class).isEmpty()) {
            notes.add(LOOP);
        }
        return new Difference.Side(outputs(trace, inFull), rules, causes, notes);
    }

    /** The ports of two rulesets, under the numbers that a comparison shows them with. */
    public static PortListing ports(Ruleset a, Ruleset b) {
        SortedMap<Long, String> names =
                Setting.forComparison(b, a, false, Dialect.OVS).outwardPorts();
        names.putAll(a.ports().names());
        return new PortListing(names, Set.of());
    }

    /** Whether every difference lies only in conntrack lookups, commits and learned flows, and not in what is sent. */
    public static boolean differOnlyInState(Verdict.Different verdict) {
        Function<Difference.Side, List<String>> sent = side -> side.outputs().stream()
                .filter(output -> EffectText.kindOf(output.destination())
                        .filter(Destination.Kind::isStateChange)
                        .isEmpty())
                .map(Difference.Output::toString)
                .sorted()
                .toList();
        return verdict.differences().stream()
                .allMatch(difference ->
                        !difference.a().outputs().equals(difference.b().outputs())
                                && sent.apply(difference.a()).equals(sent.apply(difference.b())));
    }

    /** Whether the destination of an output is one by which a frame leaves. */
    public static boolean isFrame(String destination) {
        return EffectText.kindOf(destination).filter(Destination.Kind::isFrame).isPresent();
    }

    private static List<Difference.Output> outputs(Trace trace, boolean inFull) {
        // A packet that only goes back to its caller has not been dropped.
        boolean onlyReturns = trace.effects().size() == 1
                && trace.effects().get(0).destination().kind() == Destination.Kind.CALLER;
        return trace.effects().stream()
                .filter(effect -> inFull || onlyReturns || !EffectText.goesWithoutSaying(trace.packet(), effect))
                .map(effect -> new Difference.Output(
                        EffectText.destination(effect), EffectText.changes(trace.packet(), effect)))
                .toList();
    }

    /** The answers of the switch's state that a fresh switch would not give, and the buckets that were chosen. */
    public static List<String> given(List<Trace> traces) {
        Set<String> given = new LinkedHashSet<>();
        for (Trace trace : traces) {
            for (Trace.Read read : trace.steps(Trace.Read.class)) {
                Question.Topic topic = read.asked().question().topic();
                if (topic == Question.Topic.CHOICE || (!read.isFresh() && topic != Question.Topic.OPAQUE)) {
                    given.add(describe(read));
                }
            }
        }
        if (traces.stream()
                        .map(Narration::hashed)
                        .filter(keys -> !keys.isEmpty())
                        .distinct()
                        .count()
                > 1) {
            given.add("the sides hash other values, so that a connection need not take the same bucket on both");
        }
        return List.copyOf(given);
    }

    /** What a packet's first choice is made by. */
    private static List<BigInteger> hashed(Trace trace) {
        return trace.steps(Trace.Read.class).stream()
                .map(Trace.Read::asked)
                .filter(asked -> asked.question().topic() == Question.Topic.CHOICE)
                .map(SwitchState.Asked::key)
                .findFirst()
                .orElse(List.of());
    }

    public static String describe(Trace.Read read) {
        Question question = read.asked().question();

        BigInteger value = read.answer().terms().isEmpty()
                ? BigInteger.ZERO
                : read.answer()
                        .terms()
                        .get(0)
                        .value()
                        .shiftRight(read.answer().terms().get(0).mask().getLowestSetBit());
        return switch (question.topic()) {
            case LIVENESS -> "port " + question.name() + (value.signum() == 0 ? " is down" : " is up");
            case CHOICE ->
                question.name().startsWith("bond ")
                        ? "the " + question.name() + " picks member " + (value.intValue() + 1) + " of "
                                + question.weights().size()
                        : question.name().startsWith("multipath")
                                ? "multipath picks link " + value
                                : "the hash picks share " + (value.intValue() + 1) + " of a "
                                        + (question.name().startsWith("bundle") ? "bundle" : "select group")
                                        + " weighted "
                                        + question.weights().stream()
                                                .map(String::valueOf)
                                                .collect(Collectors.joining(":"));
            case CONNECTION ->
                "conntrack in zone " + read.asked().key().get(0) + " gives " + connection(question.name(), value);
            case LEARNED ->
                question.name().startsWith("a rule")
                        ? (value.signum() == 0 ? "no match for " : "a match for ") + question.name()
                        : question.name() + " is " + FlowText.hex(value);
            case RESUMED ->
                read.isFresh()
                        ? "the controller resumes the packet unchanged"
                        : "the controller resumes the packet with " + resumed(read);
            case CALLED ->
                question.name()
                        + (read.isFresh()
                                ? " leaves the packet unchanged"
                                : " leaves the packet with " + resumed(read));
            case LENGTH -> "the packet is " + value + " bytes long";
            case OPAQUE -> "no change by " + question.name();
        };
    }

    private static String resumed(Trace.Read read) {
        Packet before = read.asked().packet();
        Effect after = new Effect(new Destination(Destination.Kind.AGENT, ""), List.of(), before.with(read.answer()));
        return String.join(",", EffectText.changes(before, after));
    }

    private static String connection(String what, BigInteger value) {
        if (what.equals("translated ends")) {
            return List.of("no NAT", "source NAT", "destination NAT", "source and destination NAT")
                    .get(value.intValue());
        }
        return what + "=" + FlowText.value(Fields.get(what.replace("translated ", "")), value);
    }
}
