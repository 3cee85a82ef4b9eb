package flowproof.engine.pipeline.lowering;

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
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.TableBuilder;
import flowproof.engine.quirk.Event;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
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

    private final Ruleset ruleset;
    private final FieldOps fields;
    private final BridgeNamespace namespace;
    private final boolean isFragment;
    private final Map<Integer, SortedSet<BigInteger>> cookies = new HashMap<>();
    private final Map<Integer, List<Template>> byTable = new TreeMap<>();
    private final List<Integer> tablesByRank = new ArrayList<>();

    /** The rules that one action can store. */
    private record Template(Action.Learn learn, Origin origin) {}

    LearnOps(Ruleset ruleset, Set<Integer> fragment, FieldOps fields, BridgeNamespace namespace) {
        this.namespace = namespace;
        DeadFlows dead = new DeadFlows(ruleset, fragment);
        isFragment = !fragment.isEmpty();
        this.fields = fields;
        this.ruleset = ruleset;
        Set<List<Object>> seen = new HashSet<>();
        Map<Integer, SortedSet<String>> learners = new HashMap<>();
        for (Flow flow : ruleset.flows()) {
            Action.visit(flow.actions(), action -> {
                if (action instanceof Action.Learn learn && !dead.has(flow)) {
                    learners.computeIfAbsent(learn.table(), table -> new TreeSet<>())
                            .add(flow.match().toString());
                    cookies.computeIfAbsent(learn.table(), table -> new TreeSet<>())
                            .add(learn.cookie());
                    if (seen.add(List.of(learn.table(), learn.priority(), shape(learn, true)))) {
                        byTable.computeIfAbsent(learn.table(), table -> new ArrayList<>())
                                .add(new Template(learn, flow.origin()));
                    }
                }
            });
        }
        for (List<Template> templates : byTable.values()) {
            templates.sort(Comparator.<Template>comparingInt(
                            template -> template.learn().priority())
                    .thenComparing(template -> shape(template.learn(), true)));
        }
        tablesByRank.addAll(byTable.keySet());
        // Tables that get the same kinds of rule are told apart by the packets that teach them.
        tablesByRank.sort(Comparator.<Integer, String>comparing(table -> templates(table).stream()
                        .map(template -> shape(template.learn(), false))
                        .toList()
                        .toString())
                .thenComparing(table -> String.valueOf(learners.get(table))));
    }

    Op learn(Action.Learn learn) {
        String scope = place(learn) + " " + shapeOf(matches(learn), false);
        List<Operand> values = new ArrayList<>(
                List.of(new Constant(BigInteger.valueOf(Integer.toUnsignedLong(scope.hashCode())), 32)));
        for (LearnPart part : parts(learn)) {
            values.add(part.source().operand(part.target().map(Subfield::width).orElse(16)));
        }
        String detail = place(learn) + " " + shape(learn, false) + (learn.limit() == 0 ? "" : " limit=" + learn.limit())
                + learn.timeouts().entrySet().stream()
                        .map(timeout -> " " + timeout)
                        .collect(Collectors.joining());
        Op store = Op.seq(
                Op.mark(Event.LEARN, rank(learn.table())),
                counted(learn),
                new Op.Store(new Destination(Destination.Kind.LEARN, detail), values));
        if (learn.result().isEmpty()) {
            return store;
        }
        Bits result = learn.result().get().bits();
        Question room = new Question(Question.Topic.LEARNED, "room for a rule in " + detail);
        Op outcome = learn.limit() == 0 ? Op.set(result, 1) : new Op.Ask(room, values, result, Constant.of(1, 1));
        return Op.seq(store, fields.writing(learn.result().get(), outcome));
    }

    /** A limit counts the table's flows that have the action's cookie, whoever has put them there. */
    private Op counted(Action.Learn learn) {
        if (templates(learn.table()).stream()
                        .allMatch(template -> template.learn().limit() == 0)
                && learn.limit() == 0) {
            return Op.NOTHING;
        }
        int cookie = cookies.getOrDefault(learn.table(), new TreeSet<>())
                .headSet(learn.cookie())
                .size();
        long others = ruleset.flows().stream()
                .filter(flow -> flow.table() == learn.table())
                .count();
        return new Op.Mark(Event.LEARN_LIMIT, "cookie #" + cookie + " beside " + others, List.of(rank(learn.table())));
    }

    private Constant rank(int table) {
        return Constant.of(
                namespace.table(tablesByRank.indexOf(table) + 1), namespace.bridge() == 0 ? Short.SIZE : Integer.SIZE);
    }

    boolean writesTo(int table) {
        return byTable.containsKey(table);
    }

    /** A lookup that learned rules take part in. */
    Op lookup(int table, boolean deepens, Op view, Op onMiss) {
        Op lookup = new Op.Lookup(namespace.table(table), deepens, Op.seq(view, consult(table)), onMiss);
        return writesTo(table) ? Op.seq(Op.mark(Event.CONSULT, rank(table)), lookup) : lookup;
    }

    /** Asks which kinds of learned rule match the packet. */
    private Op consult(int table) {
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
                        new Flow(origin, namespace.table(table), learn.priority(), match, List.of()),
                        actions(learn, port -> output.apply(port, table)));
            }
        });
    }

    /** A rule is found by its key. If one of its loads overwrites that, the values after it are fetched first, onto the stack. */
    private Op actions(Action.Learn learn, Function<Bits, Op> output) {
        Match key = Match.ANY;
        for (LearnPart part : matches(learn)) {
            key = key.with(part.target().orElseThrow().bits(), 0);
        }
        List<Op> fetches = new ArrayList<>();
        List<Op> ops = new ArrayList<>();
        boolean isKeyLost = false;
        for (LearnPart part : learn.parts()) {
            String place = " of action " + (ops.size() + 1) + " of a rule";
            if (part.kind() == LearnKind.OUTPUT) {
                Bits port = Slots.SCRATCH.bits(0, 16);
                Op.Ask any = ask(learn, "the port" + place, port);
                boolean isIngress = part.source().field().orElseThrow().bits().touches(Slots.IN_PORT);
                Op.Ask which = new Op.Ask(
                        any.question(),
                        any.key(),
                        port,
                        Constant.of(EXAMPLE_PORT, port.width()),
                        isIngress ? ingressPorts(port) : List.of());
                ops.add(Op.seq(isKeyLost ? fetched(which, port, fetches) : which, output.apply(port), Op.set(port, 0)));
            } else if (part.kind() == LearnKind.LOAD) {
                Subfield to = part.target().orElseThrow();
                Bits staged = Slots.STAGED_LABEL.bits().sub(0, to.width());
                Op load;
                if (part.source().field().isEmpty()) {
                    load = fields.writing(
                            to, new Op.Assign(to.bits(), part.source().operand(to.width())));
                } else if (isKeyLost && staged.width() == to.width()) {
                    load = Op.seq(
                            fetched(ask(learn, "the value" + place, staged), staged, fetches),
                            fields.writing(to, new Op.Assign(to.bits(), staged)),
                            Op.set(staged, 0));
                } else {
                    load = fields.writing(to, ask(learn, "the value" + place, to.bits()));
                }
                ops.add(load);
                isKeyLost |= key.mask(to.bits()).signum() != 0;
            }
        }
        return Op.seq(Op.seq(fetches), Op.seq(ops));
    }

    private static Op fetched(Op.Ask ask, Bits into, List<Op> fetches) {
        fetches.add(0, Op.seq(ask, new Op.Push(into), Op.set(into, 0)));
        return new Op.Pop(into);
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
        if (isFragment) {
            // Flows that are not in the dump look the table up by its number, and may stand in it.
            return "table " + learn.table() + " priority " + learn.priority();
        }
        long below = templates(learn.table()).stream()
                .map(template -> template.learn().priority())
                .filter(priority -> priority < learn.priority())
                .distinct()
                .count();
        return "learned table #" + (tablesByRank.indexOf(learn.table()) + 1) + namespace.label()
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
