package flowproof.engine.fib;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.equivalence.Verdicts;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides whether one table of each FIB sends every address to the same next hop. */
final class TableComparison {
    private static final int PROBES = 500;

    private final List<Fib> fibs;
    private final List<Optional<Fib.Table>> sides;
    private final String name;
    private final Targets targets;
    private final Findings<Difference> findings;
    private final Diagrams dd;

    /** One more than the number in {@link #targets}, or 0 for a hop that no route has led to yet. */
    private final List<int[]> targetOfHop;

    private boolean hasTies;

    /** The name is empty if there are no other tables to tell it from. A table that a side lacks has no routes there. */
    TableComparison(
            List<Fib> fibs, List<Optional<Fib.Table>> sides, String name, Targets targets, Diagrams dd, int most) {
        this.fibs = fibs;
        this.sides = sides;
        this.name = name;
        this.targets = targets;
        this.dd = dd;
        findings = new Findings<>(most);
        targetOfHop = fibs.stream().map(fib -> new int[fib.hops().size()]).toList();
    }

    Verdict verdict(Match scope) {
        try {
            for (boolean ipv6 : List.of(false, true)) {
                compare(
                        Fields.get(ipv6 ? "ipv6_dst" : "nw_dst"),
                        sides.stream()
                                .map(table -> table.orElseGet(Fib.Table::empty).of(ipv6))
                                .toList(),
                        scope);
            }
        } catch (LimitExceeded limit) {
            findings.doubt(limit.reason());
        }
        if (hasTies) {
            findings.assume("where both files give a prefix the same several next hops, the same one is used");
        }
        return Verdicts.of(findings);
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
                a == b ? Diagrams.FALSE : dd.ite(within, dd.apply(dd.operator(targets::relate), a, b), Diagrams.FALSE);
        example(relation, Targets.TIED, field)
                .ifPresent(address -> findings.doubt(FlowText.value(field, address)
                        + " has several next hops at one metric, and either may be used: see "
                        + routes(address, tables)));
        example(relation, Targets.UNKNOWN_DEVICE, field)
                .ifPresent(address -> findings.doubt("the gateway for " + FlowText.value(field, address)
                        + " could be on several devices, and one side does not say which: see "
                        + routes(address, tables)));
        example(relation, Targets.OTHER_DEVICE, field)
                .ifPresent(address -> findings.assume(
                        "a gateway is the same router whichever device is named for it; the devices differ, for example, at "
                                + routes(address, tables)));
        int differing = Rewrites.where(dd, relation, value -> value == Targets.DIFFERENT);
        tell(differing, field, tables);
        if (differing == Diagrams.FALSE && literals.length == 0) {
            probe(tables);
        }
    }

    private Optional<BigInteger> example(int relation, int kind, Field field) {
        int set = Rewrites.where(dd, relation, value -> value == kind);
        return set == Diagrams.FALSE ? Optional.empty() : Optional.of(pick(set, field));
    }

    private String routes(BigInteger address, List<RouteTable> tables) {
        return IntStream.range(0, 2)
                .mapToObj(side -> side(side, tables.get(side), address).rules())
                .flatMap(List::stream)
                .map(origin -> origin.place() + " (" + origin.text() + ")")
                .collect(Collectors.joining(" and "));
    }

    private int diagram(int side, RouteTable routes) {
        int[] terminals = new int[targetOfHop.get(side).length];
        return PrefixDiagram.of(dd, routes, route -> {
            int hop = routes.hop(route);
            if (terminals[hop] == 0) {
                terminals[hop] = dd.terminal(target(side, routes, route));
            }
            return terminals[hop];
        });
    }

    /** The cause of a difference is the longer of the two routes that an address takes, unless only the other is new. */
    private void tell(int differing, Field field, List<RouteTable> tables) {
        int rest = differing;
        while (rest != Diagrams.FALSE && !findings.isFull()) {
            BigInteger address = pick(rest, field);
            int[] routes = {tables.get(0).longestMatch(address), tables.get(1).longestMatch(address)};
            if (relation(address, tables) != Targets.DIFFERENT) {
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
                    packet,
                    new Difference(
                            match.toString(),
                            exact,
                            packet,
                            name.isEmpty() ? List.of() : List.of("table " + name + " routes it"),
                            false,
                            side(0, tables.get(0), address),
                            side(1, tables.get(1), address)));
            rest = dd.minus(rest, caused);
        }
        if (rest != Diagrams.FALSE) {
            findings.markIncomplete();
        }
    }

    private int blameOf(int side, int route, List<RouteTable> tables) {
        if (route < 0) {
            return -1;
        }
        RouteTable own = tables.get(side);
        RouteTable other = tables.get(1 - side);
        int twin = other.find(own.address(route), own.length(route));
        boolean isNew = twin < 0
                || targets.relate(target(1 - side, other, twin), target(side, own, route)) == Targets.DIFFERENT;
        return own.length(route) + (isNew ? 2 * own.width() : 0);
    }

    /** Looks up the first and last address of some routes without the diagrams. */
    private void probe(List<RouteTable> tables) {
        for (RouteTable routes : tables) {
            for (int route = 0; route < routes.size(); route += 1 + routes.size() / PROBES) {
                BigInteger first = routes.address(route);
                for (BigInteger address :
                        List.of(first, first.or(Constant.ones(routes.width() - routes.length(route))))) {
                    if (relation(address, tables) == Targets.DIFFERENT) {
                        throw new IllegalStateException(
                                "the proof of equivalence fails for the route at line " + routes.line(route));
                    }
                }
            }
        }
    }

    private int target(int side, RouteTable routes, int route) {
        if (route < 0) {
            return Targets.NO_ROUTE;
        }
        int hop = routes.hop(route);
        int[] known = targetOfHop.get(side);
        if (known[hop] == 0) {
            int target = targets.id(fibs.get(side), sides.get(side).orElseThrow(), hop);
            hasTies |= targets.isTie(target);
            known[hop] = target + 1;
        }
        return known[hop] - 1;
    }

    /** By a plain lookup. */
    private int relation(BigInteger address, List<RouteTable> tables) {
        return targets.relate(
                target(0, tables.get(0), tables.get(0).longestMatch(address)),
                target(1, tables.get(1), tables.get(1).longestMatch(address)));
    }

    private BigInteger pick(int set, Field field) {
        BitSet host = new BitSet();
        host.set(field.width() - 1);
        return Inspection.pick(dd, set, host).stream()
                .mapToObj(bit -> BigInteger.ONE.shiftLeft(field.width() - 1 - bit))
                .reduce(BigInteger.ZERO, BigInteger::or);
    }

    private Difference.Side side(int side, RouteTable routes, BigInteger address) {
        int route = routes.longestMatch(address);
        List<Origin> origin = fibs.get(side).route(routes, route).map(Fib.Route::origin).stream()
                .toList();
        if (origin.isEmpty()) {
            String note = sides.get(side).isPresent()
                    ? "no route"
                    : "the file has no table " + name + "; --table NAME compares one table alone";
            return new Difference.Side(List.of(), List.of(), List.of(), List.of(note));
        }
        String target = targets.text(target(side, routes, route));
        return new Difference.Side(List.of(new Difference.Output(target, List.of())), origin, origin, List.of());
    }
}
