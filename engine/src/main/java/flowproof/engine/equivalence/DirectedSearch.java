package flowproof.engine.equivalence;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.equivalence.TablePairs.Mismatch;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Destination;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Question;
import flowproof.engine.pipeline.Rule;
import flowproof.engine.symbolic.Behaviour;
import flowproof.engine.symbolic.Executor;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Store;
import flowproof.engine.symbolic.Watcher;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Compares pipelines that are too large to run whole. The two run in step until a packet meets rules that are not
 * alike, so only such packets can differ. They are sought on one side, one ingress port at a time and in the likeliest
 * states of the switch first, and each that is found goes through the interpreter on both sides.
 */
final class DirectedSearch {
    /** Lookups that a round may take, and that are spent on further causes once one has been found. */
    private static final int LOOKUPS_PER_ROUND = 400_000;

    private static final int LOOKUPS_AFTER_A_FIND = 30_000;
    private static final int LOOKUPS_PER_TRY = 3000;
    private static final int LOOKUPS_PER_LONG_TRY = 60_000;

    private final Sides sides;
    private final Space space;
    private final Diagrams dd;
    private final Findings findings;
    private final int scope;
    private final List<Target> targets = new ArrayList<>();
    private final Map<Integer, Integer> targetsAt = new HashMap<>();
    private final Set<Object> tried = new HashSet<>();
    private int lookupsLeft;

    /** The packets at one of the first side's tables that meet unlike rules, and have these headers in common. */
    private record Target(int table, int set, Match headers) {}

    /** How much of the switch's state a round leaves open. Only the last can prove anything. */
    private enum Round {
        FRESH,
        CONNECTIONS,
        EVERYTHING;

        boolean assumesFresh(Question question) {
            boolean isCostly = question.topic() == Question.Topic.RESUMED
                    || question.topic() == Question.Topic.OPAQUE
                    || question.name().startsWith("translated");
            return this == FRESH ? question.topic() != Question.Topic.CHOICE : this == CONNECTIONS && isCostly;
        }
    }

    DirectedSearch(Sides sides, List<Mismatch> mismatches, int scope, Findings findings) {
        this.sides = sides;
        this.findings = findings;
        this.scope = scope;
        space = sides.space();
        dd = space.dd();
        Map<List<Object>, IntList> grouped = new LinkedHashMap<>();
        for (Mismatch mismatch : mismatches) {
            grouped.computeIfAbsent(
                            List.of(mismatch.tables().a(), sides.headersAround(mismatch.set())),
                            unused -> new IntList())
                    .add(mismatch.set());
        }
        grouped.forEach((key, sets) ->
                targets.add(new Target((Integer) key.get(0), dd.or(sets.toArray()), (Match) key.get(1))));
    }

    void run() {
        boolean isExhausted = false;
        for (Round round : Round.values()) {
            isExhausted = !findings.hasDifferences() && explore(round) && round == Round.EVERYTHING;
        }
        if (findings.hasDifferences() && !targets.isEmpty() && !isExhausted) {
            findings.leaveOutDifferences();
        } else if (!findings.hasDifferences() && !isExhausted) {
            findings.doubt(
                    "no packet that differs was found, but there are too many ways through the tables to follow them all; --match can narrow the question");
        }
    }

    /** Returns whether it has followed every packet. */
    private boolean explore(Round round) {
        lookupsLeft = LOOKUPS_PER_ROUND;
        // Headers seldom change on the way, so the likely rounds try only packets that arrive with a target's.
        int likely = round == Round.EVERYTHING
                ? Diagrams.TRUE
                : dd.or(targets.stream()
                        .mapToInt(target -> space.set(
                                target.headers().without(Slots.ETH_DST.bits()).without(Slots.ETH_SRC.bits())))
                        .toArray());
        try {
            List<Integer> slices = slices();
            for (int i = 0; i < slices.size(); i++) {
                sides.progress(
                        "following packets to the rules that differ, ingress port " + (i + 1) + " of " + slices.size());
                int met = follow(dd.and(dd.and(slices.get(i), scope), likely), round);
                if (round == Round.EVERYTHING && met != Diagrams.FALSE) {
                    new Comparison(sides, met, findings).report();
                }
            }
            return true;
        } catch (Watcher.Enough enough) {
            return false;
        }
    }

    /** The packets of each ingress port that the first table names, and all others, with the most promising first. */
    private List<Integer> slices() {
        Pipeline pipeline = sides.a().pipeline();
        Map<Integer, Long> promise = new LinkedHashMap<>();
        int anyTarget = dd.or(targets.stream().mapToInt(Target::set).toArray());
        for (Rule rule : pipeline.table(pipeline.ruleset().entryTable()).rules()) {
            if (rule.flow().match().constrains(Slots.IN_PORT)) {
                promise.merge(
                        space.set(
                                Slots.IN_PORT.bits(),
                                rule.flow().match().value(Slots.IN_PORT.bits()).longValue()),
                        agreement(rule, anyTarget),
                        Math::max);
            }
        }
        List<Integer> slices = new ArrayList<>(promise.keySet());
        slices.sort(Comparator.comparing(promise::get, Comparator.reverseOrder()));
        slices.add(dd.not(dd.or(slices.stream().mapToInt(slice -> slice).toArray())));
        // The ingress port is seldom rewritten, so a target that names one is met from there.
        slices.sort(Comparator.comparing(slice -> dd.and(slice, anyTarget) == Diagrams.FALSE));
        return slices;
    }

    /** How many of the registers that a rule sets, counted up to the first that does not, suit some target. */
    private long agreement(Rule rule, int anyTarget) {
        int suited = anyTarget;
        long count = 0;
        for (Op op : Op.children(rule.op())) {
            if (op instanceof Op.Assign assign && assign.from() instanceof Constant value) {
                suited = dd.and(
                        suited, space.set(Match.ANY.with(assign.to(), value.value(), Constant.ones(value.width()))));
                count += suited == Diagrams.FALSE ? 0 : 1;
            }
        }
        return count;
    }

    /** Returns the arrivals that meet a target. */
    private int follow(int arrivals, Round round) {
        IntList met = new IntList();
        Executor.run(space, sides.a(), arrivals, new Watcher() {
            @Override
            public void lookUp(int table, Store store, int set) {
                if (--lookupsLeft < 0) {
                    throw new Watcher.Enough();
                }
                int wanted = targetsAt.computeIfAbsent(
                        table,
                        id -> dd.or(targets.stream()
                                .filter(target -> target.table() == id)
                                .mapToInt(Target::set)
                                .toArray()));
                if (dd.and(set, Rewrites.substitute(dd, wanted, store::bitOf)) != Diagrams.FALSE) {
                    List.copyOf(targets).stream()
                            .filter(target -> target.table() == table)
                            .forEach(target -> met.add(meet(target, store, set, round)));
                }
            }

            @Override
            public boolean assumesFresh(Question question) {
                return round.assumesFresh(question);
            }
        });
        return dd.or(met.toArray());
    }

    private int meet(Target target, Store store, int set, Round round) {
        int meeting = dd.and(set, Rewrites.substitute(dd, target.set(), store::bitOf));
        boolean isWorthATry =
                meeting != Diagrams.FALSE && targets.contains(target) && tried.add(List.of(round, target, meeting));
        int possible = isWorthATry ? dd.and(meeting, sides.wellFormed()) : Diagrams.FALSE;
        if (possible == Diagrams.FALSE) {
            return meeting;
        }
        boolean isSettled = settlesWithin(LOOKUPS_PER_TRY, target, meeting, possible, round);
        // The last round keeps its lookups for the proof.
        if (!isSettled && !findings.hasDifferences() && round != Round.EVERYTHING) {
            lookupsLeft -= LOOKUPS_PER_LONG_TRY;
            settlesWithin(LOOKUPS_PER_LONG_TRY, target, meeting, possible, round);
        }
        return meeting;
    }

    /** Tries the likeliest of the packets that meet a target. Returns false if a longer run could give a better one. */
    private boolean settlesWithin(int lookups, Target target, int meeting, int possible, Round round) {
        Executor.Attempt a = Executor.runWithin(lookups, space, sides.a(), meeting, round::assumesFresh);
        Executor.Attempt b = Executor.runWithin(lookups, space, sides.b(), meeting, round::assumesFresh);
        lookupsLeft -= LOOKUPS_PER_TRY / 10;
        BitSet point = sides.examples().pick(mostTelling(a.seen(), b.seen(), possible));
        Evidence.Pair pair =
                sides.evidence().run(space.packetAt(point), space.unknowns().stateAt(point));
        boolean differs = pair.a().doubts().isEmpty()
                && pair.b().doubts().isEmpty()
                && sides.evidence().confirms(pair);
        if (differs) {
            tell(target, pair);
        }
        return differs || (a.isWhole() && b.isWhole());
    }

    /** Of some packets, those whose frames differ, or else any part of whose outcome does. */
    private int mostTelling(Behaviour a, Behaviour b, int possible) {
        Disagreement disagreement = Disagreement.of(space, a, b, possible);
        return IntStream.of(
                        disagreement.in(kind -> kind == Destination.Kind.PORT), disagreement.in(kind -> true), possible)
                .filter(set -> set != Diagrams.FALSE)
                .findFirst()
                .orElseThrow();
    }

    private void tell(Target target, Evidence.Pair pair) {
        Match shown = target.headers().matches(pair.a().packet()) ? target.headers() : Match.ANY;
        findings.add(
                target,
                sides.evidence()
                        .describe(pair, sides.blame().of(pair.a(), pair.b()), Sides.withoutImplied(shown), false));
        targets.removeIf(other -> other.equals(target)
                || (!target.headers().terms().isEmpty() && other.headers().implies(target.headers())));
        targetsAt.clear();
        lookupsLeft = Math.min(lookupsLeft, LOOKUPS_AFTER_A_FIND);
        if (targets.isEmpty() || findings.isFull()) {
            throw new Watcher.Enough();
        }
    }
}
