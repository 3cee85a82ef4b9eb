package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.ActionSet;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Rule;
import flowproof.engine.quirk.Event;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Store;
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
 * {@link Domain}. So the fate is exact for every packet of the set that was asked about, and says nothing of others.
 */
public final class Summariser {
    /** The ingress port's number on its bridge. */
    private static final Bits OWN_PORT = Slots.IN_PORT.bits(0, Host.PORT_BITS);

    private final Pipeline pipeline;

    private final Space space;
    private final Diagrams dd;
    private final Choices choices;
    private final Limits limits;
    private final Lookahead lookahead;

    private final Widening widening;
    private final Slices slices;
    private final Conntrack conntrack;
    private final Steps steps;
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
    private record Site(Frame frame, int depth, Needs needs) {
        Site inside(Op.Lookup lookup, Frame own) {
            return new Site(own, depth + (lookup.deepens() ? 1 : 0), needs);
        }

        Site with(Needs other) {
            return other == needs ? this : new Site(frame, depth, other);
        }
    }

    /** It may be asked only about packets from the given ports. */
    public Summariser(Space space, Pipeline pipeline, Choices choices, int allPorts) {
        limits = Limits.OF_SWITCH;
        this.pipeline = pipeline;

        this.choices = choices;
        this.space = space;
        dd = space.dd();
        lookahead = new Lookahead(pipeline);
        widening = new Widening(space);
        slices = new Slices(space, pipeline, lookahead, widening);
        conntrack = new Conntrack(space, choices, widening);
        steps = new Steps(space, pipeline, choices, conntrack, widening, allPorts);
        summaries = new SummaryCache(space, pipeline);
    }

    /** For the same pipeline with fewer rules, and other limits. It shares what is known of the tables. */
    public Summariser(Summariser whole, Pipeline part, Limits limits) {
        this.limits = limits;
        pipeline = part;
        space = whole.space;
        dd = whole.dd;
        choices = whole.choices;
        lookahead = whole.lookahead;
        widening = whole.widening;
        slices = whole.slices;
        conntrack = whole.conntrack;
        steps = whole.steps;
        summaries = new SummaryCache(space, part);
    }

    /** The fate of the packets that come in on some ports with some headers, and start with the given words. */
    public Fate run(Store start, int ports, int headers) {
        if (ports == Diagrams.FALSE) {
            return Fate.NOTHING;
        }
        steps.startWith(start);
        ingress = ports;
        arrivingPort = start.read(OWN_PORT);
        Frame frame = new Frame(space, pipeline.ruleset().entryTable(), 0);
        Machine machine = Machine.start(start, quirks.start(pipeline.dialect()));
        pass(
                pipeline.start(),
                new Path(machine, Path.Packets.all(headers), Path.Written.NOTHING, Path.Count.NONE),
                frame);

        return fork(frame.arms());
    }
    /** One pass through the tables, which a loop undoes. */
    private void pass(Op op, Path path, Frame frame) {
        int first = frame.arms().size();
        int deepest = frame.deepest();
        int looped = dd.or(runList(op, path.with(Path.Count.NONE), new Site(frame, 0, Needs.NOTHING)).stream()
                .filter(end -> end.machine().status() == Machine.Status.LOOPED)
                .mapToInt(Path::guard)
                .toArray());
        frame.setDeepest(deepest);
        if (looped != Diagrams.FALSE) {
            List<Fate.Arm> own = frame.arms().subList(first, frame.arms().size());
            Fate undone = fork(own);
            own.clear();
            own.addAll(List.of(new Fate.Arm(dd.not(looped), undone), new Fate.Arm(looped, new Fate.Loop())));
        }
    }

    private List<Path> run(Op op, Path path, Site site) {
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
        Path observed = quirks.observe(op, path, site.frame());
        if (op.equals(Op.Control.RUN_SET)
                && !path.machine().actionSet().entries().isEmpty()) {
            Machine emptied =
                    observed.machine().with(ActionSet.EMPTY, path.machine().stack());
            return runList(path.machine().actionSet().toOp(), observed.with(emptied), site);
        }
        return steps.run(op, observed, site.frame());
    }

    private List<Path> runBranch(Op.If branch, Path path, Site site) {
        Frame frame = site.frame();
        Split<Boolean> test = steps.test(branch.condition(), path, frame);
        if (!lookahead.isPlainOutput(branch) || !path.store().read(OWN_PORT).equals(arrivingPort)) {
            return path.merge(
                    dd,
                    frame.branch(
                            path, test, (part, holds) -> run(holds ? branch.then() : branch.otherwise(), part, site)));
        }
        int first = frame.arms().size();
        List<Path> ends = run(branch.otherwise(), path, site);
        frame.arms()
                .subList(first, frame.arms().size())
                .replaceAll(arm -> arm.fate() instanceof Fate.Delivery sent
                        ? new Fate.Arm(arm.guard(), new Fate.Delivery(sent.port(), sent.frame(), true))
                        : arm);
        frame.arms().add(new Fate.Arm(dd.and(path.guard(), test.guardOf(true)), frame.place()));
        return ends;
    }

    private List<Path> runAll(Op.Seq seq, Path start, Site site) {
        int lastSending = lookahead.lastSending(seq);
        List<Path> paths = List.of(start);
        for (int place = 0; place < seq.ops().size(); place++) {
            Op op = seq.ops().get(place);
            Site here = place < lastSending ? site.with(Needs.ALL) : site;
            if (paths.size() == 1) {
                paths = run(op, paths.get(0), here);
                continue;
            }
            List<Path> next = new ArrayList<>();
            for (Path path : paths) {
                next.addAll(run(op, path, here));
            }
            paths = start.merge(dd, next);
        }
        return paths;
    }

    private List<Path> runList(Op list, Path path, Site site) {
        List<Path> ends = new ArrayList<>(run(list, path, site));
        ends.replaceAll(end -> end.resumedFrom(Machine.Status.LIST_ENDED));
        return ends;
    }

    private List<Path> runCopy(Op.Copy copy, Path path, Site site) {
        Frame frame = site.frame();
        Machine original = path.machine();
        Path inner = quirks.enter(copy.scope(), path, frame);
        if (copy.kind() == Op.CopyKind.RECIRCULATION) {
            if (original.recirculations() == limits.recirculations()) {
                frame.add(path, new Fate.Doubt(Fate.Doubt.Kind.ENDLESS_RECIRCULATION, Pipeline.ENDLESS_RECIRCULATION));
                return List.of(path.with(Machine.Status.EXITED));
            }
            Path.Packets packets = inner.packets();
            Path.Packets wider =
                    new Path.Packets(packets.guard(), packets.rough(), widening.afterRecirculation(packets.care()));
            pass(copy.body(), inner.with(inner.machine().recirculated()).within(wider), frame);
            return List.of(quirks.leave(copy.scope(), path, inner, path, frame));
        }
        boolean isBucket = copy.kind() == Op.CopyKind.BUCKET;
        Needs needs = site.needs() == Needs.NOTHING ? Needs.NOTHING : Needs.ALL_BUT_FIELDS;
        List<Path> ends = runList(copy.body(), inner, new Site(frame, site.depth() + (isBucket ? 1 : 0), needs));
        ends.replaceAll(end -> {
            Path back = quirks.leave(copy.scope(), path, end, end, frame).withFieldsOf(path);
            return isBucket
                    ? back.resumedFrom(Machine.Status.EXITED)
                    : back.with(back.machine().with(original.actionSet(), original.stack()));
        });
        return path.merge(dd, ends);
    }

    private List<Path> call(Op.Lookup lookup, Path path, Site site) {
        Frame frame = site.frame();
        frame.setDeepest(Math.max(frame.deepest(), site.depth()));
        if (site.depth() >= limits.depth() || path.lookups().fewest() > Pipeline.MAX_LOOKUPS) {
            if (steps.isBehindPatch(path, frame)) {
                frame.add(path, Fate.Doubt.unmodelled(Pipeline.LOOP_BEHIND_PATCH));
                return List.of(path.with(Machine.Status.EXITED));
            }
            return List.of(quirks.observe(Event.LOOP, path, frame).with(Machine.Status.LOOPED));
        }
        if (!lookup.view().equals(Op.NOTHING)) {
            return applySummary(lookup, path, site);
        }
        List<Slot> matched = new ArrayList<>();
        Slices.Slice slice = slices.slice(pipeline.table(lookup.table()), path.store(), matched);
        matched.forEach(slot -> frame.note(path, slot));
        return slices.selectors(slice, path.store())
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
    private List<Path> lookUp(Op.Lookup lookup, Slices.Slice slice, int ports, Path path, Site site) {
        Frame frame = site.frame();
        Split<List<Rule>> best = slices.classify(slice, path.store());
        List<Split.Part<List<Rule>>> parts = best.within(path.packets().care(), ports, dd);
        if (parts.size() != 1 || parts.get(0).taken().value().size() > 1) {
            return applySummary(lookup, path, site);
        }
        Path counted = count(quirks.observe(Event.LOOKUP, path, frame), Path.Count.ONE, frame);
        return frame.branch(
                counted,
                best,
                ports,
                (same, rules) -> apply(rules.stream().findAny(), lookup, same, site.inside(lookup, frame)));
    }

    private List<Path> applySummary(Op.Lookup lookup, Path path, Site site) {
        Frame frame = site.frame();
        Summary summary = summary(lookup, path, site);
        frame.note(path, summary.reads());
        frame.zones().or(summary.zones());
        frame.setDeepest(Math.max(frame.deepest(), site.depth() + summary.deepest() - summary.depth()));
        frame.restrictTo(summary.domain());
        frame.add(path, summary.fate());
        return frame.branch(
                path, summary.returns(), (part, back) -> List.of(count(back.after(part), back.lookups(), frame)));
    }

    private static Path count(Path path, Path.Count more, Frame frame) {
        Path.Count all = path.lookups().plus(more);
        if (all.most() > Pipeline.MAX_LOOKUPS && Math.max(path.lookups().most(), more.most()) <= Pipeline.MAX_LOOKUPS) {
            frame.add(path, new Fate.Doubt(Fate.Doubt.Kind.NEAR_LOOKUP_LIMIT, Pipeline.NEAR_LOOKUP_LIMIT));
        }
        return path.with(all);
    }

    private Summary summary(Op.Lookup lookup, Path path, Site site) {
        Machine machine = path.machine();
        SummaryCache.Context context = new SummaryCache.Context(
                lookupNumbers.computeIfAbsent(lookup, lookups::id),
                site.needs(),
                machine.actionSet(),
                machine.stack(),
                machine.quirks(),
                machine.recirculations());
        SummaryCache.Changes changes = summaries.changes(machine.store());
        Optional<Summary> known = summaries.find(
                context,
                changes,
                summary -> summary.holdsAt(site.depth(), limits.depth())
                        && summary.connections().equals(conntrack.in(summary.zones(), machine.connections()))
                        && summary.domain().contains(path.packets().care(), ingress, space));
        if (known.isPresent()) {
            return known.get();
        }
        Summary made = summarise(
                lookup,
                machine.with(machine.connections(), Optional.empty()),
                path.packets().care(),
                site);

        summaries.add(context, changes, made);
        return made;
    }

    /** Only tables are pruned by the ingress port. That outputs test it too would set every sender's summaries apart. */
    private int ingressFor(List<Slot> matched) {
        return matched.contains(Slots.IN_PORT) ? ingress : Diagrams.TRUE;
    }

    private Summary summarise(Op.Lookup lookup, Machine machine, int care, Site caller) {
        dd.budget().checkTime();
        Frame frame = new Frame(space, lookup.table(), caller.depth());
        Site site = caller.inside(lookup, frame);
        Path start = new Path(machine, Path.Packets.all(care), Path.Written.NOTHING, Path.Count.ONE);
        List<Path> ends = new ArrayList<>();
        for (Path view : run(lookup.view(), quirks.observe(Event.LOOKUP, start, frame), site.with(Needs.ALL))) {
            List<Slot> matched = new ArrayList<>();
            Split<List<Rule>> best =
                    slices.classify(slices.slice(pipeline.table(lookup.table()), view.store(), matched), view.store());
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
        ends.replaceAll(end -> end.asNeeded(start, caller.needs()));
        List<Split.Case<Summary.Return>> returns = new ArrayList<>();
        for (Path end : start.merge(dd, ends)) {
            // A slot that is written in part keeps some of its earlier bits.
            frame.note(end, end.written().partly());
            returns.add(new Split.Case<>(end.guard(), end.packets().rough(), Summary.Return.of(machine, end)));
        }
        return new Summary(
                fork(frame.arms()),
                new Split<>(returns),
                frame.reads(),
                frame.zones(),
                conntrack.in(frame.zones(), machine.connections()),
                frame.domain(care),
                caller.depth(),
                frame.deepest());
    }

    private List<Path> breakTie(
            List<Rule> tied, List<Slot> matched, Path view, BiFunction<Path, Rule, List<Path>> next, Frame frame) {
        List<Op> actions = tiedActions.computeIfAbsent(tied, Choices::actions);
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

    private List<Path> apply(Optional<Rule> rule, Op.Lookup lookup, Path path, Site site) {
        Op op = rule.map(Rule::op).orElse(lookup.onMiss());
        Fate.Stop outer = site.frame().place();
        site.frame().enter(new Fate.Stop(lookup.table(), rule));
        // A caller that goes on may still send the packet, so there only a plain drop counts as an end.
        if (!lookahead.maySend(op)
                && (site.needs() != Needs.ALL
                        || (rule.isPresent() && op.equals(Op.NOTHING))
                        || endsWithCaller(op, path))) {
            site.frame().add(path, site.frame().place());
        }
        List<Path> ends = runList(op, path, site);
        site.frame().enter(outer);
        return ends;
    }

    /** With action sets every lookup has a caller that goes on, but an empty set sends nothing. */
    private boolean endsWithCaller(Op op, Path path) {
        return op.equals(Op.Control.EXIT)
                || (lookahead.maySend(Op.Control.RUN_SET)
                        && path.machine().actionSet().entries().isEmpty());
    }

    private Fate fork(List<Fate.Arm> arms) {
        if (arms.size() == 1 && arms.get(0).guard() == Diagrams.TRUE) {
            return arms.get(0).fate();
        }
        return arms.isEmpty() ? Fate.NOTHING : forks.computeIfAbsent(List.copyOf(arms), Fate.Fork::new);
    }
}
