package flowproof.engine.fib;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Findings;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides whether two FIBs send every address to the same next hop. */
public final class FibEquivalence {
    private static final int PROBES = 500;
    private static final int SAME = 0;
    private static final int DIFFERENT = 1;
    private static final int TIED = 2;

    private final List<Fib> fibs;
    private final Findings findings;
    private final Diagrams dd;
    private final Interner<SortedSet<String>> targets = new Interner<>();
    private final List<int[]> targetOfHop = new ArrayList<>();

    private FibEquivalence(Fib a, Fib b, Equivalence.Options options) {
        fibs = List.of(a, b);
        findings = new Findings(options.mostDifferences());
        dd = new Diagrams(options.budget());
        targets.id(new TreeSet<>(Set.of(Fib.UNREACHABLE)));
        for (Fib fib : fibs) {
            targetOfHop.add(
                    fib.hops().stream().mapToInt(hop -> targets.id(hop.anyOf())).toArray());
        }
    }

    /** Of the scope, only the Ethernet type and the destination address have a meaning here. */
    public static Verdict compare(Fib a, Fib b, Equivalence.Options options) {
        FibEquivalence comparison = new FibEquivalence(a, b, options);
        comparison.findings.assumeScope(options.scope());
        try {
            comparison.compare(Fields.get("nw_dst"), List.of(a.ipv4(), b.ipv4()), options.scope());
            comparison.compare(Fields.get("ipv6_dst"), List.of(a.ipv6(), b.ipv6()), options.scope());
        } catch (LimitExceeded limit) {
            comparison.findings.doubt(limit.reason());
        }
        return comparison.findings.verdict();
    }

    private void compare(Field field, List<RouteTable> tables, Match scope) {
        if (!scope.overlaps(field.prerequisite().anyOf().get(0))) {
            return;
        }
        int[] literals = IntStream.range(0, field.width())
                .filter(i -> scope.mask(field.bits()).testBit(field.width() - 1 - i))
                .map(i -> Cubes.literal(i, scope.value(field.bits()).testBit(field.width() - 1 - i)))
                .toArray();
        int within = Cubes.single(dd, literals, Diagrams.TRUE);
        int a = diagram(0, tables.get(0));
        int b = diagram(1, tables.get(1));
        int relation =
                a == b ? Diagrams.FALSE : dd.ite(within, dd.apply(dd.operator(this::relate), a, b), Diagrams.FALSE);
        if (IntStream.range(0, targets.size())
                .anyMatch(target -> targets.value(target).size() > 1)) {
            findings.assume("where both files give a prefix the same several next hops, the same one is used");
        }
        int tied = Rewrites.where(dd, relation, value -> value == TIED);
        if (tied != Diagrams.FALSE) {
            BigInteger address = pick(tied, field);
            findings.doubt(FlowText.value(field, address)
                    + " has several next hops at one metric, and either may be used: see "
                    + IntStream.range(0, 2)
                            .mapToObj(side ->
                                    side(side, tables.get(side), field, address).rules())
                            .flatMap(List::stream)
                            .map(Origin::place)
                            .collect(Collectors.joining(" and ")));
        }
        tell(Rewrites.where(dd, relation, value -> value == DIFFERENT), field, tables);
        if (relation == Diagrams.FALSE && literals.length == 0) {
            probe(tables);
        }
    }

    private int diagram(int side, RouteTable routes) {
        int[] terminals = Arrays.stream(targetOfHop.get(side)).map(dd::terminal).toArray();
        return PrefixDiagram.of(dd, routes, route -> terminals[routes.hop(route)]);
    }

    private int relate(int a, int b) {
        return a == b ? SAME : Collections.disjoint(targets.value(a), targets.value(b)) ? DIFFERENT : TIED;
    }

    /** The cause of a difference is the longer of the two routes that an address takes, unless only the other is new. */
    private void tell(int differing, Field field, List<RouteTable> tables) {
        int rest = differing;
        while (rest != Diagrams.FALSE && !findings.isFull()) {
            BigInteger address = pick(rest, field);
            int[] routes = {tables.get(0).longestMatch(address), tables.get(1).longestMatch(address)};
            if (target(0, tables.get(0), routes[0]) == target(1, tables.get(1), routes[1])) {
                throw new IllegalStateException(
                        "the diagrams and a plain lookup disagree on " + FlowText.value(field, address));
            }
            int side = blameOf(0, routes[0], tables) >= blameOf(1, routes[1], tables) ? 0 : 1;
            int caused = dd.and(rest, PrefixDiagram.taking(dd, tables.get(side), routes[side]));
            Match family = field.prerequisite().anyOf().get(0);
            Match match = family;
            SortedMap<Integer, Boolean> forced = Inspection.forcedBits(dd, caused);
            for (int bit = 0; forced.containsKey(bit); bit++) {
                match = match.with(
                        field.bits().sub(field.width() - 1 - bit, 1), forced.getOrDefault(bit, false) ? 1 : 0);
            }
            boolean exact = Inspection.support(dd, caused).cardinality()
                    == match.mask(field.bits()).bitCount();
            String packet = family.with(field.bits(), address, Constant.ones(field.width()))
                    .toString();
            findings.add(
                    List.of(field, side, routes[side]),
                    new Difference(
                            match.toString(),
                            exact,
                            packet,
                            List.of(),
                            false,
                            side(0, tables.get(0), field, address),
                            side(1, tables.get(1), field, address)));
            rest = dd.minus(rest, caused);
        }
        if (rest != Diagrams.FALSE) {
            findings.leaveOutDifferences();
        }
    }

    private int blameOf(int side, int route, List<RouteTable> tables) {
        if (route < 0) {
            return -1;
        }
        RouteTable own = tables.get(side);
        RouteTable other = tables.get(1 - side);
        int twin = other.find(own.address(route), own.length(route));
        boolean isNew = twin < 0 || target(1 - side, other, twin) != target(side, own, route);
        return own.length(route) + (isNew ? 2 * own.width() : 0);
    }

    /** Looks up the first and last address of some routes without the diagrams. */
    private void probe(List<RouteTable> tables) {
        for (RouteTable routes : tables) {
            for (int route = 0; route < routes.size(); route += 1 + routes.size() / PROBES) {
                BigInteger first = routes.address(route);
                for (BigInteger address :
                        List.of(first, first.or(Constant.ones(routes.width() - routes.length(route))))) {
                    if (target(0, tables.get(0), tables.get(0).longestMatch(address))
                            != target(1, tables.get(1), tables.get(1).longestMatch(address))) {
                        throw new IllegalStateException(
                                "the proof of equivalence fails for the route at line " + routes.line(route));
                    }
                }
            }
        }
    }

    private int target(int side, RouteTable routes, int route) {
        return route < 0 ? 0 : targetOfHop.get(side)[routes.hop(route)];
    }

    private BigInteger pick(int set, Field field) {
        BitSet host = new BitSet();
        host.set(field.width() - 1);
        return Inspection.pick(dd, set, host).stream()
                .mapToObj(bit -> BigInteger.ONE.shiftLeft(field.width() - 1 - bit))
                .reduce(BigInteger.ZERO, BigInteger::or);
    }

    private Difference.Side side(int side, RouteTable routes, Field field, BigInteger address) {
        int route = routes.longestMatch(address);
        if (route < 0) {
            return new Difference.Side(List.of(), List.of(), List.of(), List.of("no route"));
        }
        String target = String.join(" or ", targets.value(target(side, routes, route)));
        String prefix = FlowText.value(field, routes.address(route)) + "/" + routes.length(route);
        List<Origin> origin = List.of(new Origin(fibs.get(side).name(), routes.line(route), prefix + " " + target));
        return new Difference.Side(List.of(new Difference.Output(target, List.of())), origin, origin, List.of());
    }
}
