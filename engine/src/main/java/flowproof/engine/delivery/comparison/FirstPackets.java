package flowproof.engine.delivery.comparison;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.traffic.Caveats;
import flowproof.engine.delivery.traffic.FateFold;
import flowproof.engine.delivery.traffic.Fates;
import flowproof.engine.delivery.traffic.FirstPacketAssumptions;
import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.diagram.Threads;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.site.SiteRules;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.summary.branching.StateScope;
import flowproof.engine.symbolic.Space;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * Decides whether two hosts deliver every first packet alike. They need share no table, register or conntrack zone, since each is
 * turned by itself into a diagram from packets to the frames that leave. Where a bucket or a tie's winner is open, a packet has a set
 * of outcomes, and the sets are compared.
 */
public final class FirstPackets {
    private static final int MOST_NODES = 14_000_000;

    private final FirstPacketSiteRules site;
    private final PortPairing ports;
    private final Space space;
    private final ChoiceVariables choices;
    private final OutcomeTable outcomes;
    private final List<ComparedHost> sides = new ArrayList<>();
    private final Match traffic;
    private final ChangeCollector collector;
    private final Interner<List<Integer>> pairs = new Interner<>();
    private WorkingDiagrams working;
    private List<FateFold> folds;

    /**
     * The answer: equivalent if there are neither changes nor reasons, and undecided if there are only reasons.
     *
     * @param reasons why there may be more changes
     * @param hosts the two sides, with the ports that were compared
     * @param warnings of the site rules that name nothing, or that have excused nothing
     */
    public record Result(
            List<Change> changes,
            List<String> assumptions,
            List<String> reasons,
            List<Host> hosts,
            List<String> warnings) {
        public String verdict() {
            return !changes.isEmpty() ? "different" : reasons.isEmpty() ? "equivalent" : "undecided";
        }
    }

    private FirstPackets(FirstPacketSiteRules site, List<Pipeline> pipelines, Match traffic, Budget budget) {
        this.site = site;
        ports = site.ports();
        this.traffic = traffic;
        space = new Space(EndpointSlots.layout(pipelines, site.mentioning(traffic)), budget);
        choices = new ChoiceVariables(space, StateScope.FRESH);
        outcomes = new OutcomeTable(space.layout());
        for (int side = 0; side < 2; side++) {
            int index = side;
            int ingress = ports.isOpen()
                    ? anyPort()
                    : Fates.ingress(
                            space,
                            ports.ports().stream()
                                    .filter(port -> ports.has(index, port))
                                    .toList());
            sides.add(new ComparedHost(
                    new Fates(space, pipelines.get(side), choices, ingress),
                    outcomes,
                    ports.inward(side),
                    site.renumbered(side),
                    ingress));
        }
        collector = new ChangeCollector(site, sides, outcomes, FirstPacketAssumptions.of(pipelines, false));
        working = new WorkingDiagrams(sides.get(0).fates());
        folds = sides.stream().map(side -> side.fold(working)).toList();
    }

    /** It needs a {@link Threads#withDeepStack deep stack}. */
    public static Result compare(
            Host before, Host after, Match traffic, Dialect dialect, Budget budget, Consumer<String> progress) {
        return compare(
                before, after, traffic, dialect, List.of(), new Theory(DatalogEngine.EMBEDDED, budget), progress);
    }

    /** Likewise, under a site's own equivalence rules. */
    public static Result compare(
            Host before,
            Host after,
            Match traffic,
            Dialect dialect,
            List<SiteRules> rules,
            Theory theory,
            Consumer<String> progress) {
        try {
            FirstPacketSiteRules site = new FirstPacketSiteRules(before, after, rules, theory);
            PortPairing ports = site.ports();
            List<Pipeline> pipelines =
                    Threads.both(() -> Pipeline.of(ports.host(0), dialect), () -> Pipeline.of(ports.host(1), dialect));
            return new FirstPackets(site, pipelines, traffic, theory.budget()).compare(progress);
        } catch (LimitExceeded limit) {
            return new Result(List.of(), List.of(), List.of(limit.reason()), List.of(before, after), List.of());
        }
    }

    private Result compare(Consumer<String> progress) {
        try {
            if (sides.stream().anyMatch(side -> side.fates().hasNoFirstPacket(traffic))) {
                collector.doubt(Caveats.NO_FIRST_PACKET + "; compare without --first-packets");
            }
            int done = 0;
            for (List<OutsidePort> batch : Fates.batches(ports.ports())) {
                progress.accept("sender " + (done + 1) + " of " + ports.ports().size());
                compare(Fates.ingress(space, batch));
                done += batch.size();
            }
            if (ports.isOpen()) {
                compare(space.dd().minus(anyPort(), Fates.ingress(space, ports.ports())));
            }
        } catch (LimitExceeded limit) {
            collector.doubt(limit.reason());
        }
        return collector.result();
    }

    private int anyPort() {
        Bits port = Slots.IN_PORT.bits();
        int ordinary = space.dd().minus(space.below(port, Ports.MAX), space.set(port, 0));
        return space.dd().or(new int[] {ordinary, space.set(port, Ports.LOCAL), Fates.ingress(space, ports.ports())});
    }

    private void compare(int ingress) {
        if (working.dd().nodeCount() > MOST_NODES) {
            working = new WorkingDiagrams(sides.get(0).fates());
            folds = sides.stream().map(side -> side.fold(working)).toList();
        }
        Diagrams dd = working.dd();

        int[] exact = new int[2];
        int[] ranges = new int[2];
        Diagrams.Operator union = dd.idempotent(outcomes::union);
        for (int side = 0; side < 2; side++) {
            exact[side] = sides.get(side).outcomes(ingress, traffic, folds.get(side), working);
            ranges[side] = Rewrites.mergeOver(
                    dd, Rewrites.mapValues(dd, exact[side], outcomes::range), choices::isPick, union);
            collector.check(side, exact[side], working);
        }
        int unlike = site.withoutIgnoredTraffic(dd.apply(dd.operator(this::pair), ranges[0], ranges[1]), working);
        for (int senders = working.copy(ingress); unlike != Diagrams.FALSE && senders != Diagrams.FALSE; ) {
            dd.budget().checkTime();
            long port = working.space()
                    .packetAt(Inspection.pick(dd, senders, new BitSet()))
                    .number(Slots.IN_PORT);
            int own = WorkingDiagrams.forPort(working.space(), unlike, port);
            Partition.of(dd, own)
                    .forEach((pair, set) -> collector.examine(new ChangeCollector.Region(
                            working,
                            port,
                            dd.and(set, working.arrivals()),
                            pairs.value(pair - 1).stream()
                                    .map(range -> outcomes.rangeFrom(port, range))
                                    .toList(),
                            exact)));
            collector.finish(port);
            senders = dd.minus(
                    senders,
                    ports.isNamed(port) ? working.space().set(Slots.IN_PORT.bits(), port) : portsWith(unlike, own));
        }
    }

    /** The ingress ports for which a diagram goes on alike. */
    private int portsWith(int diagram, int rest) {
        Diagrams dd = working.dd();
        int variable = dd.variable(diagram);
        return variable > space.layout().variable(Slots.IN_PORT, 0)
                ? (diagram == rest ? Diagrams.TRUE : Diagrams.FALSE)
                : dd.node(variable, portsWith(dd.low(diagram), rest), portsWith(dd.high(diagram), rest));
    }

    /** 0 stands for two sets of outcomes that need no look. */
    private int pair(int ours, int theirs) {
        boolean isPlain = ours == theirs
                && (ours == 0 || site.treatsSidesAlike())
                && outcomes.members(ours).stream()
                        .flatMap(outcome -> outcomes.leaves(outcome).stream())
                        .allMatch(leaf -> leaf instanceof Fate.Delivery || leaf instanceof Fate.Invalid);
        return isPlain ? 0 : 1 + pairs.id(List.of(ours, theirs));
    }
}
