package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.symbolic.Space;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds an arriving packet that goes a way, or proves that none does. It goes backward from the way's end, first with a
 * few fields, and is refined to all of them only if that proves nothing.
 */
public final class PathSearch {
    private static final int SCOUTS = 3;
    private static final int ROUNDS = 3;

    private final ProductGraph graph;
    private final Map<List<Object>, PreImages> images = new HashMap<>();

    /** Keep one for all questions on a graph, since it remembers the projection of each edge. */
    public PathSearch(ProductGraph graph) {
        this.graph = graph;
    }

    /** Whether some packet may go the way, for all that a precision can tell. */
    public boolean mayFind(List<PathSegment> legs, Precision precision) {
        return (precision == Precision.COARSE || mayFind(legs, Precision.COARSE))
                && new BackwardFixpoint(graph, images(precision, Diagrams.TRUE), legs)
                        .reaches(graph.product.traffic().all());
    }

    /** As ordinary a packet as there is, and none that is listed. */
    public Optional<PathWitness> find(List<PathSegment> legs, Precision precision, Collection<Packet> excluded) {
        return courses(legs, precision, others(excluded))
                .findFirst()
                .map(course -> course.witness(graph.product.traffic()));
    }

    /**
     * Takes a few packets to some departures and follows them until the sides differ, if they can in frames. This is far
     * cheaper than a search from all differences, and usually enough. Returns whether a witness has been confirmed.
     */
    public boolean scout(
            List<Edge> departures, Precision precision, Collection<Packet> excluded, Predicate<PathWitness> confirms) {
        Predicate<SymbolicPath> isConfirmed = course -> confirms.test(course.witness(graph.product.traffic()));
        Space space = graph.product.space();
        int allowed = others(excluded);
        IntList ports = new IntList();
        Set<Edge> ending = departures.stream()
                .filter(edge -> edge.to == null && edge.end() != Edge.End.FRAMES_DIFFER)
                .collect(Collectors.toSet());
        Set<Edge> used = new HashSet<>(ending);
        List<SymbolicPath> withoutFrames = new ArrayList<>();
        PathSegment inStep = new PathSegment(edge -> edge.from.isInStep, departures);
        PathSegment leg = mayFind(List.of(inStep), Precision.COARSE) ? inStep : PathSegment.to(departures);
        PathSegment direct = new PathSegment(
                leg.passable().and(edge -> !edge.isDetour() || graph.states == SwitchStates.ANY), departures);
        for (int round = 0; round < ROUNDS; round += ports.size() == 0 ? 2 : 1) {
            // The second round takes other ingress ports, and the third other departures and detours.
            int senders = round == 1 ? space.dd().not(space.dd().or(ports.toArray())) : Diagrams.TRUE;
            Iterator<SymbolicPath> courses = courses(
                            List.of(round == 2 ? leg.without(used) : direct.without(ending)),
                            precision,
                            space.dd().and(allowed, senders))
                    .iterator();
            for (int scouts = 0; scouts < SCOUTS && courses.hasNext(); scouts++) {
                SymbolicPath course = courses.next();
                used.add(course.lastEdge());
                ports.add(space.set(
                        Slots.IN_PORT.bits(),
                        course.witness(graph.product.traffic()).packet().number(Slots.IN_PORT)));
                graph.follow(List.of(course.lastEdge()));
                ForwardSearch scouting = new ForwardSearch(graph);
                if (scouting.after(course, course.lastEdge())
                        .filter(isConfirmed)
                        .isPresent()) {
                    return true;
                }
                scouting.withoutFrames().ifPresent(withoutFrames::add);
            }
        }
        PathSegment atOnce = new PathSegment(
                leg.passable(),
                departures.stream()
                        .filter(edge -> edge.end() == Edge.End.OTHERS_DIFFER)
                        .toList());
        return withoutFrames.stream().anyMatch(isConfirmed)
                || courses(List.of(atOnce), precision, allowed).limit(SCOUTS).anyMatch(isConfirmed);
    }

    /** One for each kind of traffic that can go the way, each found when it is asked for. */
    private Stream<SymbolicPath> courses(List<PathSegment> legs, Precision precision, int allowed) {
        if (!mayFind(legs, Precision.COARSE)) {
            return Stream.empty();
        }
        Space space = graph.product.space();

        Map<Integer, BackwardFixpoint> byKind = new HashMap<>();
        return graph.product.traffic().tiers().stream()
                .map(tier -> {
                    PreImages exact = images(precision, tier.kind());
                    BackwardFixpoint backward =
                            byKind.computeIfAbsent(tier.kind(), kind -> new BackwardFixpoint(graph, exact, legs));
                    int arrivals = space.dd()
                            .and(
                                    exact.keepsKind() || tier.kind() == Diagrams.TRUE
                                            ? tier.arriving()
                                            : graph.product.traffic().plain(),
                                    allowed);
                    return backward.reaches(arrivals)
                            ? Optional.of(new PathExtraction(backward, legs)
                                    .from(new SymbolicPath(graph, exact, arrivals), 0))
                            : Optional.<SymbolicPath>empty();
                })
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow);
    }

    private int others(Collection<Packet> packets) {
        Space space = graph.product.space();
        return space.dd()
                .not(space.dd().or(packets.stream().mapToInt(space::only).toArray()));
    }

    private PreImages images(Precision precision, int kind) {
        return images.computeIfAbsent(List.of(precision, kind), key -> new PreImages(graph, precision, kind));
    }
}
