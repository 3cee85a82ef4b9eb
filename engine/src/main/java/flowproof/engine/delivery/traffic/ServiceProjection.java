package flowproof.engine.delivery.traffic;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.Word;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the services with which a sender gets to each receiver, without a set of packets for each pair. Its packets are followed
 * down the graph only until they come to a part that an earlier sender has met. That part has one diagram from packets to sets of
 * receivers, and a relational product with it leaves just the services.
 */
public final class ServiceProjection {
    /** Beyond so many nodes, starting again costs less than keeping them. */
    private static final int MOST_NODES = 14_000_000;

    private final Fates fates;
    private final List<OutsidePort> receivers;
    private final Match traffic;
    /** Holds the sets of services, which outlive the diagrams that they come from. */
    private final Space kept;

    private final Predicate<Fate> isRelevant;
    private final Map<Word, Integer> places = new HashMap<>();
    /** These have the places after the receivers'. */
    private final Interner<Fate> doubts = new Interner<>();

    private final Interner<BitSet> placeSets = new Interner<>();
    private final Set<Fate> met = Collections.newSetFromMap(new IdentityHashMap<>());
    private Round round;

    /**
     * What one sender's packets come to.
     *
     * @param services for each receiver a set in the kept space, which means nothing for the sender itself
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Row(int[] services, Caveats caveats) {}

    /** The diagrams of some senders. */
    private final class Round {
        private final WorkingDiagrams working = new WorkingDiagrams(fates);
        private final Diagrams dd = working.dd();
        private final Diagrams.Operator union = dd.semilattice(ServiceProjection.this::union);
        private final Diagrams.Projection toServices =
                dd.projection(variable -> isService(kept.layout(), variable), union);
        private final FateFold fold = new FateFold(
                dd, isRelevant, arm -> working.copy(arm.guard()), this::leaf, (a, b) -> dd.apply(union, a, b));
        private final IntMap copies = new IntMap();

        private int leaf(Fate leaf) {
            if (!(leaf instanceof Fate.Delivery delivery)) {
                return only(receivers.size() + doubts.id(leaf));
            } else if (delivery.port().isConstant()) {
                return only(requireNonNull(places.get(delivery.port())));
            }
            Word port = working.copy(delivery.port());
            return Diagrams.reduce(
                    IntStream.range(0, receivers.size())
                            .map(place -> dd.ite(
                                    port.equalTo(dd, Fates.word(receivers.get(place))), only(place), Diagrams.FALSE))
                            .toArray(),
                    dd::orElse);
        }

        private int only(int place) {
            BitSet set = new BitSet();
            set.set(place);
            return dd.terminal(placeSets.id(set));
        }

        private Row row(OutsidePort port) {
            SenderTraffic sender = new SenderTraffic(fates, working, port, traffic);
            IntList parts = new IntList();
            sender.propagate(sender.scope(), isRelevant, met::add)
                    .forEach((fate, packets) -> parts.add(dd.project(
                            toServices,
                            packets,
                            WorkingDiagrams.forPort(working.space(), fold.of(fate), port.number()))));
            int[] services = new int[receivers.size()];
            Set<Fate> doubtful = new LinkedHashSet<>();
            Partition.of(dd, Diagrams.reduce(parts.toArray(), (a, b) -> dd.apply(union, a, b)))
                    .forEach((value, set) -> {
                        int copy = Rewrites.copy(dd, set, kept.dd(), copies);
                        placeSets.value(value).stream().forEach(place -> {
                            if (place < services.length) {
                                services[place] = kept.dd().or(services[place], copy);
                            } else {
                                doubtful.add(doubts.value(place - services.length));
                            }
                        });
                    });
            return new Row(services, Caveats.of(doubtful));
        }
    }

    public ServiceProjection(Fates fates, List<OutsidePort> receivers, Match traffic, Space kept) {
        this.fates = fates;
        this.receivers = receivers;
        this.traffic = traffic;
        this.kept = kept;
        isRelevant = fates.mayReach(receivers).or(fates::hasDoubt);
        placeSets.id(new BitSet());
        receivers.forEach(port -> places.put(Fates.word(port), places.size()));
        round = new Round();
    }

    public Row of(OutsidePort sender) {
        if (round.dd.nodeCount() > MOST_NODES) {
            round = new Round();
        }
        return round.row(sender);
    }

    public static boolean isService(VariableLayout layout, int variable) {
        return variable < layout.variableCount() && EndpointSlots.SERVICE.contains(layout.slotOf(variable));
    }

    private int union(int a, int b) {
        BitSet both = (BitSet) placeSets.value(a).clone();
        both.or(placeSets.value(b));
        return placeSets.id(both);
    }
}
