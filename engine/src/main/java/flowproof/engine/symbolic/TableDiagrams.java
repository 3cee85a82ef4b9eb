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
import flowproof.engine.pipeline.Rule;
import flowproof.engine.pipeline.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** For each table of a pipeline, built when first needed, the diagram from a packet to its best rules. */
public final class TableDiagrams {
    private final Space space;
    private final Diagrams dd;
    private final Pipeline pipeline;
    private final Interner<Best> results = new Interner<>();
    private final Diagrams.Operator better;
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
        return diagrams.computeIfAbsent(table, this::build);
    }

    /** The best rules that a value stands for. */
    public List<Rule> rules(int value) {
        return results.value(value).rules();
    }

    /** The same diagram from arrivals, for a packet that is now as the store says. */
    public int seenBy(int table, Store store) {
        TableSlice slice = wholeTables
                .computeIfAbsent(table, id -> new TableSlice(pipeline.table(id)))
                .within(store, dd);
        Words matched = store.read(matchedSlots.computeIfAbsent(slice, TableSlice::slots));
        return seenBy.computeIfAbsent(
                List.of(slice, matched), key -> Rewrites.substitute(dd, of(slice.table()), store::bitOf));
    }

    /** What a rule matches, in a form that does not depend on the numbers of conjunctions. */
    public String identity(Rule rule) {
        return identities.computeIfAbsent(rule, this::describe);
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

    private int build(Table table) {
        Map<OptionalLong, List<Rule>> byConjunction = new HashMap<>();
        for (Rule rule : table.rules()) {
            byConjunction
                    .computeIfAbsent(rule.conjunction(), id -> new ArrayList<>())
                    .add(rule);
        }
        int general = best(byConjunction.getOrDefault(OptionalLong.empty(), List.of()));
        IntList parts = new IntList();
        for (Table.Conjunction conjunction : table.conjunctions()) {
            int holds = Diagrams.TRUE;
            for (List<Rule> clause : conjunction.clauses()) {
                holds = dd.and(holds, union(clause));
            }
            int own = best(byConjunction.getOrDefault(OptionalLong.of(conjunction.id()), List.of()));
            int found = dd.apply(better, dd.ite(holds, own, Diagrams.FALSE), dd.ite(holds, general, Diagrams.FALSE));
            parts.add(Rewrites.mapValues(
                    dd, found, value -> value == 0 ? 0 : results.id(new Best(conjunction.priority(), rules(value)))));
        }
        int plain = dd.apply(better, general, best(byConjunction.getOrDefault(OptionalLong.of(0), List.of())));
        return dd.apply(better, plain, Diagrams.reduce(parts.toArray(), (a, b) -> dd.apply(better, a, b)));
    }

    /** The packets that match any of the rules. */
    public int union(List<Rule> rules) {
        return dd.or(rules.stream().mapToInt(rule -> space.set(rule.anyOf())).toArray());
    }

    private int best(List<Rule> rules) {
        List<Cubes.Cube> cubes = new ArrayList<>();
        for (Rule rule : rules) {
            int terminal = dd.terminal(results.id(new Best(rule.priority(), List.of(rule))));
            for (Match match : rule.anyOf()) {
                cubes.add(new Cubes.Cube(space.layout().literals(match), terminal));
            }
        }
        return Cubes.combine(dd, cubes, better);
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
