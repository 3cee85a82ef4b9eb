package flowproof.engine.delivery;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.summary.Ends;
import flowproof.engine.summary.Fate;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds, for each sender, the services with which it gets to each receiver, without a set of packets for each pair. */
final class Services {
    /** Beyond so many nodes, starting again costs less than keeping them. */
    private static final int MOST_NODES = 6_000_000;

    private final Fates fates;

    private final List<OutsidePort> receivers;
    private final Match traffic;
    /** Holds the sets of services, which outlive the diagrams that they come from. */
    private final Space kept;

    private final Map<Word, Integer> places = new HashMap<>();
    /** The numbers that their bridges give the ports, where no other bridge gives the same. */
    private final Map<Word, Long> ownNumbers = new HashMap<>();

    private final Interner<BitSet> portSets = new Interner<>();
    private @Nullable Round round;

    /** Diagrams from packets to sets of receivers. */
    private final class Round {
        private final Scratch scratch = new Scratch(fates);
        private final Diagrams dd = scratch.dd();
        private final Diagrams.Operator union = dd.semilattice(Services.this::union);
        private final Fold fold =
                new Fold(dd, fates.mayReach(receivers), this::guard, this::leaf, (a, b) -> dd.apply(union, a, b));
        private final IntMap projected = new IntMap();
        private final Map<Integer, int[]> rows = new HashMap<>();
        private final IntMap copies = new IntMap();

        /** That a frame never leaves where it came in bears only on a port's way to itself, and would set every sender apart. */
        private int guard(Fate.Arm arm) {
            return scratch.copy(fates.onlyPort(arm.fate())
                    .map(port -> withoutReturn(arm.guard(), port))
                    .orElse(arm.guard()));
        }

        private int leaf(Fate leaf) {
            if (!(leaf instanceof Fate.Delivery delivery)) {
                return Diagrams.FALSE;
            } else if (delivery.port().isConstant()) {
                return only(places.getOrDefault(delivery.port(), -1));
            }
            Word port = scratch.copy(delivery.port());
            return Diagrams.reduce(
                    IntStream.range(0, receivers.size())
                            .map(place -> dd.ite(
                                    port.equalTo(dd, Fates.word(receivers.get(place))), only(place), Diagrams.FALSE))
                            .toArray(),
                    dd::orElse);
        }

        private int only(int place) {
            BitSet set = new BitSet();
            if (place >= 0) {
                set.set(place);
            }
            return dd.terminal(portSets.id(set));
        }

        /** Takes away all variables but those of the service. */
        private int project(int node) {
            int known = dd.isTerminal(node) ? node : projected.get(node);
            if (known != IntMap.ABSENT) {
                return known;
            }
            int variable = dd.variable(node);
            int low = project(dd.low(node));
            int high = project(dd.high(node));
            return projected.put(node, isService(variable) ? dd.node(variable, low, high) : dd.apply(union, low, high));
        }

        private int[] row(int diagram) {
            int[] row = new int[receivers.size()];
            Partition.of(dd, diagram).forEach((value, set) -> {
                int services = Rewrites.copy(dd, set, kept.dd(), copies);
                portSets.value(value).stream()
                        .forEach(place -> row[place] = kept.dd().or(row[place], services));
            });
            return row;
        }
    }

    Services(Fates fates, List<OutsidePort> receivers, Match traffic, Space kept) {
        this.fates = fates;

        this.receivers = receivers;
        this.traffic = traffic;
        this.kept = kept;
        portSets.id(new BitSet());
        receivers.forEach(port -> places.put(Fates.word(port), places.size()));
        fates.pipeline().host().orElseThrow().ports().stream()
                .collect(Collectors.groupingBy(OutsidePort::own))
                .values()
                .stream()
                .filter(ports -> ports.size() == 1)
                .forEach(ports ->
                        ownNumbers.put(Fates.word(ports.get(0)), ports.get(0).own()));
    }

    /** For each sender and receiver, a set in the kept space. What it says of a port and itself means nothing. */
    List<int[]> of(List<OutsidePort> senders) {
        if (round == null || round.dd.nodeCount() > MOST_NODES) {
            round = new Round();
        }
        Round now = round;
        Diagrams dd = now.dd;
        Space space = now.scratch.space();
        int reached = now.fold.of(fates.of(senders, traffic));
        BitSet tested = new BitSet();
if (Boolean.getBoolean("sz")) System.err.println("main " + fates.space().dd().nodeCount() + " scratch " + dd.nodeCount() + " size " + flowproof.engine.diagram.Inspection.nodes(dd, reached).length + " t " + java.lang.management.ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1000000); //DBG


        dd.visit(reached, node -> tested.set(dd.isTerminal(node) ? 0 : dd.variable(node)));
        int scope = Rewrites.exists(
                dd,
                dd.and(now.scratch.arrivals(), space.set(traffic)),
                variable -> !tested.get(variable) && !isService(variable) && !isIngress(variable));
        List<int[]> rows = new ArrayList<>();
        for (OutsidePort sender : senders) {
            int own = dd.ite(
                    Scratch.forPort(space, scope, sender.number()),
                    Scratch.forPort(space, reached, sender.number()),
                    Diagrams.FALSE);
            rows.add(now.rows.computeIfAbsent(now.project(own), now::row));
        }
        return rows;
    }

    private boolean isIngress(int variable) {
        return variable <= kept.layout().variable(Slots.IN_PORT, 0);
    }

    private boolean isService(int variable) {
        return isService(kept.layout(), variable);
    }

    static boolean isService(Layout layout, int variable) {
        return variable < layout.variableCount() && Ends.SERVICE.contains(layout.slotOf(variable));
    }

    /** The guard as it is for all senders but one port, if it is the same for them. */
    private int withoutReturn(int guard, Word port) {
        Space space = fates.space();
        Long own = ownNumbers.get(port);
        if (own == null || !isIngress(space.dd().variable(guard))) {
            return guard;
        }
        int others = Scratch.forPort(space, guard, own ^ 1);
        int itself = space.set(Slots.IN_PORT.bits(0, Host.PORT_BITS), own);
        Diagrams dd = space.dd();
        boolean isLone = fates.pipeline().host().orElseThrow().isLone();
        return dd.ite(isLone ? space.set(Slots.IN_PORT.bits(), own) : itself, others, guard) == others ? others : guard;
    }

    private int union(int a, int b) {
        BitSet both = (BitSet) portSets.value(a).clone();
        both.or(portSets.value(b));
        return portSets.id(both);
    }
}
