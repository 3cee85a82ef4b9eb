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
 * Finds an arriving packet that takes a route through a product graph, or proves that none does.
 *
 * <p>It takes pre-images from the route's end, first on the coarse bits alone. That abstraction over-approximates, so
 * an empty set at the start is a proof. Otherwise it is refined to all bits.
 */
public final class PathSearch {
    private static final int PATHS_PER_ROUND = 3;
    private static final int ROUNDS = 3;

    private final ProductGraph graph;
    private final Map<List<Object>, PreImages> preImages = new HashMap<>();

    /** Keep one for all questions on a graph, since it remembers the projection of each edge. */
    public PathSearch(ProductGraph graph) {
        this.graph = graph;
    }

    /** False is a proof that no packet takes the route. True may be due to the precision. */
    public boolean mayExist(List<PathSegment> segments, Precision precision) {
        return (precision == Precision.COARSE || mayExist(segments, Precision.COARSE))
                && new BackwardFixpoint(graph, preImages(precision, Diagrams.TRUE), segments)
                        .reaches(graph.product().initial().all());
    }

    /** As ordinary a packet as takes the route, other than the excluded ones. */
    public Optional<PathWitness> find(List<PathSegment> segments, Precision precision, Collection<Packet> excluded) {
        return paths(segments, precision, others(excluded))
                .findFirst()
                .map(path -> path.witness(graph.product().initial()));
    }

    /**
     * Takes a few packets to some divergences and follows them until the sides differ, if they can in frames. This is far
     * cheaper than a search from all differences, and usually enough. Returns whether a witness has been confirmed.
     */
    public boolean sampleForward(
            List<Edge> divergences, Precision precision, Collection<Packet> excluded, Predicate<PathWitness> confirms) {
        Predicate<SymbolicPath> isConfirmed =
                path -> confirms.test(path.witness(graph.product().initial()));
        Space space = graph.product().space();
        int allowed = others(excluded);
        IntList ports = new IntList();
        Set<Edge> ending = divergences.stream()
                .filter(edge -> edge.to() == null && edge.end() != Edge.End.FRAMES_DIFFER)
                .collect(Collectors.toSet());
        Set<Edge> used = new HashSet<>(ending);
        List<SymbolicPath> withoutFrames = new ArrayList<>();
        PathSegment inLockstep = new PathSegment(edge -> edge.from().isInLockstep(), divergences);
        PathSegment segment =
                mayExist(List.of(inLockstep), Precision.COARSE) ? inLockstep : PathSegment.to(divergences);
        PathSegment direct = new PathSegment(
                segment.passable().and(edge -> !edge.isDetour() || graph.states() == SwitchStates.ANY), divergences);
        for (int round = 0; round < ROUNDS; round += ports.size() == 0 ? 2 : 1) {
            // The second round takes other ingress ports, and the third other divergences and detours.
            int senders = round == 1 ? space.dd().not(space.dd().or(ports.toArray())) : Diagrams.TRUE;
            Iterator<SymbolicPath> paths = paths(
                            List.of(round == 2 ? segment.without(used) : direct.without(ending)),
                            precision,
                            space.dd().and(allowed, senders))
                    .iterator();
            for (int tried = 0; tried < PATHS_PER_ROUND && paths.hasNext(); tried++) {
                SymbolicPath path = paths.next();
                used.add(path.lastEdge());
                ports.add(space.set(
                        Slots.IN_PORT.bits(),
                        path.witness(graph.product().initial()).packet().number(Slots.IN_PORT)));
                graph.follow(List.of(path.lastEdge()));
                ForwardSearch forward = new ForwardSearch(graph);
                if (forward.after(path, path.lastEdge()).filter(isConfirmed).isPresent()) {
                    return true;
                }
                forward.withoutFrames().ifPresent(withoutFrames::add);
            }
        }
        PathSegment atOnce = new PathSegment(
                segment.passable(),
                divergences.stream()
                        .filter(edge -> edge.end() == Edge.End.OTHERS_DIFFER)
                        .toList());
        return withoutFrames.stream().anyMatch(isConfirmed)
                || paths(List.of(atOnce), precision, allowed)
                        .limit(PATHS_PER_ROUND)
                        .anyMatch(isConfirmed);
    }

    /** One path for each tier of traffic that can take the route, each found when it is asked for. */
    private Stream<SymbolicPath> paths(List<PathSegment> segments, Precision precision, int allowed) {
        if (!mayExist(segments, Precision.COARSE)) {
            return Stream.empty();
        }
        Space space = graph.product().space();

        Map<Integer, BackwardFixpoint> byKind = new HashMap<>();
        return graph.product().initial().tiers().stream()
                .map(tier -> {
                    PreImages exact = preImages(precision, tier.kind());
                    BackwardFixpoint fixpoint =
                            byKind.computeIfAbsent(tier.kind(), kind -> new BackwardFixpoint(graph, exact, segments));
                    int arrivals = space.dd()
                            .and(
                                    exact.keepsKind() || tier.kind() == Diagrams.TRUE
                                            ? tier.arriving()
                                            : graph.product().initial().plain(),
                                    allowed);
                    return fixpoint.reaches(arrivals)
                            ? Optional.of(new PathExtraction(fixpoint, segments)
                                    .from(new SymbolicPath(graph, exact, arrivals), 0))
                            : Optional.<SymbolicPath>empty();
                })
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow);
    }

    private int others(Collection<Packet> packets) {
        Space space = graph.product().space();
        return space.dd()
                .not(space.dd().or(packets.stream().mapToInt(space::only).toArray()));
    }

    private PreImages preImages(Precision precision, int kind) {
        return preImages.computeIfAbsent(List.of(precision, kind), key -> new PreImages(graph, precision, kind));
    }
}
