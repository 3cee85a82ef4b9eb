package flowproof.engine.equivalence.forward;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.witness.Blame;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.equivalence.witness.MatchSummary;
import flowproof.engine.equivalence.witness.WitnessCheck;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.execution.Behaviour;
import flowproof.engine.symbolic.execution.Executor;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Compares two pipelines by executing both symbolically on a set of arriving packets.
 *
 * <p>The packets whose outcomes differ for every winner of a tie, and for every result of an action without a model,
 * are certain differences. From these it picks a packet, has the interpreter confirm it, blames some rules, and removes
 * all packets that hit those rules, until none is left. So each cause is reported once. Any other packet whose outcomes
 * may differ gives a reason for "undecided".
 */
public final class ForwardComparison {
    private static final int MOST_UNCONFIRMED = 32;

    private final ComparisonContext context;
    private final Findings<Counterexample> findings;
    private final Space space;
    private final Diagrams dd;
    private final Behaviour a;
    private final Behaviour b;
    private final int domain;

    public ForwardComparison(ComparisonContext context, int arrivals, Findings<Counterexample> findings) {
        this(
                context,
                Executor.run(context.space(), context.a(), arrivals),
                Executor.run(context.space(), context.b(), arrivals),
                arrivals,
                findings);
    }

    public ForwardComparison(
            ComparisonContext context, Behaviour a, Behaviour b, int arrivals, Findings<Counterexample> findings) {
        this.context = context;
        this.findings = findings;
        space = context.space();
        dd = space.dd();
        this.a = a;
        this.b = b;
        domain = dd.and(arrivals, context.wellFormed());
    }

    public void report() {
        Disagreement disagreement = Disagreement.of(space, a, b, domain);
        if (disagreement.in(Destination.Kind::isOutput) != Diagrams.FALSE
                && context.judge().mayExcuse()) {
            disagreement.excuse(context.judge(), a, b);
        }
        int any = disagreement.in(kind -> true);
        int unknown = Diagrams.FALSE;
        for (Behaviour side : List.of(a, b)) {
            unknown = dd.or(unknown, doubts(side.gaveUp(), domain, Function.identity()));
        }
        // An opaque action that only one side applies might make up for any other difference.
        unknown = dd.or(
                unknown,
                disagreement.in(kind -> kind == Destination.Kind.FORWARDER || kind == Destination.Kind.UNKNOWN));
        QuirkCheck quirks = new QuirkCheck(context, a, b, domain);
        unknown = any == Diagrams.FALSE ? unknown : dd.or(unknown, quirks.unreliable());
        int modelled = dd.minus(dd.minus(disagreement.in(kind -> !kind.isOpaque()), unknown), disagreement.undecided());
        int certain = Rewrites.forAll(dd, modelled, space::isDoubtful);
        int covered = confirmCauses(
                certain, disagreement.in(kind -> kind == Destination.Kind.PORT || kind == Destination.Kind.RESERVED));
        int open = dd.minus(dd.minus(any, certain), covered);
        if (dd.minus(open, disagreement.undecided()) != Diagrams.FALSE || !findings.hasDifferences()) {
            explain(dd.minus(open, quirks.explain(open, findings)), disagreement);
        }
        if (!findings.hasDifferences()) {
            quirks.review(findings);
        }
        noteSharedTies();
    }

    /**
     * Records one counterexample for each cause. Returns the packets that hit the blamed rules, whether they differ or
     * not.
     */
    private int confirmCauses(int certain, int inFrames) {
        if (certain == Diagrams.FALSE) {
            return certain;
        }
        int tied = Diagrams.FALSE;
        for (Behaviour side : List.of(a, b)) {
            tied = dd.or(
                    tied,
                    dd.or(side.ties().values().stream().mapToInt(set -> set).toArray()));
        }
        int untied = dd.not(Rewrites.exists(dd, tied, space::isDoubtful));
        int covered = Diagrams.FALSE;
        int rest = certain;
        for (int unconfirmed = 0; rest != Diagrams.FALSE && !findings.isFull() && unconfirmed < MOST_UNCONFIRMED; ) {
            BitSet point = choose(rest, untied, inFrames);
            WitnessCheck.Pair pair = context.witnessCheck()
                    .run(space.packetAt(point), space.unknowns().stateAt(point));
            Blame.Cause cause = context.blame().of(pair.a(), pair.b());
            int caused = Rewrites.exists(dd, dd.and(hitting(a, cause.a()), hitting(b, cause.b())), space::isDoubtful);
            // Where the interpreter took another way than the diagrams, only the packet itself is dealt with.
            caused = dd.evaluate(caused, point::get) == 1
                    ? caused
                    : space.only(pair.a().packet());
            if (context.witnessCheck().confirms(pair)) {
                MatchSummary affected = MatchSummary.of(dd.and(certain, caused), space, context.wellFormed());
                findings.add(cause, pair.a().packet().toString(), new Counterexample(pair, cause, affected));
                covered = dd.or(covered, caused);
            } else {
                findings.doubt(unconfirmed(pair));
                unconfirmed++;
            }
            rest = dd.minus(rest, caused);
        }
        if (rest != Diagrams.FALSE) {
            findings.markIncomplete();
        }
        return covered;
    }

    /** Prefers a packet that meets no tie, and that a fresh switch shows in its frames. */
    private BitSet choose(int set, int untied, int inFrames) {
        int clear = narrow(set, untied);
        int fresh = space.unknowns().whenFresh(dd.and(clear, inFrames));
        fresh = fresh == Diagrams.FALSE ? space.unknowns().whenFresh(clear) : fresh;
        return fresh == Diagrams.FALSE
                ? context.examples().pick(clear)
                : space.unknowns().freshAt(context.examples().pick(fresh));
    }

    private int narrow(int set, int preferred) {
        int part = dd.and(set, preferred);
        return part == Diagrams.FALSE ? set : part;
    }

    private int hitting(Behaviour side, Blame.Suspects suspects) {
        return suspects.rules().isEmpty()
                ? Diagrams.TRUE
                : dd.or(suspects.rules().stream().mapToInt(side::hitting).toArray());
    }

    /** Why the interpreter saw no difference. If nothing in the model is approximate for this packet, that is a bug. */
    private String unconfirmed(WitnessCheck.Pair pair) {
        List<Trace.Read> reads = Stream.of(pair.a(), pair.b())
                .flatMap(trace -> trace.steps(Trace.Read.class).stream())
                .toList();
        if (reads.isEmpty()
                && !space.unknowns().hasLooseEqualities()
                && pair.a().doubts().isEmpty()
                && pair.b().doubts().isEmpty()) {
            throw new IllegalStateException(
                    "the diagrams and the interpreter disagree on " + pair.a().packet());
        }
        return reads.stream().anyMatch(read -> read.asked().question().topic() == Question.Topic.CHOICE)
                ? "select groups give the same outcomes for the packets tried, but their buckets could not be paired for a proof"
                : "the two sides consult the switch's state in ways that could not be shown to be the same";
    }

    /** Says why some outcomes are neither equal nor certainly different. */
    private void explain(int open, Disagreement disagreement) {
        int explained = doubts(
                disagreement.opaque(), open, action -> "the verdict depends on " + action + ", which has no model");
        for (Behaviour side : List.of(a, b)) {
            explained = dd.or(explained, doubts(side.gaveUp(), open, Function.identity()));
            explained = dd.or(
                    explained,
                    doubts(
                            side.ties(),
                            open,
                            tie -> "the rules at " + tie.places() + " have one priority and both match "
                                    + space.packetAt(context.examples()
                                            .pick(dd.and(open, side.ties().getOrDefault(tie, open))))
                                    + "; give them different priorities"));
            Map<String, Integer> applied = new TreeMap<>();
            side.forEachPart((part, set) -> {
                if (part.destination().kind().isOpaque()) {
                    applied.merge(part.destination().detail(), set, dd::or);
                }
            });
            explained = dd.or(
                    explained,
                    doubts(
                            applied,
                            dd.minus(open, explained),
                            action -> "the verdict depends on " + action + ", which has no model"));
        }
        int rest = dd.minus(open, explained);
        if (rest != Diagrams.FALSE) {
            Set<String> fields = new TreeSet<>();
            Inspection.support(dd, rest).stream()
                    .filter(variable -> variable < space.layout().variableCount() && space.isDoubtful(variable))
                    .forEach(variable ->
                            fields.add(space.layout().slotOf(variable).toString()));
            findings.doubt(
                    fields.isEmpty()
                            ? "the verdict depends on whether two wide fields of a packet are equal"
                            : "the verdict depends on " + String.join(", ", fields) + ", which has no model");
        }
    }

    /** Records a doubt for each set that intersects {@code within}, and returns the union of those sets. */
    private <K> int doubts(Map<K, Integer> sets, int within, Function<K, String> wording) {
        int union = Diagrams.FALSE;
        for (Map.Entry<K, Integer> entry : sets.entrySet()) {
            if (dd.and(entry.getValue(), within) != Diagrams.FALSE) {
                findings.doubt(wording.apply(entry.getKey()));
                union = dd.or(union, entry.getValue());
            }
        }
        return union;
    }

    private void noteSharedTies() {
        Map<Object, Behaviour.Tie> inB = new HashMap<>();
        b.ties().keySet().forEach(tie -> inB.put(tie.identity(), tie));
        a.ties().forEach((tie, set) -> {
            Behaviour.Tie other = inB.get(tie.identity());
            if (other != null && dd.and(set, domain) != Diagrams.FALSE) {
                findings.assumeSameWinner(tie.places(), other.places());
            }
        });
    }
}
