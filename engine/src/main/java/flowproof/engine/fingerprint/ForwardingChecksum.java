package flowproof.engine.fingerprint;

import static flowproof.engine.fingerprint.Polynomials.minus;
import static flowproof.engine.fingerprint.Polynomials.plus;
import static flowproof.engine.fingerprint.Polynomials.times;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.WellFormedPackets;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.execution.Behaviour;
import flowproof.engine.symbolic.execution.Executor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;

/**
 * A checksum that equivalent rulesets share, however their tables are laid out: a weighted sum, over all packets in a
 * fresh switch, of the copies that leave and of the bits that change in them. It is linear in those, so it does not
 * matter how an outcome is split into effects.
 */
public final class ForwardingChecksum {
    private static final int MOST_RULES = 20_000;
    /** Lookups that return multiply the ways through the tables. */
    private static final int MOST_RULES_WITH_RETURNS = 1_500;

    private static final int MOST_LOOKUPS = 20_000;
    private static final int MOST_NODES = 8_000_000;

    private final Space space;
    private final Detail detail;
    private final Diagrams dd;
    private final VariableLayout layout;
    private final Polynomials polynomials;

    /** What goes into the sum. Only sums of one detail can be compared. */
    public enum Detail {
        /** How many copies leave. It is several times cheaper, and parts switches that have other addresses. */
        COPIES,
        /** Also their ports, and the bits that change in them. */
        FRAMES
    }

    private ForwardingChecksum(Space space, Detail detail) {
        this.space = space;
        this.detail = detail;
        dd = space.dd();
        layout = space.layout();
        polynomials = new Polynomials(space, "first", value -> value);
    }

    /** Whether a ruleset is small enough to try. */
    public static boolean isWithinReach(Pipeline pipeline) {
        return pipeline.rules().size() <= (pipeline.hasReturns() ? MOST_RULES_WITH_RETURNS : MOST_RULES);
    }

    /** Empty if the ruleset is too large to run whole. */
    public static String of(Pipeline pipeline, Detail detail, Budget budget) {
        if (!isWithinReach(pipeline)) {
            return "";
        }
        try {
            Space space = new Space(
                    VariableLayout.of(List.of(pipeline), Match.ANY),
                    budget.withMaxNodes(Math.min(budget.maxNodes(), MOST_NODES)));
            Executor.BoundedRun run = Executor.runWithin(
                    MOST_LOOKUPS,
                    space,
                    new TableDiagrams(space, pipeline),
                    Diagrams.TRUE,
                    question -> question.topic() != Question.Topic.CHOICE);
            return run.isWhole() && run.seen().gaveUp().isEmpty()
                    ? Long.toHexString(new ForwardingChecksum(space, detail)
                            .sum(run.seen(), WellFormedPackets.of(space, List.of(pipeline))))
                    : "";
        } catch (LimitExceeded tooLarge) {
            budget.checkTime();
            return "";
        }
    }

    private long sum(Behaviour behaviour, int domain) {
        Map<SymbolicEffect, IntList> sets = new LinkedHashMap<>();
        behaviour.forEachPart((part, set) ->
                sets.computeIfAbsent(part, unused -> new IntList()).add(set));
        sets.keySet().removeIf(part -> !part.destination().kind().isOutput());
        Diagrams.Operator add = dd.neutralOnZero(Integer::sum);
        long total = 0;
        for (Map.Entry<SymbolicEffect, IntList> entry : sets.entrySet()) {
            int copies = dd.ite(
                    domain, Diagrams.reduce(entry.getValue().toArray(), (a, b) -> dd.apply(add, a, b)), Diagrams.FALSE);
            Destination to = entry.getKey().destination();
            // Some formats leave out what a controller is told beside the packet.
            long receiver =
                    Polynomials.constant(to.kind() + (to.kind() == Destination.Kind.RESERVED ? to.detail() : ""), 0);
            total = plus(
                    total,
                    times(receiver, detail == Detail.COPIES ? polynomials.of(copies) : sum(entry.getKey(), copies)));
        }
        return total;
    }

    private long sum(SymbolicEffect part, int copies) {
        IntToLongFunction withVariable = polynomials.withEachVariable(copies);
        IntToLongFunction within = set -> set == Diagrams.TRUE
                ? polynomials.of(copies)
                : isVariable(set)
                        ? withVariable.applyAsLong(dd.variable(set))
                        : polynomials.of(dd.ite(set, copies, Diagrams.FALSE));
        Map<Slot, Word> words = new TreeMap<>();
        layout.slots().stream()
                .filter(part.destination().kind().cargo()::includes)
                .forEach(slot -> words.put(slot, part.cargo().get(words.size())));
        words.put(Slots.IN_PORT, part.values().get(0));
        long sum = polynomials.of(copies);
        for (Map.Entry<Slot, Word> word : words.entrySet()) {
            Word before = space.arriving().get(word.getKey());
            for (int bit = 0; bit < before.width(); bit++) {
                if (word.getValue().bit(bit) != before.bit(bit)) {
                    long change =
                            minus(within.applyAsLong(word.getValue().bit(bit)), within.applyAsLong(before.bit(bit)));
                    sum = plus(sum, times(change, Polynomials.constant("weight" + word.getKey(), bit)));
                }
            }
        }
        return sum;
    }

    private boolean isVariable(int set) {
        return dd.variable(set) < layout.variableCount() && set == dd.bit(dd.variable(set));
    }
}
