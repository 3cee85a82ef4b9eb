package flowproof.engine.product.alignment;

import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.diff.TableDiffs;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.product.dataflow.TableDataflow;
import flowproof.engine.product.state.StateVariables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A partial bijection between the two sides' tables, guessed from their numbers and from the rules that look them up.
 * It decides which lookups are made together, so a wrong guess can cost a proof and never makes one.
 */
public final class TableCorrespondence {
    private static final int SAMPLES = 16;

    private final Pipeline first;
    private final Pipeline second;
    private final TableDiffs diffs;
    private final ActionEquality equality;
    private final Map<List<Integer>, RulePairing> pairings = new HashMap<>();
    private final Map<Integer, Integer> toFirst = new HashMap<>();
    private final Map<Integer, Integer> toSecond = new HashMap<>();
    private final Map<List<Continuation>, Boolean> sameContinuations = new HashMap<>();
    private final Map<Integer, Integer> ranks = new HashMap<>();

    public TableCorrespondence(Pipeline first, Pipeline second, TableDiffs diffs, TableDataflow dataflow) {
        this.first = first;
        this.second = second;
        this.diffs = diffs;
        equality = diffs.equality();
        List<Integer> tables = new ArrayList<>();
        postorder(first.ruleset().entryTable(), dataflow, new HashSet<>(), tables);
        Collections.reverse(tables);
        tables.forEach(table -> ranks.put(table, ranks.size()));

        pair(first.ruleset().entryTable(), second.ruleset().entryTable());
        tables.stream().filter(this::isMostlyUnchanged).forEach(table -> pair(table, table));
        for (int table : tables) {
            pair(table, table);
            Optional.ofNullable(toSecond.get(table)).ifPresent(other -> pairCallees(table, other));
        }
        first.tables().keySet().forEach(table -> pair(table, table));
    }

    public boolean correspond(int inFirst, int inSecond) {
        return toSecond.getOrDefault(inFirst, -1) == inSecond;
    }

    /** The other side's table, or -1. */
    int counterpart(int side, int table) {
        return (side == StateVariables.FIRST ? toSecond : toFirst).getOrDefault(table, -1);
    }

    /** Lower for a table that packets come to earlier, and lowest for one that only its side has. */
    public int rank(int side, int table) {
        if (side == StateVariables.FIRST) {
            return isOnlyInFirst(table) ? -1 : ranks.getOrDefault(table, -1);
        }
        int paired = toFirst.getOrDefault(table, -1);
        return isOnlyInSecond(table) ? -1 : ranks.getOrDefault(paired, -1);
    }

    /** Whether the two do the same, provided that corresponding tables do. */
    boolean areSame(Op a, Op b) {
        return equality.sameIf(a, b, (own, other) -> correspond(own.table(), other.table()));
    }

    /** The rest of a flood is asked for at each of its ports, so answers are kept. */
    public boolean areSame(Continuation a, Continuation b) {
        if (a.isEnd() || b.isEnd()) {
            return a.isEnd() && b.isEnd();
        }
        Boolean known = sameContinuations.get(List.of(a, b));
        if (known == null) {
            boolean areOps = a.head() instanceof Op && b.head() instanceof Op;
            known = (areOps ? areSame((Op) a.head(), (Op) b.head()) : a.head().equals(b.head()))
                    && areSame(a.tail(), b.tail());
            sameContinuations.put(List.of(a, b), known);
        }
        return known;
    }

    RulePairing pairing(int inFirst, int inSecond) {
        return pairings.computeIfAbsent(
                List.of(inFirst, inSecond),
                key -> new RulePairing(diffs.between(first.table(inFirst), second.table(inSecond)), this));
    }

    /** Where one pipeline stands on both sides: lets a table differ from itself within some overlaps of tied rules. */
    public void pairWithItself(int table, List<Match> ties) {
        pairings.put(List.of(table, table), new RulePairing(first.table(table), ties));
    }

    /** The rules of one side that the other lacks. The two stay in lockstep until a packet hits one of either side. */
    public List<Rule> unmatchedRules(int side) {
        List<Rule> found = new ArrayList<>();
        (side == StateVariables.FIRST ? first : second).tables().forEach((id, table) -> {
            int other = counterpart(side, id);
            RulePairing pairing = side == StateVariables.FIRST ? pairing(id, other) : pairing(other, id);
            table.rules().stream().filter(pairing::isUnmatched).forEach(found::add);
        });
        return found;
    }

    public boolean startsSame() {
        return areSame(first.start(), second.start());
    }

    private boolean isOnlyInFirst(int table) {
        return first.tables().containsKey(table) && !second.tables().containsKey(toSecond.getOrDefault(table, -1));
    }

    private boolean isOnlyInSecond(int table) {
        return second.tables().containsKey(table) && !first.tables().containsKey(toFirst.getOrDefault(table, -1));
    }

    private static void postorder(int table, TableDataflow dataflow, Set<Integer> seen, List<Integer> found) {
        if (seen.add(table)) {
            dataflow.callees(table).forEach(callee -> postorder(callee, dataflow, seen, found));
            found.add(table);
        }
    }

    private void pair(int a, int b) {
        if (!toSecond.containsKey(a) && !toFirst.containsKey(b)) {
            toSecond.put(a, b);
            toFirst.put(b, a);
        }
    }

    private boolean isMostlyUnchanged(int table) {
        List<Rule> samples = samples(table);
        return 2
                        * samples.stream()
                                .filter(rule -> counterpart(rule, table)
                                        .filter(other -> ActionEquality.sameText(other.flow(), rule.flow()))
                                        .isPresent())
                                .count()
                > samples.size();
    }

    /** Pairs the tables that rules with the same match look up, the commonest pairs first. */
    private void pairCallees(int table, int other) {
        Map<List<Integer>, Integer> votes = new LinkedHashMap<>();
        for (Rule rule : samples(table)) {
            List<Op.Lookup> own = equality.shape(rule.op()).lookups();
            List<Op.Lookup> theirs = counterpart(rule, other)
                    .map(found -> equality.shape(found.op()).lookups())
                    .orElse(List.of());
            for (int i = 0; i < own.size() && own.size() == theirs.size(); i++) {
                votes.merge(List.of(own.get(i).table(), theirs.get(i).table()), 1, Integer::sum);
            }
        }
        votes.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .forEach(vote -> pair(vote.getKey().get(0), vote.getKey().get(1)));
    }

    /** Evenly spread, and with the last, which is the table's default. */
    private List<Rule> samples(int table) {
        List<Rule> rules = first.table(table).rules();
        int count = Math.min(SAMPLES, rules.size());
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> rules.get(i * rules.size() / count - 1))
                .toList();
    }

    private Optional<Rule> counterpart(Rule rule, int table) {
        for (Rule other : second.table(table).rules()) {
            if (other.priority() == rule.priority() && other.anyOf().equals(rule.anyOf())) {
                return Optional.of(other);
            }
        }
        return Optional.empty();
    }
}
