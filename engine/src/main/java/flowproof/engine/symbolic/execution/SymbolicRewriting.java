package flowproof.engine.symbolic.execution;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.setting.Rewriting;
import flowproof.engine.site.Output;
import flowproof.engine.site.Readings;
import flowproof.engine.site.Rewriter;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.WordList;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Applies one site's rules to the outcomes of all packets. The rules run once for each distinct outcome, and again
 * wherever a question that they ask has two answers, so the result is exact and not a sample.
 */
public final class SymbolicRewriting {
    /** Enough to go through every VLAN. */
    private static final int MOST_RUNS_PER_OUTCOME = 10_000;

    private final Space space;
    private final Diagrams dd;
    private final Rewriting rewriting;
    private final Rewriter rewriter;
    private final Map<SymbolicEffect, SymbolicPacket> stores = new HashMap<>();
    private final BiConsumer<SymbolicEffect, Integer> result;

    private SymbolicRewriting(
            Space space, Rewriting rewriting, Rewriter rewriter, BiConsumer<SymbolicEffect, Integer> result) {
        this.space = space;
        this.rewriting = rewriting;
        this.rewriter = rewriter;
        this.result = result;
        dd = space.dd();
    }

    /** What becomes of the parts that all packets of a set have. */
    public static Behaviour of(Space space, Rewriting rewriting, List<SymbolicEffect> parts, int arrivals) {
        Behaviour behaviour = new Behaviour(space.dd());
        parts.forEach(part -> behaviour.add(part, arrivals));
        apply(space, rewriting, behaviour, arrivals);
        return behaviour;
    }

    static void apply(Space space, Rewriting rewriting, Behaviour behaviour, int arrivals) {
        for (Rewriter rewriter : rewriting.rewriters()) {
            List<Map.Entry<SymbolicEffect, Integer>> outputs =
                    behaviour.remove(part -> part.destination().kind().isOutput());
            SymbolicRewriting parts = new SymbolicRewriting(space, rewriting, rewriter, behaviour::add);
            if (rewriter.takesOutputsSingly()) {
                outputs.forEach(output -> parts.rewrite(List.of(output.getKey()), output.getValue()));
            } else {
                parts.rewriteWhole(outputs, arrivals);
            }
        }
    }

    private void rewriteWhole(List<Map.Entry<SymbolicEffect, Integer>> outputs, int arrivals) {
        Interner<SymbolicEffect> parts = new Interner<>();
        OutcomeProduct.of(
                        dd,
                        outputs.stream()
                                .mapToInt(output -> parts.id(output.getKey()))
                                .toArray(),
                        outputs.stream().mapToInt(Map.Entry::getValue).toArray(),
                        arrivals)
                .forEach((outcome, set) ->
                        rewrite(outcome.stream().map(parts::value).toList(), set));
    }

    private void rewrite(List<SymbolicEffect> outcome, int set) {
        Deque<Integer> waiting = new ArrayDeque<>(set == Diagrams.FALSE ? List.of() : List.of(set));
        for (int runs = 0; !waiting.isEmpty(); runs++) {
            dd.budget().checkTime();
            if (runs == MOST_RUNS_PER_OUTCOME) {
                throw new LimitExceeded("a site rule reads a field that has more than " + MOST_RUNS_PER_OUTCOME
                        + " values here; test it with has() and not with value()");
            }
            Splitting readings = new Splitting(outcome, waiting.pop(), waiting);
            for (Output.Change change : rewriting.apply(
                    rewriter, outcome.stream().map(SymbolicEffect::destination).toList(), readings)) {
                result.accept(changed(outcome.get(change.source()), change), readings.set);
            }
        }
    }

    private SymbolicEffect changed(SymbolicEffect source, Output.Change change) {
        SymbolicPacket store = storeOf(source);
        for (Match.Term term : change.writes().terms()) {
            store = store.write(
                    known(term.slot().bits()), store.get(term.slot()).with(term.value(), term.mask()));
        }
        Destination destination = change.toPort() ? Destination.PORT : source.destination();
        WordList values = change.toPort() ? store.read(List.of(Slots.IN_PORT.bits())) : source.values();
        return new SymbolicEffect(
                destination,
                values,
                change.toPort() || !change.writes().terms().isEmpty()
                        ? store.cargo(destination.kind().cargo())
                        : source.cargo());
    }

    private SymbolicPacket storeOf(SymbolicEffect part) {
        return stores.computeIfAbsent(part, unused -> {
            SymbolicPacket store =
                    space.arriving().withCargo(part.destination().kind().cargo(), part.cargo());
            return store.write(Slots.IN_PORT.bits(), part.values().get(0));
        });
    }

    private Bits known(Bits bits) {
        if (!bits.runs().stream().allMatch(run -> space.layout().has(run.slot()))) {
            throw new LimitExceeded("a site rule computes the name of " + bits + "; write the name out in its file");
        }
        return bits;
    }

    /** Answers for as many of the packets as it can, and leaves the others for another run. */
    private final class Splitting implements Readings {
        private final List<SymbolicEffect> outcome;
        private final Deque<Integer> waiting;
        private int set;

        Splitting(List<SymbolicEffect> outcome, int set, Deque<Integer> waiting) {
            this.outcome = outcome;
            this.set = set;
            this.waiting = waiting;
        }

        @Override
        public boolean holds(int output, Match match) {
            match.terms().forEach(term -> known(term.slot().bits()));
            int inside = dd.and(set, Rewrites.substitute(dd, space.set(match), store(output)::bitOf));
            if (inside != Diagrams.FALSE && inside != set) {
                waiting.push(dd.minus(set, inside));
                set = inside;
            }
            return inside != Diagrams.FALSE;
        }

        @Override
        public BigInteger value(int output, Bits bits) {
            BigInteger value = store(output).read(known(bits)).valueAt(dd, Inspection.pick(dd, set, new BitSet()));
            holds(output, Match.ANY.with(bits, value, Constant.ones(bits.width())));
            return value;
        }

        private SymbolicPacket store(int output) {
            return output == ARRIVAL ? space.arriving() : storeOf(outcome.get(output));
        }
    }
}
