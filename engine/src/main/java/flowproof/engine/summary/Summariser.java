package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.summary.branching.CaseSplit;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.SendAnalysis;
import flowproof.engine.summary.branching.SummaryDomain;
import flowproof.engine.summary.branching.Widening;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the fate of every packet of a set.
 *
 * <p>Fields hold functions of the arriving packet. A lookup is evaluated without the condition under which it was reached, so
 * its summary serves every caller that agrees on the slots that it read. Only a care set, which is wider than that condition,
 * goes with the call, and branches that it does not meet are left out. A summary is used again only within its
 * {@link SummaryDomain}. So the fate is exact for every packet of the set that was asked about, and says nothing of others.
 */
public final class Summariser {
    /** The ingress port's number on its bridge. */
    private static final Bits OWN_PORT = Slots.IN_PORT.bits(0, Host.PORT_BITS);

    private final Pipeline pipeline;

    private final Space space;
    private final Diagrams dd;
    private final Limits limits;
    private final SendAnalysis sends;

    private final Widening widening;
    private final PrimitiveOps primitives;
    private final SharedAnalyses shared;
    private final LookupEvaluator lookups;
    private final Forks forks = new Forks();
    private final QuirkAutomaton quirks = new QuirkAutomaton();

    private Word arrivingPort = Word.of(BigInteger.ZERO, 0);

    /** How deeply lookups may nest before a packet is taken to loop, and how often it may be recirculated. */
    public record Limits(int depth, int recirculations) {
        static final Limits OF_SWITCH = new Limits(Pipeline.MAX_DEPTH, Pipeline.MAX_RECIRCULATIONS);
    }

    /** It may be asked only about packets from the given ports. */
    public Summariser(Space space, Pipeline pipeline, ChoiceVariables choices, int allPorts) {
        this(SharedAnalyses.of(space, pipeline, choices, allPorts), pipeline, Limits.OF_SWITCH);
    }

    /** For the same pipeline with fewer rules, and other limits. It shares what is known of the tables. */
    public Summariser(Summariser whole, Pipeline part, Limits limits) {
        this(whole.shared, part, limits);
    }

    private Summariser(SharedAnalyses shared, Pipeline pipeline, Limits limits) {
        this.shared = shared;
        this.pipeline = pipeline;
        this.limits = limits;
        space = shared.space();
        dd = space.dd();
        sends = shared.sends();
        widening = shared.widening();
        primitives = shared.primitives();
        lookups = new LookupEvaluator(this, pipeline, limits, shared, quirks, forks);
    }

    /** The fate of the packets that come in on some ports with some headers, and start with the given words. */
    public Fate run(SymbolicPacket start, int ports, int headers) {
        if (ports == Diagrams.FALSE) {
            return Fate.NOTHING;
        }
        primitives.startWith(start);
        lookups.startFrom(ports);
        arrivingPort = start.read(OWN_PORT);
        CallFrame frame = new CallFrame(space, pipeline.ruleset().entryTable(), 0);
        PacketState state = PacketState.start(start, quirks.start(pipeline.dialect()));
        pass(
                pipeline.start(),
                new GuardedState(
                        state,
                        GuardedState.Packets.all(headers),
                        GuardedState.Written.NOTHING,
                        GuardedState.Count.NONE),
                frame);

        return forks.of(frame.arms());
    }
    /** One pass through the tables, which a loop undoes. */
    private void pass(Op op, GuardedState path, CallFrame frame) {
        int first = frame.arms().size();
        int deepest = frame.deepest();
        int looped = dd.or(
                runList(op, path.with(GuardedState.Count.NONE), new CallSite(frame, 0, LiveState.NOTHING)).stream()
                        .filter(end -> end.state().status() == PacketState.Status.LOOPED)
                        .mapToInt(GuardedState::guard)
                        .toArray());
        frame.setDeepest(deepest);
        if (looped != Diagrams.FALSE) {
            List<Fate.Arm> own = frame.arms().subList(first, frame.arms().size());
            Fate undone = forks.of(own);
            own.clear();
            own.addAll(List.of(new Fate.Arm(dd.not(looped), undone), new Fate.Arm(looped, new Fate.Loop())));
        }
    }

    List<GuardedState> run(Op op, GuardedState path, CallSite site) {
        if (!path.isRunning()) {
            return List.of(path);
        } else if (op instanceof Op.Seq seq) {
            return runAll(seq, path, site);
        } else if (op instanceof Op.If branch) {
            return runBranch(branch, path, site);
        } else if (op instanceof Op.Lookup lookup) {
            return lookups.call(lookup, path, site);
        } else if (op instanceof Op.Block block) {
            return runList(block.body(), path, site);
        } else if (op instanceof Op.Copy copy) {
            return runCopy(copy, path, site);
        }
        GuardedState observed = quirks.observe(op, path, site.frame());
        if (op.equals(Op.Control.RUN_SET) && !path.state().actionSet().entries().isEmpty()) {
            PacketState emptied =
                    observed.state().with(ActionSet.EMPTY, path.state().stack());
            return runList(path.state().actionSet().toOp(), observed.with(emptied), site);
        }
        return primitives.run(op, observed, site.frame());
    }

    private List<GuardedState> runBranch(Op.If branch, GuardedState path, CallSite site) {
        CallFrame frame = site.frame();
        CaseSplit<Boolean> test = primitives.test(branch.condition(), path, frame);
        if (!sends.isPlainOutput(branch) || !path.store().read(OWN_PORT).equals(arrivingPort)) {
            return path.merge(
                    dd,
                    frame.branch(
                            path, test, (part, holds) -> run(holds ? branch.then() : branch.otherwise(), part, site)));
        }
        int first = frame.arms().size();
        List<GuardedState> ends = run(branch.otherwise(), path, site);
        frame.arms()
                .subList(first, frame.arms().size())
                .replaceAll(arm -> arm.fate() instanceof Fate.Delivery sent
                        ? new Fate.Arm(arm.guard(), new Fate.Delivery(sent.port(), sent.frame(), true))
                        : arm);
        frame.arms().add(new Fate.Arm(dd.and(path.guard(), test.guardOf(true)), frame.place()));
        return ends;
    }

    private List<GuardedState> runAll(Op.Seq seq, GuardedState start, CallSite site) {
        int lastSending = sends.lastSending(seq);
        List<GuardedState> paths = List.of(start);
        for (int place = 0; place < seq.ops().size(); place++) {
            Op op = seq.ops().get(place);
            CallSite here = place < lastSending ? site.with(LiveState.ALL) : site;
            if (paths.size() == 1) {
                paths = run(op, paths.get(0), here);
                continue;
            }
            List<GuardedState> next = new ArrayList<>();
            for (GuardedState path : paths) {
                next.addAll(run(op, path, here));
            }
            paths = start.merge(dd, next);
        }
        return paths;
    }

    List<GuardedState> runList(Op list, GuardedState path, CallSite site) {
        List<GuardedState> ends = new ArrayList<>(run(list, path, site));
        ends.replaceAll(end -> end.resumedFrom(PacketState.Status.LIST_ENDED));
        return ends;
    }

    private List<GuardedState> runCopy(Op.Copy copy, GuardedState path, CallSite site) {
        CallFrame frame = site.frame();
        PacketState original = path.state();
        GuardedState inner = quirks.enter(copy.scope(), path, frame);
        if (copy.kind() == Op.CopyKind.RECIRCULATION) {
            if (original.recirculations() == limits.recirculations()) {
                frame.add(path, new Fate.Doubt(Fate.Doubt.Kind.ENDLESS_RECIRCULATION, Pipeline.ENDLESS_RECIRCULATION));
                return List.of(path.with(PacketState.Status.EXITED));
            }
            GuardedState.Packets packets = inner.packets();
            GuardedState.Packets wider = new GuardedState.Packets(
                    packets.guard(), packets.rough(), widening.afterRecirculation(packets.care()));
            pass(copy.body(), inner.with(inner.state().recirculated()).within(wider), frame);
            return List.of(quirks.leave(copy.scope(), path, inner, path, frame));
        }
        boolean isBucket = copy.kind() == Op.CopyKind.BUCKET;
        LiveState live = site.live() == LiveState.NOTHING ? LiveState.NOTHING : LiveState.ALL_BUT_FIELDS;
        List<GuardedState> ends =
                runList(copy.body(), inner, new CallSite(frame, site.depth() + (isBucket ? 1 : 0), live));
        ends.replaceAll(end -> {
            GuardedState back =
                    quirks.leave(copy.scope(), path, end, end, frame).withFieldsOf(path);
            return isBucket
                    ? back.resumedFrom(PacketState.Status.EXITED)
                    : back.with(back.state().with(original.actionSet(), original.stack()));
        });
        return path.merge(dd, ends);
    }
}
