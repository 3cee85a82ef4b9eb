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
import flowproof.engine.pipeline.Destination;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Question;
import flowproof.engine.pipeline.Rewriting;
import flowproof.engine.symbolic.Arrivals;
import flowproof.engine.symbolic.Behaviour;
import flowproof.engine.symbolic.Executor;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Part;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.Word;
import flowproof.engine.text.Digests;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Two short names for what a ruleset does, which err on opposite sides.
 *
 * @param exact rulesets that share it are equivalent
 * @param coarse rulesets that do not share it are different; empty if the ruleset is too large to run whole
 */
public record Fingerprint(String exact, String coarse) {
    private static final int MOST_RULES = 20_000;
    private static final int MOST_LOOKUPS = 20_000;
    private static final int MOST_NODES = 8_000_000;

    /** Where the behaviour hangs on the switch's state or on a tie, the exact name is that of the rules themselves. */
    public static Fingerprint of(Pipeline pipeline, RuleSketch rules, Budget budget) {
        Fingerprint ofRules = new Fingerprint(rules.digest(), "");
        if (pipeline.rules().size() > MOST_RULES) {
            return ofRules;
        }
        try {
            Space space = new Space(
                    Layout.of(List.of(pipeline), Match.ANY),
                    budget.withMaxNodes(Math.min(budget.maxNodes(), MOST_NODES)));
            boolean[] asksState = {false};
            return Executor.runWithin(
                            MOST_LOOKUPS, space, new TableDiagrams(space, pipeline), Diagrams.TRUE, question -> {
                                asksState[0] = true;
                                return question.topic() != Question.Topic.CHOICE;
                            })
                    .filter(behaviour -> behaviour.gaveUp().isEmpty())
                    .map(behaviour -> {
                        Sums sums = new Sums(space, behaviour, Arrivals.of(space, List.of(pipeline)));
                        return new Fingerprint(
                                asksState[0] || space.unknowns().exist() ? rules.digest() : sums.exact(rules.setting()),
                                Long.toHexString(sums.coarse()));
                    })
                    .orElse(ofRules);
        } catch (LimitExceeded tooLarge) {
            budget.checkTime();
            return ofRules;
        }
    }

    /** Sums over all packets, each weighted by its monomial. */
    private static final class Sums {
        private final Space space;
        private final Diagrams dd;
        private final Layout layout;
        private final List<Polynomials> points = new ArrayList<>();
        private final long[] weights;

        /** For each part, how many copies of it each packet gets. */
        private final Map<Part, Integer> counts = new LinkedHashMap<>();

        Sums(Space space, Behaviour behaviour, int domain) {
            this.space = space;
            dd = space.dd();
            layout = space.layout();
            weights = constants("weight");
            Stream.of("first", "second").forEach(name -> points.add(new Polynomials(dd, constants(name))));
            Map<Part, IntList> sets = new LinkedHashMap<>();
            behaviour.forEachPart((part, set) ->
                    sets.computeIfAbsent(part, unused -> new IntList()).add(set));
            Diagrams.Operator sum = dd.neutralOnZero(Integer::sum);
            sets.forEach((part, all) -> counts.put(
                    part,
                    dd.ite(domain, Diagrams.reduce(all.toArray(), (a, b) -> dd.apply(sum, a, b)), Diagrams.FALSE)));
            counts.values().removeIf(count -> count == Diagrams.FALSE);
        }

        /** Names each part with its packets. Equal outcomes that are split into other parts get another name. */
        String exact(String setting) {
            List<String> parts = new ArrayList<>(List.of(setting));
            counts.forEach((part, count) -> {
                StringBuilder text = new StringBuilder(part.destination() + " "
                        + points.stream().map(point -> point.of(count)).toList());
                IntStream.range(0, part.values().size()).forEach(i -> text.append(" value ")
                        .append(name(part.values().get(i))));
                changed(part)
                        .forEach((slot, word) -> text.append(' ').append(slot).append(name(word)));
                parts.add(text.toString());
            });
            Collections.sort(parts);
            return Digests.of(parts);
        }

        /** Is linear in the copies that leave, and in each of their bits, so it does not matter how they are split into parts. */
        long coarse() {
            Polynomials first = points.get(0);
            long total = 0;
            for (Map.Entry<Part, Integer> entry : counts.entrySet()) {
                Part part = entry.getKey();
                if (Rewriting.isOutput(part.destination())) {
                    int count = entry.getValue();
                    IntToLongFunction withVariable = first.withEachVariable(count);
                    IntToLongFunction within = set -> set == Diagrams.TRUE
                            ? first.of(count)
                            : isVariable(set)
                                    ? withVariable.applyAsLong(dd.variable(set))
                                    : first.of(dd.ite(set, count, Diagrams.FALSE));
                    Map<Slot, Word> words = changed(part);
                    words.put(Slots.IN_PORT, part.values().get(0));
                    long sum = first.of(count);
                    for (Map.Entry<Slot, Word> word : words.entrySet()) {
                        for (int bit = 0; bit < word.getValue().width(); bit++) {
                            long change = minus(
                                    within.applyAsLong(word.getValue().bit(bit)),
                                    within.applyAsLong(
                                            space.arriving().get(word.getKey()).bit(bit)));
                            sum = plus(sum, times(change, weights[layout.variable(word.getKey(), bit)]));
                        }
                    }
                    // Some formats leave out what a controller is told beside the packet.
                    boolean isReserved = part.destination().kind() == Destination.Kind.RESERVED;
                    total = plus(
                            total,
                            times(
                                    sum,
                                    Polynomials.constant(
                                            part.destination().kind()
                                                    + (isReserved
                                                            ? part.destination().detail()
                                                            : ""),
                                            0)));
                }
            }
            return total;
        }

        private boolean isVariable(int set) {
            return dd.variable(set) < layout.variableCount() && set == dd.bit(dd.variable(set));
        }

        private Map<Slot, Word> changed(Part part) {
            Map<Slot, Word> changed = new TreeMap<>();
            int next = 0;
            for (Slot slot : layout.slots()) {
                if (part.destination().kind().cargo().includes(slot)) {
                    Word word = part.cargo().get(next++);
                    if (!word.equals(space.arriving().get(slot))) {
                        changed.put(slot, word);
                    }
                }
            }
            return changed;
        }

        private String name(Word word) {
            StringBuilder text = new StringBuilder(" " + word.width());
            for (Polynomials point : points) {
                long sum = 0;
                for (int bit = 0; bit < word.width(); bit++) {
                    sum = plus(
                            sum,
                            times(Polynomials.constant("bit" + points.indexOf(point), bit), point.of(word.bit(bit))));
                }
                text.append(':').append(sum);
            }
            return text.toString();
        }

        private long[] constants(String purpose) {
            return IntStream.range(0, layout.variableCount())
                    .mapToLong(
                            variable -> Polynomials.constant(purpose + layout.slotOf(variable), layout.bitOf(variable)))
                    .toArray();
        }
    }
}
