package flowproof.engine.summary.branching;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Classifies symbolic packets by partial evaluation. A table is specialised to the slots that hold constants, and the
 * residual table is interned, so all the ports that have the same ACL share one diagram of it.
 */
public final class TableSpecialiser {
    private final Space space;
    private final Diagrams dd;
    private final TableDiagrams diagrams;
    private final SendAnalysis sends;
    private final Widening widening;
    private final Map<Table, Slice> whole = new IdentityHashMap<>();
    private final Map<List<Object>, Slice> specialiser = new HashMap<>();
    private final Map<List<Rule>, Rules> lists = new HashMap<>();
    private final Map<List<Object>, Rule> residues = new HashMap<>();

    /** An interned list of rules. */
    private static final class Rules {
        private final List<Rule> members;
        private final Map<Slot, Integer> uses = new HashMap<>();
        private final Map<Fixed, Rules> narrower = new HashMap<>();

        Rules(List<Rule> members) {
            this.members = members;
            for (Rule rule : members) {
                for (Match match : rule.anyOf()) {
                    match.terms().forEach(term -> uses.merge(term.slot(), 1, Integer::sum));
                }
            }
        }
    }

    /** A slot with a word. */
    public record Fixed(Slot slot, Word value) {}

    private record Conjunction(long id, int priority, List<Rules> clauses, Rules quorum) {}

    /** An interned table. */
    public static final class Slice {
        private final Rules plain;
        private final List<Conjunction> conjunctions;
        /** The slots that it matches on, the commonest first. */
        private final List<Slot> slots;

        private final Map<Fixed, Slice> narrower = new HashMap<>();
        private final Map<List<Word>, CaseSplit<List<Rule>>> splits = new HashMap<>();
        private final Map<Fixed, CaseSplit<Optional<Fixed>>> values = new HashMap<>(0);
        private @Nullable Table table;

        private Slice(Rules plain, List<Conjunction> conjunctions) {
            this.plain = plain;
            this.conjunctions = conjunctions;
            Map<Slot, Integer> uses = new TreeMap<>(plain.uses);
            for (Conjunction conjunction : conjunctions) {
                Stream.concat(conjunction.clauses().stream(), Stream.of(conjunction.quorum()))
                        .forEach(rules -> rules.uses.forEach((slot, count) -> uses.merge(slot, count, Integer::sum)));
            }
            slots = uses.keySet().stream()
                    .sorted(Comparator.comparing(uses::get).reversed())
                    .toList();
        }

        Table table() {
            if (table == null) {
                table = new Table(
                        plain.members,
                        conjunctions.stream()
                                .map(each -> new Table.Conjunction(
                                        each.id(),
                                        each.priority(),
                                        each.clauses().stream()
                                                .map(clause -> clause.members)
                                                .toList(),
                                        each.quorum().members))
                                .toList());
            }
            return table;
        }
    }

    public TableSpecialiser(Space space, Pipeline pipeline, SendAnalysis sends, Widening widening) {
        this.widening = widening;
        this.space = space;
        this.sends = sends;
        dd = space.dd();
        diagrams = new TableDiagrams(space, pipeline);
    }

    /** What is left of a table for the constants of a packet. Adds the slots that a lookup reads. */
    public Slice slice(Table table, SymbolicPacket store, List<Slot> reads) {
        Slice slice = whole.computeIfAbsent(table, this::slice);
        for (int next = 0; next < slice.slots.size(); next++) {
            Slot slot = slice.slots.get(next);
            if (store.get(slot).isConstant()) {
                reads.add(slot);
                Slice wider = slice;
                slice = slice.narrower.computeIfAbsent(new Fixed(slot, store.get(slot)), fixed -> narrow(wider, fixed));
                next = -1;
            }
        }
        reads.addAll(slice.slots);
        return slice;
    }

    /** The best rules, with one for each thing that they do: none for a miss, and several for a tie. */
    public CaseSplit<List<Rule>> classify(Slice slice, SymbolicPacket store) {
        return slice.splits.computeIfAbsent(
                slice.slots.stream().map(store::get).toList(), unused -> split(slice, store));
    }

    /**
     * A tunnel brings a packet's datapath and ports, and rules move them into registers. Where a slice tells such a register's values
     * apart, this gives a case for each, so that it and the later tables are specialised as for any other packet.
     */
    public Optional<CaseSplit<Optional<Fixed>>> selectors(Slice slice, SymbolicPacket store) {
        for (Slot slot : slice.slots) {
            Word word = store.get(slot);
            if (slot.role() == Slot.Role.REGISTER && comesFromTunnel(word)) {
                CaseSplit<Optional<Fixed>> values =
                        slice.values.computeIfAbsent(new Fixed(slot, word), fixed -> values(slice, fixed));
                if (values.size() > 2) {
                    return Optional.of(values);
                }
            }
        }
        return Optional.empty();
    }

    private boolean comesFromTunnel(Word word) {
        int variable = dd.variable(word.bit(0));
        return variable < space.layout().variableCount()
                && space.layout().slotOf(variable).role() == Slot.Role.ENVELOPE;
    }

    private CaseSplit<Optional<Fixed>> values(Slice slice, Fixed held) {
        Bits bits = held.slot().bits();
        List<CaseSplit.Case<Optional<Fixed>>> cases = new ArrayList<>();
        slice.table().allRules().stream()
                .flatMap(rule -> rule.anyOf().stream())
                .filter(match -> match.mask(bits).bitCount() == bits.width())
                .map(match -> Word.of(match.value(bits), bits.width()))
                .distinct()
                .forEach(value -> cases.add(new CaseSplit.Case<>(
                        held.value().equalTo(dd, value), Optional.of(new Fixed(held.slot(), value)))));
        cases.add(new CaseSplit.Case<>(
                dd.not(dd.or(cases.stream().mapToInt(CaseSplit.Case::guard).toArray())), Optional.empty()));
        return new CaseSplit<>(cases);
    }

    private CaseSplit<List<Rule>> split(Slice slice, SymbolicPacket store) {
        Interner<List<Rule>> classes = new Interner<>();
        Map<Op, Rule> first = new IdentityHashMap<>();
        int diagram = Rewrites.mapValues(
                dd, diagrams.of(slice.table()), value -> 1 + classes.id(distinct(diagrams.rules(value), first)));
        if (!slice.slots.stream()
                .allMatch(slot -> space.layout().arrivesWith(slot)
                        && store.get(slot).equals(space.arriving().get(slot)))) {
            diagram = Rewrites.substitute(dd, diagram, store::bitOf);
        }
        List<CaseSplit.Case<List<Rule>>> cases = new ArrayList<>();
        Partition.of(dd, diagram)
                .forEach((value, set) -> cases.add(new CaseSplit.Case<>(set, classes.value(value - 1))));
        return widening.of(new CaseSplit<>(cases), slice.slots, store);
    }

    /** Rules that send the packet on are one if their actions are. Those at which it may end stay apart, to be named. */
    private List<Rule> distinct(List<Rule> best, Map<Op, Rule> first) {
        return ActionEquality.representatives(best).stream()
                .map(rule -> sends.maySend(rule.op()) ? first.computeIfAbsent(rule.op(), op -> rule) : rule)
                .toList();
    }

    private Slice slice(Table table) {
        return slice(
                rules(table.rules()),
                table.conjunctions().stream()
                        .map(each -> new Conjunction(
                                each.id(),
                                each.priority(),
                                each.clauses().stream().map(this::rules).toList(),
                                rules(each.quorum())))
                        .toList());
    }

    private Slice slice(Rules plain, List<Conjunction> conjunctions) {
        return specialiser.computeIfAbsent(List.of(plain, conjunctions), unused -> new Slice(plain, conjunctions));
    }

    private Rules rules(List<Rule> members) {
        return lists.computeIfAbsent(members, Rules::new);
    }

    private Slice narrow(Slice slice, Fixed fixed) {
        List<Conjunction> possible = new ArrayList<>();
        for (Conjunction each : slice.conjunctions) {
            // The shortest clause is the quickest to rule a conjunction out.
            Rules shortest = Collections.min(each.clauses(), Comparator.comparingInt(clause -> clause.members.size()));
            if (!narrow(shortest, fixed).members.isEmpty()) {
                List<Rules> clauses = each.clauses().stream()
                        .map(clause -> narrow(clause, fixed))
                        .toList();
                if (clauses.stream().noneMatch(clause -> clause.members.isEmpty())) {
                    possible.add(new Conjunction(each.id(), each.priority(), clauses, narrow(each.quorum(), fixed)));
                }
            }
        }
        return slice(narrow(slice.plain, fixed), possible);
    }

    private Rules narrow(Rules rules, Fixed fixed) {
        if (!rules.uses.containsKey(fixed.slot())) {
            return rules;
        }
        return rules.narrower.computeIfAbsent(fixed, unused -> {
            Slot slot = fixed.slot();
            Match known =
                    Match.ANY.with(slot.bits(), fixed.value().valueAt(dd, new BitSet()), Constant.ones(slot.width()));
            List<Rule> kept = new ArrayList<>();
            for (Rule rule : rules.members) {
                List<Match> left = residue(rule.anyOf(), known, slot);
                if (!left.isEmpty()) {
                    kept.add(residues.computeIfAbsent(
                            List.of(
                                    rule.flow().table(),
                                    rule.priority(),
                                    rule.conjunction(),
                                    sends.identity(rule.op()),
                                    left),
                            key -> new Rule(rule.id(), rule.flow(), left, rule.conjunction(), rule.op())));
                }
            }
            return rules(kept);
        });
    }

    /** The matches that a slot's value leaves possible, without their terms on it. */
    private static List<Match> residue(List<Match> anyOf, Match known, Slot slot) {
        List<Match> left = List.of();
        for (Match match : anyOf) {
            if (match.overlaps(known)) {
                List<Match.Term> terms = new ArrayList<>(match.terms());
                terms.removeIf(term -> term.slot().equals(slot));
                left = left.isEmpty() ? new ArrayList<>(anyOf.size()) : left;
                left.add(new Match(terms));
            }
        }
        return left;
    }
}
