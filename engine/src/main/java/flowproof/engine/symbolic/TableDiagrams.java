package flowproof.engine.symbolic;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/** For each table of a pipeline, built when first needed, the diagram from a packet to its best rules. */
public final class TableDiagrams {
    private final Space space;
    private final Diagrams dd;
    private final Pipeline pipeline;
    private final Interner<Best> results = new Interner<>();
    private final Diagrams.Operator better;
    private final Diagrams.Operator either;
    private final Map<Table, Integer> diagrams = new IdentityHashMap<>();
    private final Map<Integer, TableSlice> wholeTables = new HashMap<>();
    private final Map<TableSlice, List<Operand>> matchedSlots = new HashMap<>();
    private final Map<Rule, String> identities = new HashMap<>();
    private final Map<List<Object>, Integer> seenBy = new HashMap<>();

    /** Rules in the order of the file, and the priority at which they won. */
    private record Best(int priority, List<Rule> rules) {}

    public TableDiagrams(Space space, Pipeline pipeline) {
        this.space = space;
        this.pipeline = pipeline;
        dd = space.dd();
        results.id(new Best(-1, List.of()));
        better = dd.neutralOnZero(this::better);
        either = dd.neutralOnZero((a, b) -> 1);
    }

    public Space space() {
        return space;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    /** The diagram over the slots' own variables. Its value 0 is a miss; {@link #rules} reads the others. */
    public int of(int table) {
        return of(pipeline.table(table));
    }

    /** The same for a part of one of the pipeline's tables. */
    public int of(Table table) {
        return diagrams.computeIfAbsent(table, key -> within(table, Match.ANY));
    }

    /** The diagram for the packets of a match, which all the table's rules overlap. It does not test the match's bits. */
    public int within(Table table, Match known) {
        BitSet fixed = new BitSet();
        Arrays.stream(space.layout().literals(known)).forEach(literal -> fixed.set(literal >> 1));
        return build(
                table,
                match -> match.overlaps(known)
                        ? Optional.of(without(space.layout().literals(match), fixed))
                        : Optional.empty());
    }

    private static int[] without(int[] literals, BitSet fixed) {
        int count = 0;
        for (int literal : literals) {
            if (!fixed.get(literal >> 1)) {
                literals[count++] = literal;
            }
        }
        return count == literals.length ? literals : Arrays.copyOf(literals, count);
    }

    /** The best rules that a value stands for. */
    public List<Rule> rules(int value) {
        return results.value(value).rules();
    }

    /** The same diagram from arrivals, for a packet that is now as the store says. */
    public int seenBy(int table, SymbolicPacket store) {
        TableSlice slice = wholeTables
                .computeIfAbsent(table, id -> new TableSlice(pipeline.table(id)))
                .within(store, dd);
        WordList matched = store.read(matchedSlots.computeIfAbsent(slice, TableSlice::slots));
        return seenBy.computeIfAbsent(
                List.of(slice, matched), key -> Rewrites.substitute(dd, of(slice.table()), store::bitOf));
    }

    /** What a rule matches, in a form that does not depend on the numbers of conjunctions. */
    public String identity(Rule rule) {
        return identities.computeIfAbsent(rule, this::describe);
    }

    /** Some rules of another pipeline in the order of some of this one, if the two lists have the same matches. */
    public Optional<List<Rule>> withSameMatches(List<Rule> own, TableDiagrams other, List<Rule> theirs) {
        Map<String, Rule> byIdentity = new HashMap<>();
        theirs.forEach(rule -> byIdentity.put(other.identity(rule), rule));
        List<Rule> found = new ArrayList<>();
        for (Rule rule : own) {
            Optional.ofNullable(byIdentity.remove(identity(rule))).ifPresent(found::add);
        }
        return found.size() == own.size() && own.size() == theirs.size() ? Optional.of(found) : Optional.empty();
    }

    private String describe(Rule rule) {
        SortedSet<String> parts = new TreeSet<>();
        for (Table.Conjunction conjunction : pipeline.table(rule.flow().table()).conjunctions()) {
            if (rule.conjunction().equals(OptionalLong.of(conjunction.id()))) {
                conjunction.clauses().forEach(clause -> parts.add("set " + union(clause)));
            }
        }
        return rule.flow().match().without(Slots.CONJ_ID.bits()).terms() + " " + parts;
    }

    private int build(Table table, Function<Match, Optional<int[]>> literals) {
        Map<OptionalLong, List<Rule>> byConjunction = new HashMap<>();
        for (Rule rule : table.rules()) {
            byConjunction
                    .computeIfAbsent(rule.conjunction(), id -> new ArrayList<>())
                    .add(rule);
        }
        int general = best(byConjunction.getOrDefault(OptionalLong.empty(), List.of()), literals);
        IntList parts = new IntList();
        for (Table.Conjunction conjunction : table.conjunctions()) {
            int holds = Diagrams.TRUE;
            for (List<Rule> clause : conjunction.clauses()) {
                holds = dd.and(holds, combine(clause, literals, rule -> Diagrams.TRUE, either));
            }
            if (!conjunction.quorum().isEmpty()) {
                int matching =
                        combine(conjunction.quorum(), literals, rule -> Diagrams.TRUE, dd.neutralOnZero(Integer::sum));
                holds = dd.and(
                        holds,
                        Rewrites.where(
                                dd,
                                matching,
                                count -> count >= conjunction.clauses().size()));
            }
            int own = best(byConjunction.getOrDefault(OptionalLong.of(conjunction.id()), List.of()), literals);
            int found = dd.apply(better, dd.ite(holds, own, Diagrams.FALSE), dd.ite(holds, general, Diagrams.FALSE));
            parts.add(Rewrites.mapValues(
                    dd, found, value -> value == 0 ? 0 : results.id(new Best(conjunction.priority(), rules(value)))));
        }
        int plain = general;
        for (long id : List.of(0L, Rule.NO_CONJUNCTION)) {
            plain = dd.apply(better, plain, best(byConjunction.getOrDefault(OptionalLong.of(id), List.of()), literals));
        }
        return dd.apply(better, plain, Diagrams.reduce(parts.toArray(), (a, b) -> dd.apply(better, a, b)));
    }

    /** The packets that match any of the rules. */
    public int union(List<Rule> rules) {
        return combine(rules, match -> Optional.of(space.layout().literals(match)), rule -> Diagrams.TRUE, either);
    }

    private int best(List<Rule> rules, Function<Match, Optional<int[]>> literals) {
        return combine(
                rules, literals, rule -> dd.terminal(results.id(new Best(rule.priority(), List.of(rule)))), better);
    }

    private int combine(
            List<Rule> rules,
            Function<Match, Optional<int[]>> literals,
            Function<Rule, Integer> terminal,
            Diagrams.Operator merge) {
        List<Cubes.Cube> cubes = new ArrayList<>();
        for (Rule rule : rules) {
            for (Match match : rule.anyOf()) {
                literals.apply(match).ifPresent(found -> cubes.add(new Cubes.Cube(found, terminal.apply(rule))));
            }
        }
        return Cubes.combine(dd, cubes, merge);
    }

    private int better(int a, int b) {
        Best first = results.value(a);
        Best second = results.value(b);
        if (first.priority() != second.priority()) {
            return first.priority() > second.priority() ? a : b;
        }
        Set<Rule> both = new TreeSet<>(Comparator.comparingInt(Rule::id));
        both.addAll(first.rules());
        both.addAll(second.rules());
        return results.id(new Best(first.priority(), List.copyOf(both)));
    }
}
