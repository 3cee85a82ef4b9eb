package flowproof.engine.pipeline;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Action.LearnKind;
import flowproof.engine.openflow.Action.LearnPart;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Lowers {@code learn}. The action stores a rule. In the table that it writes to, each kind of rule that can be stored
 * stands as one more rule, which matches if the switch's state says so.
 *
 * <p>Table numbers and priorities are no part of an outcome, so a learned rule is named by the rank of both.
 */
final class LearnOps {
    /** What a counterexample takes a learned port to be, where it is free to: none that packets come in on. */
    private static final int EXAMPLE_PORT = 65;

    private final FieldOps fields;
    private final Map<Integer, List<Template>> byTable = new TreeMap<>();
    private final List<Integer> tablesByRank = new ArrayList<>();

    /** The rules that one action can store. */
    private record Template(Action.Learn learn, Origin origin) {}

    LearnOps(Ruleset ruleset, FieldOps fields) {
        this.fields = fields;
        Set<List<Object>> seen = new HashSet<>();
        for (Flow flow : ruleset.flows()) {
            Action.visit(flow.actions(), action -> {
                if (action instanceof Action.Learn learn
                        && seen.add(List.of(learn.table(), learn.priority(), shape(learn, true)))) {
                    byTable.computeIfAbsent(learn.table(), table -> new ArrayList<>())
                            .add(new Template(learn, flow.origin()));
                }
            });
        }
        for (List<Template> templates : byTable.values()) {
            templates.sort(Comparator.<Template>comparingInt(
                            template -> template.learn().priority())
                    .thenComparing(template -> shape(template.learn(), true)));
        }
        tablesByRank.addAll(byTable.keySet());
        tablesByRank.sort(Comparator.comparing(table -> templates(table).stream()
                .map(template -> shape(template.learn(), false))
                .toList()
                .toString()));
    }

    Op learn(Action.Learn learn) {
        String scope = place(learn) + " " + shapeOf(matches(learn), false);
        List<Operand> values = new ArrayList<>(
                List.of(new Constant(BigInteger.valueOf(Integer.toUnsignedLong(scope.hashCode())), 32)));
        for (LearnPart part : parts(learn)) {
            values.add(part.source().operand(part.target().map(Subfield::width).orElse(16)));
        }
        String detail =
                place(learn) + " " + shape(learn, false) + (learn.limit() == 0 ? "" : " limit=" + learn.limit());
        Op store = new Op.Store(new Destination(Destination.Kind.LEARN, detail), values);
        if (learn.result().isEmpty()) {
            return store;
        }
        Bits result = learn.result().get().bits();
        Question room = new Question(Question.Topic.LEARNED, "room for a rule in " + detail);
        Op outcome = learn.limit() == 0 ? Op.set(result, 1) : new Op.Ask(room, values, result, Constant.of(1, 1));
        return Op.seq(store, fields.writing(learn.result().get(), outcome));
    }

    /** Asks, before a lookup, which kinds of learned rule match the packet. */
    Op consult(int table) {
        List<Template> templates = templates(table);
        if (templates.size() > Slots.LEARNED_HITS.width()) {
            return new Op.GiveUp(
                    "more than " + Slots.LEARNED_HITS.width() + " kinds of rule are learned into one table", false);
        }
        List<Op> asks = new ArrayList<>();
        for (int i = 0; i < templates.size(); i++) {
            asks.add(ask(templates.get(i).learn(), "a rule", Slots.LEARNED_HITS.bits(i, 1)));
        }
        return asks.isEmpty() ? Op.NOTHING : Op.seq(asks);
    }

    void addPossibleRules(TableBuilder tables, BiFunction<Bits, Integer, Op> output) {
        byTable.forEach((table, templates) -> {
            for (int i = 0; i < Math.min(templates.size(), Slots.LEARNED_HITS.width()); i++) {
                Action.Learn learn = templates.get(i).learn();
                Match match = Match.of(Slots.LEARNED_HITS.bits(i, 1), 1);
                for (LearnPart part : matches(learn)) {
                    if (part.source().field().isEmpty()) {
                        Bits target = part.target().orElseThrow().bits();
                        match = match.with(target, part.source().constant(), Constant.ones(target.width()));
                    }
                }
                Origin by = templates.get(i).origin();
                Origin origin =
                        new Origin(by.file(), by.line(), "a flow that this line has learned into table " + table);
                tables.add(
                        new Flow(origin, table, learn.priority(), match, List.of()),
                        actions(learn, port -> output.apply(port, table)));
            }
        });
    }

    private Op actions(Action.Learn learn, Function<Bits, Op> output) {
        List<Op> ops = new ArrayList<>();
        for (LearnPart part : learn.parts()) {
            if (part.kind() == LearnKind.OUTPUT) {
                Bits port = Slots.SCRATCH.bits(0, 16);
                Op.Ask any = ask(learn, "the port of action " + (ops.size() + 1) + " of a rule", port);
                boolean isIngress = part.source().field().orElseThrow().bits().touches(Slots.IN_PORT);
                Op which = new Op.Ask(
                        any.question(),
                        any.key(),
                        port,
                        Constant.of(EXAMPLE_PORT, port.width()),
                        isIngress ? ingressPorts(port) : List.of());
                ops.add(Op.seq(which, output.apply(port), Op.set(port, 0)));
            } else if (part.kind() == LearnKind.LOAD) {
                Subfield to = part.target().orElseThrow();
                Op load = part.source().field().isEmpty()
                        ? new Op.Assign(to.bits(), part.source().operand(to.width()))
                        : ask(learn, "the value of action " + (ops.size() + 1) + " of a rule", to.bits());
                ops.add(fields.writing(to, load));
            }
        }
        return Op.seq(ops);
    }

    /** Any number but those of IN_PORT, TABLE, NORMAL, FLOOD and ALL. */
    private static List<Match> ingressPorts(Bits port) {
        List<Match> ports = new ArrayList<>(List.of(Match.of(port, Ports.CONTROLLER), Match.of(port, Ports.LOCAL)));
        IntStream.range(8, 16).forEach(bit -> ports.add(Match.of(port.sub(bit, 1), 0)));
        return ports;
    }

    private Op.Ask ask(Action.Learn learn, String what, Bits into) {
        List<Operand> key = new ArrayList<>();
        for (LearnPart part : matches(learn)) {
            if (part.source().field().isPresent()) {
                key.add(part.target().orElseThrow().bits());
            }
        }
        Question question =
                new Question(Question.Topic.LEARNED, what + " in " + place(learn) + " " + shape(learn, true));
        return new Op.Ask(question, key, into, Constant.of(0, into.width()));
    }

    private List<Template> templates(int table) {
        return byTable.getOrDefault(table, List.of());
    }

    private String place(Action.Learn learn) {
        long below = templates(learn.table()).stream()
                .map(template -> template.learn().priority())
                .filter(priority -> priority < learn.priority())
                .distinct()
                .count();
        return "learned table #" + (tablesByRank.indexOf(learn.table()) + 1)
                + (below == 0 ? "" : " priority #" + (below + 1));
    }

    private static List<LearnPart> matches(Action.Learn learn) {
        return learn.parts().stream()
                .filter(part -> part.kind() == LearnKind.MATCH)
                .sorted(Comparator.comparing(
                        part -> part.target().orElseThrow().bits().toString()))
                .toList();
    }

    /** The order of a rule's matches means nothing, and that of its actions does. */
    private static List<LearnPart> parts(Action.Learn learn) {
        List<LearnPart> parts = new ArrayList<>(matches(learn));
        learn.parts().stream().filter(part -> part.kind() != LearnKind.MATCH).forEach(parts::add);
        return parts;
    }

    private static String shape(Action.Learn learn, boolean withConstants) {
        return shapeOf(parts(learn), withConstants);
    }

    private static String shapeOf(List<LearnPart> parts, boolean withConstants) {
        StringJoiner text = new StringJoiner(",", "(", ")");
        for (LearnPart part : parts) {
            String target = part.target().map(field -> field.bits().toString()).orElse("output");
            boolean shown = withConstants && part.source().field().isEmpty();
            text.add((part.kind() == LearnKind.LOAD ? "load:" : "")
                    + target
                    + (shown ? "=" + FlowText.hex(part.source().constant()) : ""));
        }
        return text.toString();
    }
}
