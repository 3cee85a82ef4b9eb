package flowproof.engine.delivery.comparison;

import flowproof.engine.delivery.traffic.BoxCover;
import flowproof.engine.delivery.traffic.Caveats;
import flowproof.engine.delivery.traffic.ServiceProjection;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.summary.Fate;
import flowproof.engine.symbolic.Space;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Examines the packets whose outcomes are not identical on the two sides, has the interpreter confirm an example, and
 * groups the changes by kind and service.
 */
final class ChangeCollector {
    private static final int PROBES = 24;

    private final FirstPacketSiteRules site;
    private final PortPairing ports;
    private final List<ComparedHost> sides;
    private final OutcomeTable outcomes;
    private final Space source;
    private final Space services;
    private final Set<String> assumptions;
    private final Set<String> reasons = new LinkedHashSet<>();
    private final Map<Aspect, List<Finding>> ofSender = new LinkedHashMap<>();
    private final Map<List<Object>, Change> changes = new LinkedHashMap<>();
    private final Random random = new Random(1);
    private boolean hasLoneInvalid;

    /**
     * The packets of one sender that have one set of outcomes on each side.
     *
     * @param exact for each side, the diagram from packets and choices to single outcomes
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Region(WorkingDiagrams working, long port, int set, List<Integer> ranges, int[] exact) {}

    /** What has changed for one receiver. */
    private record Aspect(long receiver, Change.Kind kind, List<String> fields) {}

    /** Packets that differ, and an outcome of each side that shows it. */
    private record Finding(Region region, int set, List<Integer> shown) {}

    ChangeCollector(FirstPacketSiteRules site, List<ComparedHost> sides, OutcomeTable outcomes, List<String> premises) {
        this.site = site;
        ports = site.ports();
        this.sides = sides;
        this.outcomes = outcomes;
        source = sides.get(0).fates().space();
        services = new Space(source.layout(), source.dd().budget());
        assumptions = new LinkedHashSet<>(premises);
    }

    void doubt(String reason) {
        reasons.add(reason);
    }

    FirstPackets.Result result() {
        List<Change> found = changes.values().stream()
                .sorted(Comparator.comparing(
                                (Change change) -> !change.example().isReplayable())
                        .thenComparing(change -> !change.hasUnicast())
                        .thenComparing(Change::kind)
                        .thenComparing(
                                Comparator.comparingInt(Change::pairCount).reversed()))
                .toList();
        assumptions.addAll(site.assumptions());
        return new FirstPackets.Result(
                found,
                List.copyOf(assumptions),
                List.copyOf(reasons),
                List.of(ports.host(0), ports.host(1)),
                site.warnings(reasons.isEmpty()));
    }

    /** Holds a side's diagram to the interpreter, on packets that take random ways through it. */
    void check(int side, int diagram, WorkingDiagrams working) {
        Diagrams dd = working.dd();
        for (int probe = 0; probe < PROBES && diagram != Diagrams.FALSE; probe++) {
            List<Integer> literals = new ArrayList<>();
            int node = diagram;
            while (!dd.isTerminal(node)) {
                boolean isHigh =
                        dd.low(node) == Diagrams.FALSE || (dd.high(node) != Diagrams.FALSE && random.nextBoolean());
                literals.add(Cubes.literal(dd.variable(node), isHigh));
                node = isHigh ? dd.high(node) : dd.low(node);
            }
            int set = dd.and(
                    working.arrivals(),
                    Cubes.single(dd, literals.stream().mapToInt(each -> each).toArray(), Diagrams.TRUE));
            if (set != Diagrams.FALSE
                    && outcomes.frames(dd.value(node)).size()
                            == outcomes.leaves(dd.value(node)).size()) {
                confirm(side, working.pick(set), dd.value(node));
            }
        }
    }

    void examine(Region region) {
        if (region.set() == Diagrams.FALSE || !isInQuestion(region)) {
            return;
        }
        Diagrams dd = region.working().dd();
        int port = region.working().space().set(Slots.IN_PORT.bits(), region.port());
        int rest = dd.and(port, region.set());
        for (int side = 0; side < 2; side++) {
            SortedSet<Integer> others = outcomes.members(region.ranges().get(1 - side));
            for (int outcome : outcomes.members(region.ranges().get(side))) {
                int unmatched = rest;
                for (int other : others) {
                    unmatched = dd.minus(
                            unmatched,
                            site.alike(
                                    outcomes,
                                    side == 0 ? outcome : other,
                                    side == 0 ? other : outcome,
                                    unmatched,
                                    region.working()));
                }
                if (unmatched != Diagrams.FALSE) {
                    int other = others.stream()
                            .filter(each -> !outcomes.members(region.ranges().get(0))
                                            .contains(each)
                                    || !outcomes.members(region.ranges().get(1)).contains(each))
                            .findFirst()
                            .orElse(others.first());
                    note(new Finding(region, unmatched, side == 0 ? List.of(outcome, other) : List.of(other, outcome)));
                    rest = dd.minus(rest, unmatched);
                }
            }
        }
    }

    /** Files what has been found for a sender. */
    void finish(long sender) {
        ofSender.forEach((aspect, findings) -> {
            WorkingDiagrams working = findings.get(0).region().working();
            int all = working.dd().or(findings.stream().mapToInt(Finding::set).toArray());
            int service = Rewrites.copy(
                    working.dd(),
                    Rewrites.exists(
                            working.dd(), all, variable -> !ServiceProjection.isService(source.layout(), variable)),
                    services.dd(),
                    new IntMap());
            boolean isUnicast =
                    working.dd().meet(all, working.space().set(Slots.ETH_DST.bits(Addresses.MULTICAST_BIT, 1), 0));
            List<Object> key = List.of(aspect.kind(), aspect.fields(), service, isUnicast);
            if (!changes.containsKey(key)) {
                example(sender, aspect, findings, all)
                        .ifPresent(example -> changes.put(
                                key,
                                new Change(
                                        aspect.kind(),
                                        aspect.fields(),
                                        BoxCover.services(services, service),
                                        isUnicast,
                                        new LinkedHashMap<>(),
                                        example)));
            }
            Optional.ofNullable(changes.get(key)).ifPresent(change -> change.pairs()
                    .computeIfAbsent(ports.name(sender), unused -> new ArrayList<>())
                    .add(ports.name(aspect.receiver())));
        });
        ofSender.clear();
    }

    /** Notes what the packets take for granted, and whether their frames can be compared. */
    private boolean isInQuestion(Region region) {
        List<List<Fate>> leaves = region.ranges().stream()
                .map(range -> outcomes.members(range).stream()
                        .flatMap(outcome -> outcomes.leaves(outcome).stream())
                        .toList())
                .toList();
        List<Boolean> invalid =
                leaves.stream().map(own -> own.contains(new Fate.Invalid())).toList();
        if (invalid.contains(true)) {
            int valid = invalid.indexOf(false);
            if (valid >= 0 && !hasLoneInvalid && leaves.get(valid).stream().anyMatch(Fate.Delivery.class::isInstance)) {
                hasLoneInvalid = true;
                WorkingDiagrams working = region.working();
                BitSet point = working.pick(
                        working.dd().and(region.set(), working.space().set(Slots.IN_PORT.bits(), region.port())));
                assumptions.add(
                        "it does not matter that one side delivers some packets which the other shows to conntrack, where they are invalid, such as "
                                + ports.host(0).text(source.packetAt(point)));
            }
            return false;
        }
        boolean isCertain = true;
        for (int side = 0; side < 2; side++) {
            Caveats caveats = Caveats.of(leaves.get(side));
            reasons.addAll(caveats.reasons());
            assumptions.addAll(caveats.assumptions());
            assumptions.addAll(Caveats.losses(leaves.get(side)));
            isCertain &= leaves.get(side).stream()
                    .noneMatch(leaf -> leaf instanceof Fate.Doubt doubt && doubt.mayDeliverMore());
        }
        return isCertain;
    }

    private void note(Finding finding) {
        BitSet point = finding.region().working().pick(finding.set());
        Set<Aspect> aspects = aspects(
                point,
                outcomes.at(finding.shown().get(0), source.dd(), point),
                outcomes.at(finding.shown().get(1), source.dd(), point));
        if (aspects.isEmpty()) {
            reasons.add("the sides fill a field from different fields, which are equal in some packets, such as "
                    + ports.host(0).text(source.packetAt(point)));
        }
        aspects.forEach(aspect ->
                ofSender.computeIfAbsent(aspect, unused -> new ArrayList<>()).add(finding));
    }

    private Set<Aspect> aspects(BitSet point, Map<Packet, Integer> before, Map<Packet, Integer> after) {
        List<Map<Packet, Integer>> counted = site.unexcused(source.packetAt(point), before, after);
        return aspects(counted.get(0), counted.get(1));
    }

    private static Set<Aspect> aspects(Map<Packet, Integer> before, Map<Packet, Integer> after) {
        SortedMap<Long, List<List<Packet>>> byPort = new TreeMap<>();
        for (int side = 0; side < 2; side++) {
            for (Packet frame : (side == 0 ? before : after).keySet()) {
                byPort.computeIfAbsent(
                                frame.number(Slots.IN_PORT), port -> List.of(new ArrayList<>(), new ArrayList<>()))
                        .get(side)
                        .add(frame);
            }
        }
        Set<Aspect> aspects = new LinkedHashSet<>();
        byPort.forEach((port, frames) -> {
            if (frames.get(0).isEmpty() || frames.get(1).isEmpty()) {
                aspects.add(new Aspect(
                        port,
                        frames.get(0).isEmpty() ? Change.Kind.NEWLY_DELIVERED : Change.Kind.NO_LONGER_DELIVERED,
                        List.of()));
            } else if (frames.stream()
                    .flatMap(List::stream)
                    .anyMatch(frame -> !Objects.equals(before.get(frame), after.get(frame)))) {
                List<String> fields = Slots.all().stream()
                        .filter(slot -> !valuesOf(slot, frames.get(0)).equals(valuesOf(slot, frames.get(1))))
                        .map(Slot::toString)
                        .toList();
                aspects.add(new Aspect(port, Change.Kind.DELIVERED_OTHERWISE, fields));
            }
        });
        return aspects;
    }

    private static Set<BigInteger> valuesOf(Slot slot, List<Packet> frames) {
        return frames.stream().map(frame -> frame.get(slot)).collect(Collectors.toSet());
    }

    /** The first that can be replayed, or else the first at all. */
    private Optional<Change.Example> example(long sender, Aspect aspect, List<Finding> findings, int all) {
        WorkingDiagrams working = findings.get(0).region().working();
        Diagrams dd = working.dd();
        BitSet plainest = working.pick(all);
        List<Finding> inOrder = new ArrayList<>(findings);
        inOrder.sort(Comparator.comparing(finding -> dd.evaluate(finding.set(), plainest::get) == 0));
        Set<String> spoilt = new LinkedHashSet<>();
        Optional<Change.Example> first = Optional.empty();
        for (Finding finding : inOrder.subList(0, Math.min(inOrder.size(), PROBES))) {
            int set = finding.set();
            for (int side = 0; side < 2; side++) {
                int outcome = finding.shown().get(side);
                int own = WorkingDiagrams.forPort(
                        working.space(), finding.region().exact()[side], sender);
                set = dd.and(set, Rewrites.where(dd, own, value -> outcomes.from(sender, value) == outcome));
            }
            BitSet point = working.pick(set);
            List<Witness> both = IntStream.range(0, 2)
                    .mapToObj(side -> confirm(side, point, finding.shown().get(side)))
                    .toList();
            List<String> doubts = both.stream()
                    .flatMap(witness -> Caveats.in(witness.trace()).stream())
                    .toList();
            spoilt.addAll(doubts);
            if (doubts.isEmpty()
                    && !aspects(
                                    point,
                                    sides.get(0).frames(both.get(0)),
                                    sides.get(1).frames(both.get(1)))
                            .isEmpty()) {
                Change.Example example = new Change.Example(
                        ports.name(sender),
                        ports.name(aspect.receiver()),
                        BoxCover.cover(working, WorkingDiagrams.forPort(working.space(), all, sender)),
                        both.get(0),
                        both.get(1));
                if (example.isReplayable()) {
                    return Optional.of(example);
                }
                first = first.or(() -> Optional.of(example));
            }
        }
        if (first.isEmpty()) {
            reasons.addAll(
                    spoilt.isEmpty()
                            ? List.of("the interpreter did not confirm a change from " + ports.name(sender))
                            : spoilt);
        }
        return first;
    }

    private Witness confirm(int side, BitSet point, int outcome) {
        Packet packet = source.packetAt(point);
        Witness witness = sides.get(side).run(packet, point);
        if (!sides.get(side)
                .frames(witness)
                .equals(outcomes.at(outcomes.from(packet.number(Slots.IN_PORT), outcome), source.dd(), point))) {
            reasons.add("the interpreter and the diagrams disagree on "
                    + ports.host(side).text(witness.packet()) + " in "
                    + ports.host(side).name());
        }
        return witness;
    }
}
