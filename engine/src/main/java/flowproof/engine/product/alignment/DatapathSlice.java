package flowproof.engine.product.alignment;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.symbolic.TableDiagrams;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rules of a table that serve one datapath. Most questions need only to know roughly which states run which actions,
 * so the exact diagram is built when one needs more.
 */
public final class DatapathSlice {
    private final Table table;
    private final TableDiagrams tables;
    private final Diagrams dd;
    private final Match known;
    private final Map<Slot, BigInteger> masks = new TreeMap<>();
    private final Map<List<Object>, DatapathSlice> narrower = new HashMap<>();

    /** By falling priority, the states that some rule of at least that priority is sure to match. */
    private final Map<Integer, Integer> taken = new LinkedHashMap<>();

    private int diagram = -1;
    private @Nullable List<Branch> branches;

    private @Nullable Map<Optional<Op>, int[]> exact;

    /**
     * One thing that the table can do.
     *
     * @param rule one of the rules that do it; none for a miss
     * @param rough holds the states for which it may, and tells only of the coarse bits
     */
    record Branch(Optional<Rule> rule, int rough) {}

    /** The diagram in which rules with the same actions share a value. The value less 1 is an index into the rules. */
    record Classes(int diagram, List<List<Rule>> rules) {}

    DatapathSlice(Table table, TableDiagrams tables, Match known) {
        this.known = known;
        this.table = table;
        this.tables = tables;
        dd = tables.space().dd();
    }

    /** The bits that its rules match on. */
    public Map<Slot, BigInteger> masks() {
        if (masks.isEmpty()) {
            masks.putAll(table.matchedBits());
        }
        return masks;
    }

    /** The slice for the packets of a match, down to a priority. Its diagrams say nothing of other packets. */
    DatapathSlice within(Match match, int lowest) {
        return narrower.computeIfAbsent(
                List.of(match, lowest), key -> new DatapathSlice(keeping(List.of(match), lowest), tables, match));
    }

    /**
     * The lowest priority that can win, given a test of whether a set has all the states at hand; 0 until the branches
     * are known.
     */
    int lowestWinning(IntPredicate hasAll) {
        return taken.entrySet().stream()
                .filter(level -> hasAll.test(level.getValue()))
                .mapToInt(Map.Entry::getKey)
                .findFirst()
                .orElse(0);
    }

    /** Whether a match has any of this slice's packets. */
    boolean overlaps(Match match) {
        return match.overlaps(known);
    }

    DatapathSlice overlapping(List<Match> matches) {
        return new DatapathSlice(keeping(matches, 0), tables, known);
    }

    private Table keeping(List<Match> matches, int lowest) {
        return table.keeping(rule -> {
            for (Match match : rule.priority() < lowest ? List.<Match>of() : matches) {
                for (Match own : rule.anyOf()) {
                    if (own.overlaps(match)) {
                        return true;
                    }
                }
            }
            return false;
        });
    }

    public List<Slot> knownSlots() {
        return known.terms().stream().map(Match.Term::slot).toList();
    }

    public Table table() {
        return table;
    }

    /** A rule that names only coarse slots hides those below it. Any other might not match, and hides nothing. */
    List<Branch> branches(Predicate<Slot> isCoarse, ToIntFunction<Match> sets) {
        if (branches != null) {
            return branches;
        }
        Map<Op, Rule> first = new IdentityHashMap<>();
        Map<Rule, IntList> parts = new LinkedHashMap<>();
        int hidden = Diagrams.FALSE;
        List<Rule> rules = table.rules();
        for (int from = 0, to = 0; from < rules.size(); from = to) {
            Map<Rule, Set<Integer>> level = new LinkedHashMap<>();
            IntList certain = new IntList();
            for (;
                    to < rules.size()
                            && rules.get(to).priority() == rules.get(from).priority();
                    to++) {
                Rule rule = rules.get(to);
                for (Match match : rule.anyOf()) {
                    List<Match.Term> terms = new ArrayList<>(match.terms());
                    terms.removeAll(known.terms());
                    boolean isExact = !terms.removeIf(term -> !isCoarse.test(term.slot()))
                            && rule.conjunction().isEmpty();
                    int set = sets.applyAsInt(new Match(terms));
                    level.computeIfAbsent(first.computeIfAbsent(rule.op(), op -> rule), unused -> new LinkedHashSet<>())
                            .add(set);
                    certain.add(isExact ? set : Diagrams.FALSE);
                }
            }
            for (Map.Entry<Rule, Set<Integer>> entry : level.entrySet()) {
                int union = dd.or(entry.getValue().stream().mapToInt(set -> set).toArray());
                parts.computeIfAbsent(entry.getKey(), unused -> new IntList()).add(dd.minus(union, hidden));
            }
            hidden = dd.or(hidden, dd.or(certain.toArray()));
            taken.put(rules.get(from).priority(), hidden);
        }
        List<Branch> found = new ArrayList<>();
        parts.forEach((rule, each) -> found.add(new Branch(Optional.of(rule), dd.or(each.toArray()))));
        found.add(new Branch(Optional.empty(), dd.not(hidden)));
        branches = found;
        return found;
    }

    /** The states that take a branch: with those for which it has to win a tie, or without. */
    int exact(Branch branch, boolean withTies) {
        if (exact == null) {
            Map<Optional<Op>, int[]> found = new HashMap<>();
            Classes classes = classes(rule -> false);
            Partition.of(dd, classes.diagram()).forEach((value, set) -> {
                List<Rule> best = classes.rules().get(value - 1);
                for (Optional<Rule> rule : winners(best)) {
                    int[] sets = found.computeIfAbsent(rule.map(Rule::op), op -> new int[2]);
                    int at = ActionEquality.allSame(best) ? 0 : 1;
                    sets[at] = dd.or(sets[at], set);
                }
            });
            exact = found;
        }
        int[] sets = exact.getOrDefault(branch.rule().map(Rule::op), new int[2]);
        return withTies ? dd.or(sets[0], sets[1]) : sets[0];
    }

    /** The diagram from states to their best rules. */
    private int diagram() {
        if (diagram < 0) {
            diagram = tables.within(table, known);
        }
        return diagram;
    }

    private List<Rule> rules(int value) {
        return tables.rules(value);
    }

    /** Some rules may be kept apart from those that have their actions and are about other headers. */
    Classes classes(Predicate<Rule> standsAlone) {
        List<List<Rule>> rules = new ArrayList<>();
        Map<Op, Map<Object, Integer>> byOp = new IdentityHashMap<>();
        IntUnaryOperator added = value -> {
            rules.add(rules(value));
            return rules.size();
        };
        int diagram = Rewrites.mapValues(dd, diagram(), value -> {
            List<Rule> best = rules(value);
            if (best.isEmpty() || !ActionEquality.allSame(best)) {
                return added.applyAsInt(value);
            }
            Rule rule = best.get(0);
            Object kind = best.stream().allMatch(standsAlone)
                    ? List.of(rule.conjunction(), headers(rule.flow().match()))
                    : List.of();
            return byOp.computeIfAbsent(rule.op(), op -> new HashMap<>())
                    .computeIfAbsent(kind, unused -> added.applyAsInt(value));
        });
        return new Classes(diagram, rules);
    }

    static List<Match.Term> headers(Match match) {
        return match.terms().stream()
                .filter(term -> term.slot().role() != Slot.Role.REGISTER)
                .toList();
    }

    /** One of the best rules for each thing that may be done; an empty one for a miss. */
    static List<Optional<Rule>> winners(List<Rule> rules) {
        return rules.isEmpty()
                ? List.of(Optional.empty())
                : ActionEquality.representatives(rules).stream()
                        .map(Optional::of)
                        .toList();
    }
}
