package flowproof.engine.product.alignment;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Partition;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.state.FixedBits;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.Substitution;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Splits a set of states by the rule that a lookup finds, on one side or on both.
 *
 * <p>Where both sides run the same rules, a case's set is over-approximated on the coarse bits, and its exact
 * {@link Detail} is built only if a search needs it. Where the tables differ, the sets are exact.
 */
public final class LookupCases {
    private static final int MOST_PARTS = 8;

    private final StateVariables variables;
    private final Diagrams dd;
    private final List<TableDiagrams> tables;
    private final TableCorrespondence correspondence;

    private final boolean tiesGoAlike;
    private final Predicate<Slot> isCoarse;
    private final Map<Match, Integer> roughSets = new HashMap<>();
    private final Map<List<DatapathSlice>, ChangedRegion> regions = new HashMap<>();

    private final Set<List<List<Rule>>> sharedTies = new LinkedHashSet<>();

    /** The rule that each side runs for some states; none for a miss, or for a side that looks nothing up. */
    public record Case(
            Optional<Rule> first, Optional<Rule> second, int set, EdgeLabel label, Optional<Detail> detail) {}

    /** The cases in which two sides that see the same packet run matched rules, and the states that are in none. */
    public record Split(List<Case> alike, int others) {}

    /** The exact states of a case whose set is rough. */
    public interface Detail {
        int set(boolean withTies, FixedBits fixed);
    }

    /** A slice, and how the bits that it matches on depend on a node's state. */
    public record Query(int table, DatapathSlice slice, Substitution view) {}

    /** Where ties do not go alike, each side takes its own winner even among the same rules. */
    public LookupCases(
            StateVariables variables,
            List<TableDiagrams> tables,
            TableCorrespondence correspondence,
            Predicate<Slot> isCoarse,
            boolean tiesGoAlike) {
        this.variables = variables;
        this.tables = tables;
        this.correspondence = correspondence;
        this.isCoarse = isCoarse;
        this.tiesGoAlike = tiesGoAlike;
        dd = variables.dd();
    }

    /** The ties that both sides have, and that were taken to have one winner. */
    public Set<List<List<Rule>>> sharedTies() {
        return sharedTies;
    }

    public List<Case> alone(int side, Query query, int set) {
        return approximately(
                query,
                set,
                EdgeLabel.PLAIN.uneven(),
                rule -> side == StateVariables.FIRST
                        ? List.of(rule, Optional.empty())
                        : List.of(Optional.empty(), rule));
    }

    public Split together(Query a, Query b, int set) {
        if (!a.view().equals(b.view())) {
            return new Split(List.of(), set);
        }
        RulePairing pairing = correspondence.pairing(a.table(), b.table());
        int inside = dd.and(set, seen(region(a, b).set(), a));
        List<Case> cases = approximately(
                a, dd.minus(set, inside), EdgeLabel.PLAIN, rule -> List.of(rule, rule.flatMap(pairing::counterpart)));
        cases.removeIf(each -> each.first().isPresent() && each.second().isEmpty());
        return new Split(cases, inside);
    }

    /** For the states that {@link #together} leaves over. Each unmatched rule is a case of its own. */
    public List<Case> exactly(Query a, Query b, int set) {
        // Each combination of flags needs few of the rules, and all together need the product of their diagrams.
        List<Case> cases = new ArrayList<>();
        int rest = set;
        for (int parts = 1; rest != Diagrams.FALSE; parts++) {
            int part = parts == MOST_PARTS ? rest : dd.and(rest, someFlags(rest, a, b));
            cases.addAll(ofOneKind(a, b, part));
            rest = dd.minus(rest, part);
        }
        return merged(cases);
    }

    /** The values that the first state of a set has in the Ethernet type and in the flags of registers. */
    private int someFlags(int set, Query a, Query b) {
        IntList literals = new IntList();
        for (int node = set; !dd.isTerminal(node); ) {
            int variable = dd.variable(node);
            Slot slot = variables.layout().slotOf(variable);
            boolean isHigh = dd.low(node) == Diagrams.FALSE;
            boolean isMatched = Stream.of(a, b).anyMatch(query -> query.slice()
                    .masks()
                    .getOrDefault(slot, BigInteger.ZERO)
                    .testBit(variables.layout().bitOf(variable)));
            if (isMatched
                    && (slot.equals(Slots.ETH_TYPE) || (variables.isFlags(slot) && Slots.REGISTERS.contains(slot)))) {
                literals.add(Cubes.literal(variable, isHigh));
            }
            node = isHigh ? dd.high(node) : dd.low(node);
        }
        return Cubes.single(dd, literals.toArray(), Diagrams.TRUE);
    }

    private List<Case> ofOneKind(Query wholeA, Query wholeB, int set) {
        RulePairing pairing = correspondence.pairing(wholeA.table(), wholeB.table());
        boolean isInside = wholeA.view().equals(wholeB.view());
        FixedBits fixed = variables.supportOf(set);
        DatapathSlice a = narrowed(
                isInside ? new Query(wholeA.table(), region(wholeA, wholeB).first(), wholeA.view()) : wholeA,
                fixed,
                lowestWinning(wholeA, set));
        DatapathSlice b = narrowed(
                isInside ? new Query(wholeB.table(), region(wholeA, wholeB).second(), wholeB.view()) : wholeB,
                fixed,
                lowestWinning(wholeB, set));
        DatapathSlice.Classes first = a.classes(pairing::isUnmatched);
        DatapathSlice.Classes second = b.classes(pairing::isUnmatched);
        int inFirst = seen(first.diagram(), wholeA);
        int inSecond = seen(second.diagram(), wholeB);

        List<Case> cases = new ArrayList<>();
        split(inFirst, set).forEach((x, wide) -> (inFirst == inSecond ? Map.of(x, wide) : split(inSecond, wide))
                .forEach((y, part) -> cases.addAll(
                        pair(first.rules().get(x - 1), second.rules().get(y - 1), pairing, part))));
        return cases;
    }

    private int lowestWinning(Query query, int set) {
        return query.slice().lowestWinning(taken -> !dd.meet(set, dd.not(seen(taken, query))));
    }

    private ChangedRegion region(Query a, Query b) {
        return regions.computeIfAbsent(
                List.of(a.slice(), b.slice()),
                slices -> new ChangedRegion(
                        a.slice(), b.slice(), correspondence.pairing(a.table(), b.table()), variables.space()));
    }

    /** The part of a query's slice that is needed where some bits are as known. */
    private DatapathSlice narrowed(Query query, FixedBits fixed, int lowest) {
        List<Match.Term> terms = new ArrayList<>();
        query.slice().masks().forEach((slot, matched) -> {
            Word word = query.view().valueOf(variables, slot);
            BitSet value = new BitSet();
            BitSet mask = new BitSet();
            for (int bit = 0; bit < matched.bitLength(); bit++) {
                int set = word.bit(bit);
                int found = dd.isVariable(set) ? fixed.valueOf(dd.variable(set)) : set;
                mask.set(bit, FixedBits.isValue(found) && matched.testBit(bit));
                value.set(bit, found == Diagrams.TRUE && matched.testBit(bit));
            }
            if (!mask.isEmpty()) {
                terms.add(new Match.Term(slot, number(value), number(mask)));
            }
        });
        return query.slice().within(new Match(terms), lowest);
    }

    private static BigInteger number(BitSet bits) {
        byte[] little = bits.toByteArray();
        byte[] big = new byte[little.length];
        for (int i = 0; i < big.length; i++) {
            big[i] = little[big.length - 1 - i];
        }
        return new BigInteger(1, big);
    }

    private List<Case> approximately(
            Query query, int set, EdgeLabel label, Function<Optional<Rule>, List<Optional<Rule>>> sides) {
        List<Case> cases = new ArrayList<>();
        for (DatapathSlice.Branch branch :
                query.slice().branches(isCoarse, match -> roughSets.computeIfAbsent(match, variables.space()::set))) {
            int part = dd.and(set, seen(branch.rough(), query));
            if (part != Diagrams.FALSE) {
                List<Optional<Rule>> rules = sides.apply(branch.rule());
                Detail detail =
                        (withTies, bits) -> seen(narrowed(query, bits, 0).exact(branch, withTies), query);
                cases.add(new Case(rules.get(0), rules.get(1), part, label, Optional.of(detail)));
            }
        }
        return cases;
    }

    private List<Case> pair(List<Rule> a, List<Rule> b, RulePairing pairing, int set) {
        List<Rule> tie = !ActionEquality.allSame(b) ? b : !ActionEquality.allSame(a) ? a : List.of();
        List<Case> cases = new ArrayList<>();
        Optional<List<Rule>> same = (tie.isEmpty() || !tiesGoAlike)
                ? Optional.empty()
                : pairing.matchedAmong(a, b).or(() -> tables.get(StateVariables.FIRST)
                        .withSameMatches(a, tables.get(StateVariables.SECOND), b));
        if (same.isPresent()) {
            sharedTies.add(List.of(a, b));
            for (int i = 0; i < a.size(); i++) {
                cases.add(pair(Optional.of(a.get(i)), Optional.of(same.get().get(i)), tie, set));
            }
        } else {
            DatapathSlice.winners(a)
                    .forEach(x -> DatapathSlice.winners(b).forEach(y -> cases.add(pair(x, y, tie, set))));
        }
        return cases;
    }

    private Case pair(Optional<Rule> a, Optional<Rule> b, List<Rule> tie, int set) {
        boolean areAlike = (a.isPresent() && b.isPresent())
                ? correspondence.areSame(a.get().op(), b.get().op())
                : (a.isEmpty() && b.isEmpty());
        return new Case(
                a,
                b,
                set,
                new EdgeLabel(a.stream().toList(), b.stream().toList(), !areAlike, tie, false),
                Optional.empty());
    }

    /** One case for all that run the same operations, unless the sides differ. */
    private List<Case> merged(List<Case> cases) {
        Map<Op, Integer> ids = new IdentityHashMap<>();
        Function<Optional<Rule>, Integer> id =
                rule -> rule.map(found -> ids.computeIfAbsent(found.op(), op -> ids.size()))
                        .orElse(-1);
        Map<Object, List<Case>> alike = new LinkedHashMap<>();
        for (Case each : cases) {
            Object key = each.label().actionsDiffer()
                    ? each.label()
                    : List.of(
                            id.apply(each.first()),
                            id.apply(each.second()),
                            each.label().isTied());
            alike.computeIfAbsent(key, unused -> new ArrayList<>()).add(each);
        }
        return alike.values().stream()
                .map(all -> new Case(
                        all.get(0).first(),
                        all.get(0).second(),
                        dd.or(all.stream().mapToInt(Case::set).toArray()),
                        all.get(0).label(),
                        Optional.empty()))
                .toList();
    }

    private Map<Integer, Integer> split(int diagram, int set) {
        return Partition.of(dd, dd.ite(set, diagram, Diagrams.FALSE));
    }

    private int seen(int diagram, Query query) {
        return query.view().preImage(variables, diagram);
    }
}
