package flowproof.engine.delivery;

import flowproof.engine.delivery.traffic.BoxCover;
import flowproof.engine.delivery.traffic.Caveats;
import flowproof.engine.delivery.traffic.Fates;
import flowproof.engine.delivery.traffic.FirstPacketAssumptions;
import flowproof.engine.delivery.traffic.SenderTraffic;
import flowproof.engine.delivery.traffic.ServiceProjection;
import flowproof.engine.delivery.traffic.Traffic;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.FirstPacketRun;
import flowproof.engine.interpreter.Scenario;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.summary.branching.StateScope;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.VariableLayout;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Answers which first packets get from which port of a host to which. It keeps what it has worked out for later questions, and
 * serves one thread, which needs a {@link flowproof.engine.diagram.Threads#withDeepStack deep stack}.
 *
 * <p>A method that returns no {@link Reach} throws {@link LimitExceeded} when the budget is spent.
 */
public final class Reachability {
    /** Nodes are never freed, so with more than these the work starts again. */
    private static final int FATE_NODES = 13_000_000;

    private static final int SCRATCH_NODES = 1_000_000;

    private final Host host;
    private final Pipeline pipeline;
    private final VariableLayout layout;
    private final StateScope stateScope;
    private final boolean isAnyState;
    /** Its witnesses are plainer, and quicker to find, than those that may need any translation. */
    private final Optional<Reachability> untranslated;

    private final Budget budget;
    private final Map<List<Object>, Caveats> caveats = new HashMap<>();
    private final Map<Match, DropFreeRelaxation> relaxations = new HashMap<>();
    private Fates fates;
    private WorkingDiagrams working;

    /** On a switch that has just started. */
    public Reachability(Host host, Dialect dialect, Budget budget) {
        this(host, dialect, false, budget);
    }

    /** Or in any state: with any connections, learned flows and dead ports. */
    public Reachability(Host host, Dialect dialect, boolean isAnyState, Budget budget) {
        this(Pipeline.of(host, dialect), isAnyState ? StateScope.ANY : StateScope.FRESH, budget);
    }

    private Reachability(Pipeline pipeline, StateScope stateScope, Budget budget) {
        this.pipeline = pipeline;
        this.stateScope = stateScope;
        host = pipeline.host().orElseThrow();
        isAnyState = stateScope != StateScope.FRESH;
        boolean translates = pipeline.ruleset()
                .hasAction(action ->
                        action instanceof Action.Conntrack ct && ct.nat().isPresent());
        untranslated = stateScope == StateScope.ANY && translates
                ? Optional.of(new Reachability(pipeline, StateScope.UNTRANSLATED, budget))
                : Optional.empty();
        this.budget = budget;
        layout = EndpointSlots.layout(List.of(pipeline), Match.ANY);
        fates = newFates();
        working = new WorkingDiagrams(fates);
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public Host host() {
        return host;
    }

    /** What every answer takes for granted. */
    public List<String> assumptions() {
        return FirstPacketAssumptions.of(List.of(pipeline), isAnyState);
    }

    public Reach between(OutsidePort from, OutsidePort to, Match traffic) {
        if (untranslated.map(engine -> engine.between(from, to, traffic)).orElse(null)
                instanceof Reach.Reachable found) {
            Route route = found.route();
            return new Reach.Reachable(
                    new Route(from, to, new Traffic(route.traffic().boxes(), false), route.witness(), route.reply()));
        }
        try {
            SenderTraffic sender = sender(from, traffic);
            Diagrams dd = working.dd();
            int passing = dd.and(sender.reaching(to), sender.scope());
            if (passing == Diagrams.FALSE) {
                return ifUnreached(from, traffic);
            }
            Reach first = confirm(sender, to, traffic, passing, passing);
            if (first instanceof Reach.Undecided) {
                int clean = dd.minus(passing, sender.meeting(Caveats::invalidatesWitness));
                return clean == Diagrams.FALSE ? first : confirm(sender, to, traffic, clean, passing);
            }
            return first;
        } catch (LimitExceeded limit) {
            return new Reach.Undecided(List.of(limit.reason()));
        }
    }

    /** Every pair of a sender and another receiver at once. */
    public Matrix matrix(
            List<OutsidePort> senders, List<OutsidePort> receivers, Match traffic, Consumer<String> progress) {
        Space kept = new Space(layout, budget);
        Match asked = modelled(traffic);
        ServiceProjection services = new ServiceProjection(fates, receivers, asked, kept);
        List<int[]> rows = new ArrayList<>();
        for (List<OutsidePort> batch : Fates.batches(senders)) {
            if (startsAgain()) {
                services = new ServiceProjection(fates, receivers, asked, kept);
            }
            fates.of(batch, asked);
            for (OutsidePort sender : batch) {
                progress.accept("sender " + (rows.size() + 1) + " of " + senders.size());
                ServiceProjection.Row row = services.of(sender);
                rows.add(row.services());
                caveats.put(List.of(sender, traffic), row.caveats());
            }
        }
        return new Matrix(this, senders, receivers, traffic, kept, rows);
    }

    /** Where traffic that does not get to a port ends, the furthest first; nowhere, if the budget is spent. */
    public List<DeadEnd> deadEnds(OutsidePort from, OutsidePort to, Match traffic) {
        try {
            SenderTraffic sender = sender(from, traffic);
            int arriving = relaxations
                    .computeIfAbsent(traffic, unused -> new DropFreeRelaxation(fates, modelled(traffic)))
                    .arriving(working, from, to);
            return new DeadEndSearch(sender, to, point -> witness(point, traffic)).find(arriving);
        } catch (LimitExceeded limit) {
            // The proof stands without them.
            return List.of();
        }
    }

    /** A packet from a port that Open vSwitch's limits on lookups or the model's on crossings stop, if there is one. */
    public Optional<Witness> looping(OutsidePort from, Predicate<Fate> isLoop) {
        SenderTraffic sender = sender(from, Match.ANY);
        return sender.doubts().entrySet().stream()
                .filter(leaf -> isLoop.test(leaf.getKey()))
                .findFirst()
                .map(leaf -> witness(sender.pick(leaf.getValue()), Match.ANY));
    }

    /** For a pair that is connected, whether no packet gets through unless some tie goes its way. */
    boolean hangsOnTie(OutsidePort from, OutsidePort to, Match traffic) {
        SenderTraffic sender = sender(from, traffic);
        if (!fates.choices().hasTies()) {
            return false;
        }
        int passing = working.dd().and(sender.reaching(to), sender.scope());
        return Rewrites.forAll(working.dd(), passing, fates.choices()::isWinner) == Diagrams.FALSE;
    }

    boolean isSure(OutsidePort from, Match traffic) {
        return sender(from, traffic).doubts().keySet().stream().noneMatch(Caveats::invalidatesWitness);
    }

    /** The answer for the receivers that a sender's fate does not deliver to. */
    Reach ifUnreached(OutsidePort from, Match traffic) {
        Caveats found = caveats.computeIfAbsent(
                List.of(from, traffic),
                key -> Caveats.of(sender(from, traffic).doubts().keySet()));
        if (fates.hasNoFirstPacket(traffic)
                && sender(from, traffic).meeting(Fate.Invalid.class::isInstance) != Diagrams.FALSE) {
            return new Reach.Undecided(List.of(Caveats.NO_FIRST_PACKET + "; ask reach with --any-state"));
        }
        return found.reasons().isEmpty()
                ? new Reach.Unreachable(found.assumptions())
                : new Reach.Undecided(found.reasons());
    }

    private Reach confirm(SenderTraffic sender, OutsidePort to, Match traffic, int candidates, int passing) {
        BitSet point = sender.pick(candidates);
        Packet packet = working.space().packetAt(point).with(traffic);
        Scenario.Exchange exchange = isAnyState
                ? new Scenario.Exchange(
                        FirstPacketRun.runInState(
                                pipeline, packet, fates.choices().at(point)),
                        List.of())
                : FirstPacketRun.runWithReply(pipeline, packet, fates.choices().at(point), to.number());
        Witness witness = Witness.of(exchange.request(), isAnyState);
        List<String> reasons = Caveats.in(witness.trace());
        if (reasons.isEmpty() && witness.framesTo(to).isEmpty()) {
            reasons = List.of("the interpreter did not confirm that " + host.text(packet) + " gets to " + to);
        }
        return reasons.isEmpty()
                ? new Reach.Reachable(new Route(
                        sender.port(),
                        to,
                        BoxCover.cover(working, passing),
                        witness,
                        exchange.replies().stream().findFirst().map(reply -> Witness.of(reply, false))))
                : new Reach.Undecided(reasons);
    }

    private Witness witness(BitSet point, Match traffic) {
        Packet packet = working.space().packetAt(point).with(traffic);
        return Witness.of(
                isAnyState
                        ? FirstPacketRun.runInState(
                                pipeline, packet, fates.choices().at(point))
                        : FirstPacketRun.run(pipeline, packet, fates.choices().at(point)),
                isAnyState);
    }

    private Fates newFates() {
        Space space = new Space(layout, budget);
        return new Fates(space, pipeline, new ChoiceVariables(space, stateScope), Fates.ingress(space, host.ports()));
    }

    private boolean startsAgain() {
        boolean isFull = fates.space().dd().nodeCount() > Math.min(FATE_NODES, budget.maxNodes() / 2);
        if (isFull) {
            relaxations.clear();
            fates = newFates();
            working = new WorkingDiagrams(fates);
        }
        return isFull;
    }

    private SenderTraffic sender(OutsidePort port, Match traffic) {
        if (working.dd().nodeCount() > SCRATCH_NODES) {
            working = new WorkingDiagrams(fates);
        }
        return new SenderTraffic(fates, working, port, modelled(traffic));
    }

    /** No rule reads the other slots, so they make no difference. */
    private Match modelled(Match traffic) {
        return new Match(
                traffic.terms().stream().filter(term -> layout.has(term.slot())).toList());
    }
}
