package flowproof.engine.delivery.traffic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.Summariser;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.WellFormedPackets;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** The fates of the packets that arrive at a host. Ports are evaluated some at a time, when they are first asked about. */
public final class Fates {
    private static final int PORTS_AT_ONCE = 64;

    private final Space space;
    private final Pipeline pipeline;
    private final ChoiceVariables choices;
    private final Summariser summariser;

    private final int arrivals;
    private final int firstOfConnection;
    private final Map<List<Object>, Fate> known = new HashMap<>();
    private final Map<Fate, Leaves> leaves = new IdentityHashMap<>();
    private final Interner<Word> ports = new Interner<>();

    /**
     * What is at the ends of a fate.
     *
     * @param ports those that it delivers to, each by a number of its own
     */
    private record Leaves(BitSet ports, boolean hasComputedPort, boolean hasDoubt) {}

    public Fates(Space space, Pipeline pipeline, ChoiceVariables choices, int ingress) {
        this(space, pipeline, choices, new Summariser(space, pipeline, choices, ingress));
    }

    private Fates(Space space, Pipeline pipeline, ChoiceVariables choices, Summariser summariser) {
        this.space = space;
        this.pipeline = pipeline;
        this.choices = choices;

        this.summariser = summariser;
        arrivals =
                Rewrites.exists(space.dd(), WellFormedPackets.headers(space, List.of(pipeline)), this::isFarInOption);
        boolean tracks = pipeline.ruleset().hasAction(action -> action instanceof Action.Conntrack);
        firstOfConnection = tracks && !choices.isAnyState()
                ? space.dd().ite(space.set(Prerequisite.IP.anyOf()), space.set(ConntrackModel.OPENING), Diagrams.TRUE)
                : Diagrams.TRUE;
    }

    /** The well-formed packets, from any port. */
    int arrivals() {
        return arrivals;
    }

    /** The packets that are not outside the question if conntrack sees them. */
    int firstOfConnection() {
        return firstOfConnection;
    }

    /** Whether conntrack would find every packet of a match invalid, so that a proof about its first packets could be empty. */
    public boolean hasNoFirstPacket(Match traffic) {
        int asked = space.dd()
                .and(
                        arrivals,
                        space.set(new Match(traffic.terms().stream()
                                .filter(term -> space.layout().has(term.slot()))
                                .toList())));
        return asked != Diagrams.FALSE && !space.dd().meet(asked, firstOfConnection);
    }

    /** For the same pipeline with fewer rules. */
    public Fates with(Pipeline part, Summariser.Limits limits) {
        return new Fates(space, part, choices, new Summariser(summariser, part, limits));
    }

    public Space space() {
        return space;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public ChoiceVariables choices() {
        return choices;
    }

    public static int ingress(Space space, List<OutsidePort> ports) {
        return space.dd()
                .or(ports.stream()
                        .mapToInt(port -> space.set(Slots.IN_PORT.bits(), port.number()))
                        .toArray());
    }

    public static List<List<OutsidePort>> batches(List<OutsidePort> ports) {
        List<List<OutsidePort>> batches = new ArrayList<>();
        for (int from = 0; from < ports.size(); from += PORTS_AT_ONCE) {
            batches.add(ports.subList(from, Math.min(ports.size(), from + PORTS_AT_ONCE)));
        }
        return batches;
    }

    /** A fate that is exact for the packets of a match that come in on some ports. */
    public Fate of(List<OutsidePort> senders, Match traffic) {
        Fate fate = known.get(List.of(senders.get(0), traffic));
        for (OutsidePort sender : senders) {
            fate = Objects.equals(fate, known.get(List.of(sender, traffic))) ? fate : null;
        }
        if (fate == null) {
            fate = run(space.arriving(), ingress(space, senders), traffic);
            for (OutsidePort sender : senders) {
                known.put(List.of(sender, traffic), fate);
            }
        }
        return fate;
    }

    /** The fates that have been found for a match so far. */
    public List<Fate> all(Match traffic) {
        return known.entrySet().stream()
                .filter(entry -> entry.getKey().contains(traffic))
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
    }

    /** The fate of a set of packets that start with other words than their own. */
    public Fate run(SymbolicPacket start, int senders, Match headers) {
        // With constants for its protocol, tables are specialised to it.
        SymbolicPacket store = start;
        for (Slot slot : EndpointSlots.KIND) {
            boolean isKnown = headers.mask(slot.bits()).bitCount() == slot.width()
                    && start.get(slot).equals(space.arriving().get(slot));
            store = isKnown ? store.with(slot, Word.of(headers.value(slot.bits()), slot.width())) : store;
        }
        return summariser.run(store, senders, space.set(headers));
    }

    /** A test of whether a fate may deliver to any of some ports. */
    Predicate<Fate> mayReach(List<OutsidePort> receivers) {
        BitSet wanted = new BitSet();
        receivers.forEach(port -> wanted.set(ports.id(word(port))));
        return fate -> leaves(fate).hasComputedPort() || leaves(fate).ports().intersects(wanted);
    }

    /** Whether somewhere in a fate the model may depart from the switch. */
    boolean hasDoubt(Fate fate) {
        return leaves(fate).hasDoubt();
    }

    public static Word word(OutsidePort port) {
        return Word.of(BigInteger.valueOf(port.number()), Slots.IN_PORT.width());
    }

    /**
     * That an absent tunnel option is 0 in all of its thousand bits would weigh on every set. To leave the far bits free admits
     * more packets, so proofs stand, and a witness has them 0 wherever it can.
     */
    private boolean isFarInOption(int variable) {
        Slot slot = space.layout().slotOf(variable);
        int bit = space.layout().bitOf(variable);
        return Slots.optionPresent(slot).isPresent() && bit >= Long.SIZE && bit < slot.width() - 1;
    }

    private Leaves leaves(Fate fate) {
        Leaves found = leaves.get(fate);
        if (found == null) {
            BitSet reached = new BitSet();
            boolean hasComputedPort = false;
            boolean hasDoubt = fate instanceof Fate.Doubt || fate instanceof Fate.Met || fate instanceof Fate.Loop;
            if (fate instanceof Fate.Delivery delivery) {
                hasComputedPort = !delivery.port().isConstant();
                reached.set(ports.id(delivery.port()));
            } else if (fate instanceof Fate.Fork fork) {
                for (Fate.Arm arm : fork.arms()) {
                    Leaves below = leaves(arm.fate());
                    reached.or(below.ports());
                    hasComputedPort |= below.hasComputedPort();
                    hasDoubt |= below.hasDoubt();
                }
            }
            found = new Leaves(reached, hasComputedPort, hasDoubt);
            leaves.put(fate, found);
        }
        return found;
    }
}
