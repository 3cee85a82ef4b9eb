package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Event;
import flowproof.engine.summary.branching.CaseSplit;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.SendAnalysis;
import flowproof.engine.summary.branching.SummaryDomain;
import flowproof.engine.summary.branching.TableSpecialiser;
import flowproof.engine.summary.branching.Widening;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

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
    private final ChoiceVariables choices;
    private final Limits limits;
    private final SendAnalysis sends;

    private final Widening widening;
    private final TableSpecialiser specialiser;
    private final SymbolicConntrack conntrack;
    private final PrimitiveOps primitives;
    private final SummaryCache summaries;
    private final QuirkAutomaton quirks = new QuirkAutomaton();
    private final Map<Op.Lookup, Integer> lookupNumbers = new IdentityHashMap<>();
    private final Interner<Op.Lookup> lookups = new Interner<>();
    private final Map<List<Rule>, List<Op>> tiedActions = new HashMap<>();
    private final Map<List<Fate.Arm>, Fate> forks = new HashMap<>();

    /** The ports that the present run is about. Care sets say nothing of them. */
    private int ingress = Diagrams.TRUE;

    private Word arrivingPort = Word.of(BigInteger.ZERO, 0);

    /** How deeply lookups may nest before a packet is taken to loop, and how often it may be recirculated. */
    public record Limits(int depth, int recirculations) {
        static final Limits OF_SWITCH = new Limits(Pipeline.MAX_DEPTH, Pipeline.MAX_RECIRCULATIONS);
    }

    /** Where an operation stands. */
    private record CallSite(CallFrame frame, int depth, LiveState live) {
        CallSite inside(Op.Lookup lookup, CallFrame own) {
            return new CallSite(own, depth + (lookup.deepens() ? 1 : 0), live);
        }

        CallSite with(LiveState other) {
            return other == live ? this : new CallSite(frame, depth, other);
        }
    }

    /** It may be asked only about packets from the given ports. */
    public Summariser(Space space, Pipeline pipeline, ChoiceVariables choices, int allPorts) {
        limits = Limits.OF_SWITCH;
        this.pipeline = pipeline;

        this.choices = choices;
        this.space = space;
        dd = space.dd();
        sends = new SendAnalysis(pipeline);
        widening = new Widening(space);
        specialiser = new TableSpecialiser(space, pipeline, sends, widening);
        conntrack = new SymbolicConntrack(space, choices, widening);
        primitives = new PrimitiveOps(space, pipeline, choices, conntrack, widening, allPorts);
        summaries = new SummaryCache(space, pipeline);
    }

    /** For the same pipeline with fewer rules, and other limits. It shares what is known of the tables. */
    public Summariser(Summariser whole, Pipeline part, Limits limits) {
        this.limits = limits;
        pipeline = part;
        space = whole.space;
        dd = whole.dd;
        choices = whole.choices;
        sends = whole.sends;
        widening = whole.widening;
        specialiser = whole.specialiser;
        conntrack = whole.conntrack;
        primitives = whole.primitives;
        summaries = new SummaryCache(space, part);
    }

    /** The fate of the packets that come in on some ports with some headers, and start with the given words. */
    public Fate run(SymbolicPacket start, int ports, int headers) {
        if (ports == Diagrams.FALSE) {
            return Fate.NOTHING;
        }
        primitives.startWith(start);
        ingress = ports;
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

        return fork(frame.arms());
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
            Fate undone = fork(own);
            own.clear();
            own.addAll(List.of(new Fate.Arm(dd.not(looped), undone), new Fate.Arm(looped, new Fate.Loop())));
        }
    }

    private List<GuardedState> run(Op op, GuardedState path, CallSite site) {
        if (!path.isRunning()) {
            return List.of(path);
        } else if (op instanceof Op.Seq seq) {
            return runAll(seq, path, site);
        } else if (op instanceof Op.If branch) {
            return runBranch(branch, path, site);
        } else if (op instanceof Op.Lookup lookup) {
            return call(lookup, path, site);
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

    private List<GuardedState> runList(Op list, GuardedState path, CallSite site) {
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

    private List<GuardedState> call(Op.Lookup lookup, GuardedState path, CallSite site) {
        CallFrame frame = site.frame();
        frame.setDeepest(Math.max(frame.deepest(), site.depth()));
        if (site.depth() >= limits.depth() || path.lookups().fewest() > Pipeline.MAX_LOOKUPS) {
            if (primitives.isBehindPatch(path, frame)) {
                frame.add(path, Fate.Doubt.unmodelled(Pipeline.LOOP_BEHIND_PATCH));
                return List.of(path.with(PacketState.Status.EXITED));
            }
            return List.of(quirks.observe(Event.LOOP, path, frame).with(PacketState.Status.LOOPED));
        }
        if (!lookup.view().equals(Op.NOTHING)) {
            return applySummary(lookup, path, site);
        }
        List<Slot> matched = new ArrayList<>();
        TableSpecialiser.Slice slice = specialiser.slice(pipeline.table(lookup.table()), path.store(), matched);
        matched.forEach(slot -> frame.note(path, slot));
        return specialiser
                .selectors(slice, path.store())
                .map(values -> frame.branch(
                        path,
                        values,
                        (part, fixed) -> fixed.isPresent()
                                ? call(
                                        lookup,
                                        part.write(
                                                fixed.get().slot().bits(),
                                                fixed.get().value()),
                                        site)
                                : lookUp(lookup, slice, ingressFor(matched), part, site)))
                .orElseGet(() -> lookUp(lookup, slice, ingressFor(matched), path, site));
    }

    /** Most lookups have one outcome, and then a summary would cost more than it saves. */
    private List<GuardedState> lookUp(
            Op.Lookup lookup, TableSpecialiser.Slice slice, int ports, GuardedState path, CallSite site) {
        CallFrame frame = site.frame();
        CaseSplit<List<Rule>> best = specialiser.classify(slice, path.store());
        List<CaseSplit.Part<List<Rule>>> parts = best.within(path.packets().care(), ports, dd);
        if (parts.size() != 1 || parts.get(0).taken().value().size() > 1) {
            return applySummary(lookup, path, site);
        }
        GuardedState counted = count(quirks.observe(Event.LOOKUP, path, frame), GuardedState.Count.ONE, frame);
        return frame.branch(
                counted,
                best,
                ports,
                (same, rules) -> apply(rules.stream().findAny(), lookup, same, site.inside(lookup, frame)));
    }

    private List<GuardedState> applySummary(Op.Lookup lookup, GuardedState path, CallSite site) {
        CallFrame frame = site.frame();
        LookupSummary summary = summary(lookup, path, site);
        frame.note(path, summary.reads());
        frame.zones().or(summary.zones());
        frame.setDeepest(Math.max(frame.deepest(), site.depth() + summary.deepest() - summary.depth()));
        frame.restrictTo(summary.domain());
        frame.add(path, summary.fate());
        return frame.branch(
                path, summary.returns(), (part, back) -> List.of(count(back.after(part), back.lookups(), frame)));
    }

    private static GuardedState count(GuardedState path, GuardedState.Count more, CallFrame frame) {
        GuardedState.Count all = path.lookups().plus(more);
        if (all.most() > Pipeline.MAX_LOOKUPS && Math.max(path.lookups().most(), more.most()) <= Pipeline.MAX_LOOKUPS) {
            frame.add(path, new Fate.Doubt(Fate.Doubt.Kind.NEAR_LOOKUP_LIMIT, Pipeline.NEAR_LOOKUP_LIMIT));
        }
        return path.with(all);
    }

    private LookupSummary summary(Op.Lookup lookup, GuardedState path, CallSite site) {
        PacketState state = path.state();
        SummaryCache.Context context = new SummaryCache.Context(
                lookupNumbers.computeIfAbsent(lookup, lookups::id),
                site.live(),
                state.actionSet(),
                state.stack(),
                state.quirks(),
                state.recirculations());
        SummaryCache.Changes changes = summaries.changes(state.store());
        Optional<LookupSummary> known = summaries.find(
                context,
                changes,
                summary -> summary.holdsAt(site.depth(), limits.depth())
                        && summary.connections().equals(conntrack.in(summary.zones(), state.connections()))
                        && summary.domain().contains(path.packets().care(), ingress, space));
        if (known.isPresent()) {
            return known.get();
        }
        LookupSummary made = summarise(
                lookup,
                state.with(state.connections(), Optional.empty()),
                path.packets().care(),
                site);

        summaries.add(context, changes, made);
        return made;
    }

    /** Only tables are pruned by the ingress port. That outputs test it too would set every sender's summaries apart. */
    private int ingressFor(List<Slot> matched) {
        return matched.contains(Slots.IN_PORT) ? ingress : Diagrams.TRUE;
    }

    private LookupSummary summarise(Op.Lookup lookup, PacketState state, int care, CallSite caller) {
        dd.budget().checkTime();
        CallFrame frame = new CallFrame(space, lookup.table(), caller.depth());
        CallSite site = caller.inside(lookup, frame);
        GuardedState start = new GuardedState(
                state, GuardedState.Packets.all(care), GuardedState.Written.NOTHING, GuardedState.Count.ONE);
        List<GuardedState> ends = new ArrayList<>();
        for (GuardedState view :
                run(lookup.view(), quirks.observe(Event.LOOKUP, start, frame), site.with(LiveState.ALL))) {
            List<Slot> matched = new ArrayList<>();
            CaseSplit<List<Rule>> best = specialiser.classify(
                    specialiser.slice(pipeline.table(lookup.table()), view.store(), matched), view.store());
            matched.forEach(slot -> frame.note(view, slot));
            ends.addAll(frame.branch(
                    view,
                    best,
                    ingressFor(matched),
                    (part, rules) -> rules.size() > 1
                            ? breakTie(
                                    rules,
                                    matched,
                                    part,
                                    (winner, rule) ->
                                            apply(Optional.of(rule), lookup, winner.withFieldsOf(start), site),
                                    frame)
                            : apply(rules.stream().findAny(), lookup, part.withFieldsOf(start), site)));
        }
        ends.replaceAll(end -> end.asNeeded(start, caller.live()));
        List<CaseSplit.Case<LookupSummary.Return>> returns = new ArrayList<>();
        for (GuardedState end : start.merge(dd, ends)) {
            // A slot that is written in part keeps some of its earlier bits.
            frame.note(end, end.written().partly());
            returns.add(new CaseSplit.Case<>(end.guard(), end.packets().rough(), LookupSummary.Return.of(state, end)));
        }
        return new LookupSummary(
                fork(frame.arms()),
                new CaseSplit<>(returns),
                frame.reads(),
                frame.zones(),
                conntrack.in(frame.zones(), state.connections()),
                frame.domain(care),
                caller.depth(),
                frame.deepest());
    }

    private List<GuardedState> breakTie(
            List<Rule> tied,
            List<Slot> matched,
            GuardedState view,
            BiFunction<GuardedState, Rule, List<GuardedState>> next,
            CallFrame frame) {
        List<Op> actions = tiedActions.computeIfAbsent(tied, ChoiceVariables::actions);
        List<Operand> key = matched.stream().<Operand>map(Slot::bits).toList();
        return frame.branch(
                view,
                choices.winner(actions, key, frame.read(view, key)),
                (part, index) -> next.apply(
                        part,
                        tied.stream()
                                .filter(rule -> rule.op().equals(actions.get(index)))
                                .findAny()
                                .orElseThrow()));
    }

    private List<GuardedState> apply(Optional<Rule> rule, Op.Lookup lookup, GuardedState path, CallSite site) {
        Op op = rule.map(Rule::op).orElse(lookup.onMiss());
        Fate.Stop outer = site.frame().place();
        site.frame().enter(new Fate.Stop(lookup.table(), rule));
        // A caller that goes on may still send the packet, so there only a plain drop counts as an end.
        if (!sends.maySend(op)
                && (site.live() != LiveState.ALL
                        || (rule.isPresent() && op.equals(Op.NOTHING))
                        || endsWithCaller(op, path))) {
            site.frame().add(path, site.frame().place());
        }
        List<GuardedState> ends = runList(op, path, site);
        site.frame().enter(outer);
        return ends;
    }

    /** With action sets every lookup has a caller that goes on, but an empty set sends nothing. */
    private boolean endsWithCaller(Op op, GuardedState path) {
        return op.equals(Op.Control.EXIT)
                || (sends.maySend(Op.Control.RUN_SET)
                        && path.state().actionSet().entries().isEmpty());
    }

    private Fate fork(List<Fate.Arm> arms) {
        if (arms.size() == 1 && arms.get(0).guard() == Diagrams.TRUE) {
            return arms.get(0).fate();
        }
        return arms.isEmpty() ? Fate.NOTHING : forks.computeIfAbsent(List.copyOf(arms), Fate.Fork::new);
    }
}
