package flowproof.engine.delivery.traffic;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.summary.Fate;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/** The packets of a match that come in on one port, as sets without that port's variables. */
public final class SenderTraffic {
    private final Fates fates;
    private final WorkingDiagrams working;
    private final Diagrams dd;
    private final OutsidePort port;
    private final Fate fate;
    private final int scope;

    public SenderTraffic(Fates fates, WorkingDiagrams working, OutsidePort port, Match traffic) {
        this.fates = fates;
        this.working = working;
        this.port = port;
        dd = working.dd();
        dd.budget().checkTime();

        fate = fates.of(List.of(port), traffic);
        scope = dd.and(
                working.arrivals(),
                WorkingDiagrams.forPort(working.space(), working.space().set(traffic), port.number()));
    }

    public OutsidePort port() {
        return port;
    }

    public WorkingDiagrams working() {
        return working;
    }

    /** The well-formed packets of the match. */
    public int scope() {
        return scope;
    }

    /** Whether a leaf is a frame that leaves for this sender. */
    public boolean isSent(Fate leaf) {
        return leaf instanceof Fate.Delivery frame && frame.isSentFor(Fates.word(port));
    }

    /** The packets that leave on a port. Outside the scope it means nothing. */
    public int reaching(OutsidePort receiver) {
        return meeting(
                fates.mayReach(List.of(receiver)),
                leaf -> leaf instanceof Fate.Delivery delivery && isSent(leaf)
                        ? delivery.port().map(this::own).equalTo(dd, Fates.word(receiver))
                        : Diagrams.FALSE);
    }

    /** The packets of the scope that meet any of some leaves. */
    public int meeting(Predicate<Fate> isWanted) {
        return dd.and(scope, meeting(any -> true, leaf -> isWanted.test(leaf) ? Diagrams.TRUE : Diagrams.FALSE));
    }

    /** The packets of the scope that meet each leaf at which the model may depart from the switch. */
    public Map<Fate, Integer> doubts() {
        return propagate(scope, fates::hasDoubt);
    }

    /** Follows a set of packets down the graph, and gives the part of it that gets to each leaf. */
    public Map<Fate, Integer> propagate(int packets, Predicate<Fate> isRelevant) {
        return propagate(packets, isRelevant, fork -> true);
    }

    /** The same, where the forks that are not to be entered count as leaves. It is asked once of each. */
    Map<Fate, Integer> propagate(int packets, Predicate<Fate> isRelevant, Predicate<Fate> enters) {
        Deque<Fate.Fork> order = new ArrayDeque<>();
        Set<Fate> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        sort(fate, isRelevant.and(seen::add).and(fork -> fork.equals(fate) || enters.test(fork)), order);
        Map<Fate, Integer> sets = new LinkedHashMap<>();
        if (packets != Diagrams.FALSE && isRelevant.test(fate)) {
            sets.put(fate, packets);
        }
        for (Fate.Fork fork : order) {
            Integer here = sets.remove(fork);
            for (Fate.Arm arm : here == null ? List.<Fate.Arm>of() : fork.arms()) {
                int part =
                        isRelevant.test(arm.fate()) ? dd.and(requireNonNull(here), own(arm.guard())) : Diagrams.FALSE;
                if (part != Diagrams.FALSE) {
                    sets.merge(arm.fate(), part, dd::or);
                }
            }
        }
        return sets;
    }

    /** A point of a set, with the ingress port. */
    public BitSet pick(int set) {
        return working.pick(dd.and(working.space().set(Slots.IN_PORT.bits(), port.number()), set));
    }

    private int meeting(Predicate<Fate> isRelevant, ToIntFunction<Fate> leaves) {
        return new FateFold(dd, isRelevant, arm -> own(arm.guard()), leaves, dd::or).of(fate);
    }

    private int own(int original) {
        return working.copy(WorkingDiagrams.forPort(fates.space(), original, port.number()));
    }

    /** Parents come before their children. */
    private void sort(Fate from, Predicate<Fate> enters, Deque<Fate.Fork> order) {
        if (from instanceof Fate.Fork fork && enters.test(fork)) {
            for (Fate.Arm arm : fork.arms()) {
                if (WorkingDiagrams.forPort(fates.space(), arm.guard(), port.number()) != Diagrams.FALSE) {
                    sort(arm.fate(), enters, order);
                }
            }
            order.addFirst(fork);
        }
    }
}
