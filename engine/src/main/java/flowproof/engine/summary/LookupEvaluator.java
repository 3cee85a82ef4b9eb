package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Event;
import flowproof.engine.summary.branching.CaseSplit;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.SendAnalysis;
import flowproof.engine.summary.branching.TableSpecialiser;
import flowproof.engine.symbolic.Space;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Evaluates a table lookup as a procedure call: by a {@link LookupSummary} that fits the caller's state, or else by classifying
 * the packets, running the rules that they match, and keeping the result as a new summary.
 */
final class LookupEvaluator {
    private final Summariser actions;
    private final Pipeline pipeline;
    private final Summariser.Limits limits;
    private final Space space;
    private final Diagrams dd;
    private final ChoiceVariables choices;
    private final SendAnalysis sends;
    private final TableSpecialiser specialiser;
    private final SymbolicConntrack conntrack;
    private final PrimitiveOps primitives;
    private final QuirkAutomaton quirks;
    private final Forks forks;
    private final SummaryCache summaries;
    private final Map<Op.Lookup, Integer> lookupNumbers = new IdentityHashMap<>();

    private final Interner<Op.Lookup> lookups = new Interner<>();

    private final Map<List<Rule>, List<Op>> tiedActions = new HashMap<>();

    /** The ports that the present run is about. Care sets say nothing of them. */
    private int ingress = Diagrams.TRUE;

    /** The summariser runs the actions of the rules that are found, which may call back for further lookups. */
    LookupEvaluator(
            Summariser actions,
            Pipeline pipeline,
            Summariser.Limits limits,
            SharedAnalyses shared,
            QuirkAutomaton quirks,
            Forks forks) {
        this.actions = actions;
        this.pipeline = pipeline;
        this.limits = limits;
        this.quirks = quirks;
        this.forks = forks;
        space = shared.space();
        dd = space.dd();
        choices = shared.choices();
        sends = shared.sends();
        specialiser = shared.specialiser();
        conntrack = shared.conntrack();
        primitives = shared.primitives();
        summaries = new SummaryCache(space, pipeline);
    }

    /** Begins a run on the packets from some ports. */
    void startFrom(int ports) {
        ingress = ports;
    }

    /** Runs a lookup, and returns the states in which its caller goes on. */
    List<GuardedState> call(Op.Lookup lookup, GuardedState path, CallSite site) {
        dd.budget().checkTime();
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
        CallFrame frame = new CallFrame(space, lookup.table(), caller.depth());
        CallSite site = caller.inside(lookup, frame);
        GuardedState start = new GuardedState(
                state, GuardedState.Packets.all(care), GuardedState.Written.NOTHING, GuardedState.Count.ONE);
        List<GuardedState> ends = new ArrayList<>();
        for (GuardedState view :
                actions.run(lookup.view(), quirks.observe(Event.LOOKUP, start, frame), site.with(LiveState.ALL))) {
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
                forks.of(frame.arms()),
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
        List<Op> tiedOps = tiedActions.computeIfAbsent(tied, ChoiceVariables::actions);
        List<Operand> key = matched.stream().<Operand>map(Slot::bits).toList();
        return frame.branch(
                view,
                choices.winner(tiedOps, key, frame.read(view, key)),
                (part, index) -> next.apply(
                        part,
                        tied.stream()
                                .filter(rule -> rule.op().equals(tiedOps.get(index)))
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
        List<GuardedState> ends = actions.runList(op, path, site);
        site.frame().enter(outer);
        return ends;
    }

    /** With action sets every lookup has a caller that goes on, but an empty set sends nothing. */
    private boolean endsWithCaller(Op op, GuardedState path) {
        return op.equals(Op.Control.EXIT)
                || (sends.maySend(Op.Control.RUN_SET)
                        && path.state().actionSet().entries().isEmpty());
    }
}
