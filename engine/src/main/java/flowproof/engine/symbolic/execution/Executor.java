package flowproof.engine.symbolic.execution;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Translation;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.WordList;
import flowproof.engine.symbolic.execution.ExecutionPath.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Runs a pipeline on a whole set of packets. A lookup splits the set by the table's diagram, and paths that reach a
 * table in the same condition go on as one, so the cost follows the number of distinct conditions and not the product
 * of the tables.
 */
public final class Executor {
    private final Space space;
    private final Diagrams dd;
    private final TableDiagrams tables;
    private final Behaviour behaviour;
    private final StateOps state;
    private final QuirkOps quirks;
    private final ExecutionListener listener;
    private final Map<List<String>, List<List<Integer>>> tiePlaces = new HashMap<>();
    private int recirculations;

    /** A run that may have been stopped. If so, what it has seen is a hint and proves nothing. */
    public record BoundedRun(Behaviour seen, boolean isWhole) {}

    /** A lookup that paths are waiting for. Deeper and later ones wait longer, so that more paths can join them. */
    private record Stop(int depth, int table) {}

    /** Ends a bounded run. */
    private static final class OutOfLookups extends RuntimeException {
        private static final long serialVersionUID = 1L;

        OutOfLookups() {
            super(null, null, false, false);
        }
    }

    private Executor(Space space, TableDiagrams tables, ExecutionListener listener) {
        this.listener = listener;
        this.space = space;
        this.tables = tables;
        dd = space.dd();
        behaviour = new Behaviour(dd);
        state = new StateOps(space, behaviour, listener);
        quirks = new QuirkOps(dd, behaviour);
    }

    public static Behaviour run(Space space, TableDiagrams tables, int arrivals) {
        return run(space, tables, arrivals, ExecutionListener.NONE);
    }

    public static Behaviour run(Space space, TableDiagrams tables, int arrivals, ExecutionListener listener) {
        return new Executor(space, tables, listener).run(arrivals);
    }

    /** Stops after that many lookups. Some questions may be taken to get a fresh switch's answer. */
    public static BoundedRun runWithin(
            int lookups, Space space, TableDiagrams tables, int arrivals, Predicate<Question> isFresh) {
        Executor executor = new Executor(space, tables, new ExecutionListener() {
            private int left = lookups;

            @Override
            public void lookUp(int table, SymbolicPacket store, int set) {
                if (--left < 0) {
                    throw new OutOfLookups();
                }
            }

            @Override
            public boolean assumesFresh(Question question) {
                return isFresh.test(question);
            }
        });
        try {
            return new BoundedRun(executor.run(arrivals), true);
        } catch (OutOfLookups enough) {
            return new BoundedRun(executor.behaviour, false);
        }
    }

    private Behaviour run(int arrivals) {
        pass(
                tables.pipeline().start(),
                ExecutionPath.start(
                        space.arriving(), Translation.start(tables.pipeline().dialect() == Dialect.OVS), arrivals));
        SymbolicRewriting.apply(space, tables.pipeline().setting().rewriting(), behaviour, arrivals);
        return behaviour;
    }

    /** One pass through the tables, which a loop undoes. */
    private List<ExecutionPath> pass(Op op, ExecutionPath path) {
        int first = behaviour.partCount();
        List<ExecutionPath> ends = run(op, path, 0);
        int[] looped = ends.stream()
                .filter(end -> end.status() == Status.LOOPED)
                .mapToInt(ExecutionPath::set)
                .toArray();
        if (looped.length > 0) {
            behaviour.cancel(first, dd.or(looped));
        }
        return ends;
    }

    private List<ExecutionPath> run(Op op, ExecutionPath path, int depth) {
        if (path.set() == Diagrams.FALSE) {
            return List.of();
        } else if (path.status() != Status.RUNNING) {
            return List.of(path);
        } else if (op instanceof Op.Seq seq) {
            return runAll(seq.ops(), path, depth);
        } else if (op instanceof Op.If branch) {
            return branch(branch, path, depth);
        } else if (op instanceof Op.Lookup lookup) {
            return lookUp(lookup, path, depth);
        } else if (op instanceof Op.Block block) {
            return runList(block.body(), path, depth);
        } else if (op instanceof Op.Copy copy) {
            return runCopy(copy, path, depth);
        } else if (op instanceof Op.Ask ask) {
            return state.ask(ask, path);
        } else if (op instanceof Op.Scramble scramble) {
            return state.scramble(scramble, path);
        } else if (op instanceof Op.GiveUp giveUp) {
            behaviour.giveUp(giveUp.reason(), path.set());
            return List.of();
        } else if (op.equals(Op.Control.RUN_SET)) {
            Op held = path.state().actionSet().toOp();
            return runList(
                    held,
                    quirks.observe(op, path)
                            .with(path.store(), ActionSet.EMPTY, path.state().stack()),
                    depth);
        } else if (op instanceof Op.Revert revert) {
            return revert(revert, path);
        }
        return List.of(step(op, quirks.observe(op, path)));
    }

    private List<ExecutionPath> revert(Op.Revert revert, ExecutionPath path) {
        SymbolicPacket reverted = path.store();
        for (Slot slot : revert.slots()) {
            reverted = reverted.get(slot).equals(space.arriving().get(slot))
                    ? reverted
                    : reverted.with(slot, space.arriving().get(slot));
        }
        int inside = reverted.equals(path.store())
                ? Diagrams.FALSE
                : dd.and(path.set(), space.holds(new Condition.AnyOf(revert.where()), path.store()));
        return inside == Diagrams.FALSE
                ? List.of(path)
                : Stream.of(path.within(inside).with(reverted), path.within(dd.minus(path.set(), inside)))
                        .filter(part -> part.set() != Diagrams.FALSE)
                        .toList();
    }

    /** The operations that never split a path. */
    private ExecutionPath step(Op op, ExecutionPath path) {
        SymbolicPacket store = path.store();
        ActionSet actionSet = path.state().actionSet();
        WordList stack = path.state().stack();
        if (op instanceof Op.Assign assign) {
            return path.with(store.write(assign.to(), store.read(assign.from())));
        } else if (op instanceof Op.Translate translate) {
            return path.with(
                    store.write(translate.bits(), store.read(translate.bits()).translated(dd, translate.values())));
        } else if (op instanceof Op.Decrement decrement) {
            return path.with(
                    store.write(decrement.bits(), store.read(decrement.bits()).decremented(dd)));
        } else if (op instanceof Op.Push push) {
            return path.with(store, actionSet, stack.plus(store.read(List.of(push.value()))));
        } else if (op instanceof Op.Pop pop && stack.size() > 0) {
            Word top = stack.get(stack.size() - 1).resized(pop.to().width());
            return path.with(store.write(pop.to(), top), actionSet, stack.first(stack.size() - 1));
        } else if (op instanceof Op.Emit emit) {
            behaviour.add(SymbolicEffect.of(emit, store), path.set());
        } else if (op instanceof Op.Store change) {
            return state.store(change, path);
        } else if (op instanceof Op.WriteSet write) {
            return path.with(store, actionSet.with(write.entries()), stack);
        } else if (op.equals(Op.Control.CLEAR_SET)) {
            return path.with(store, ActionSet.EMPTY, stack);
        } else if (op instanceof Op.Control control) {
            return path.with(control == Op.Control.EXIT ? Status.EXITED : Status.LIST_ENDED);
        }
        return path;
    }

    private List<ExecutionPath> runAll(List<Op> ops, ExecutionPath start, int depth) {
        List<ExecutionPath> paths = List.of(start);
        for (Op op : ops) {
            if (paths.size() == 1) {
                paths = run(op, paths.get(0), depth);
                continue;
            }
            List<ExecutionPath> next = new ArrayList<>();
            // Nothing follows the action set, so a merge before it would save nothing.
            for (ExecutionPath path : op.equals(Op.Control.RUN_SET) ? paths : ExecutionPath.merge(dd, paths)) {
                next.addAll(run(op, path, depth));
            }
            paths = next;
        }
        return paths;
    }

    private List<ExecutionPath> runList(Op list, ExecutionPath path, int depth) {
        List<ExecutionPath> ends = new ArrayList<>(run(list, path, depth));
        ends.replaceAll(end -> end.resumedFrom(Status.LIST_ENDED));
        return ends;
    }

    private List<ExecutionPath> branch(Op.If branch, ExecutionPath path, int depth) {
        int holds = space.holds(branch.condition(), path.store());
        int inside = dd.and(path.set(), holds);
        if (inside == path.set() || inside == Diagrams.FALSE) {
            return run(inside == Diagrams.FALSE ? branch.otherwise() : branch.then(), path, depth);
        }
        List<ExecutionPath> ends = new ArrayList<>(run(branch.then(), path.within(inside), depth));
        ends.addAll(run(branch.otherwise(), path.within(dd.minus(path.set(), holds)), depth));
        return path.rejoin(ends);
    }

    private List<ExecutionPath> runCopy(Op.Copy copy, ExecutionPath path, int depth) {
        if (copy.kind() == Op.CopyKind.RECIRCULATION) {
            if (recirculations == Pipeline.MAX_RECIRCULATIONS) {
                behaviour.giveUp(Pipeline.ENDLESS_RECIRCULATION, path.set());
                return List.of();
            }
            recirculations++;
            List<ExecutionPath> ends =
                    pass(copy.body(), quirks.enter(copy.scope(), new ExecutionPath(path.state(), path.set(), 0, 0)));
            recirculations--;
            return quirks.leaveRecirculation(path, ends);
        }
        boolean isBucket = copy.kind() == Op.CopyKind.BUCKET;
        List<ExecutionPath> ends = runList(copy.body(), quirks.enter(copy.scope(), path), isBucket ? depth + 1 : depth);
        ends.replaceAll(end -> quirks.leave(copy.scope(), path, end));
        ends.replaceAll(end -> isBucket
                ? end.with(path.store()).resumedFrom(Status.EXITED)
                : end.with(path.store(), path.state().actionSet(), path.state().stack()));
        return path.rejoin(ends);
    }

    /** Runs a lookup, and in the same loop every lookup that is the last thing that a rule does. */
    private List<ExecutionPath> lookUp(Op.Lookup first, ExecutionPath start, int depth) {
        NavigableMap<Stop, Map<Op.Lookup, List<ExecutionPath>>> waiting =
                new TreeMap<>(Comparator.comparingInt(Stop::depth).thenComparingInt(Stop::table));
        List<ExecutionPath> ends = new ArrayList<>();
        await(waiting, first, start, depth);
        while (!waiting.isEmpty()) {
            Map.Entry<Stop, Map<Op.Lookup, List<ExecutionPath>>> next = waiting.pollFirstEntry();
            next.getValue().forEach((lookup, paths) -> {
                int inner = next.getKey().depth() + (lookup.deepens() ? 1 : 0);
                for (ExecutionPath path : ExecutionPath.merge(dd, paths)) {
                    classify(lookup, path, next.getKey().depth(), ends, (op, hit) -> {
                        List<Op> ops = op instanceof Op.Seq seq ? seq.ops() : List.of(op);
                        Op last = ops.isEmpty() ? op : ops.get(ops.size() - 1);
                        for (ExecutionPath end :
                                runAll(last instanceof Op.Lookup ? ops.subList(0, ops.size() - 1) : ops, hit, inner)) {
                            if (last instanceof Op.Lookup tail && end.status() == Status.RUNNING) {
                                await(waiting, tail, end, inner);
                            } else {
                                ends.add(end.resumedFrom(Status.LIST_ENDED));
                            }
                        }
                    });
                }
            });
        }
        return ends;
    }

    private static void await(
            Map<Stop, Map<Op.Lookup, List<ExecutionPath>>> waiting, Op.Lookup lookup, ExecutionPath path, int depth) {
        waiting.computeIfAbsent(new Stop(depth, lookup.table()), stop -> new LinkedHashMap<>())
                .computeIfAbsent(lookup, unused -> new ArrayList<>())
                .add(path);
    }

    /** Hands each operation that the table chooses to the runner, with the arrivals for which it does. */
    private void classify(
            Op.Lookup lookup,
            ExecutionPath arriving,
            int depth,
            List<ExecutionPath> ends,
            BiConsumer<Op, ExecutionPath> runner) {
        dd.budget().checkTime();
        ExecutionPath path = quirks.observe(Event.LOOKUP, arriving);
        if (depth >= Pipeline.MAX_DEPTH || path.fewestLookups() > Pipeline.MAX_LOOKUPS) {
            behaviour.loop(lookup.table(), path.set());
            ends.add(quirks.observe(Event.LOOP, path).with(Status.LOOPED));
            return;
        }
        if (path.mostLookups() > Pipeline.MAX_LOOKUPS) {
            behaviour.giveUp(Pipeline.NEAR_LOOKUP_LIMIT, path.set());
            return;
        }
        ExecutionPath counted =
                new ExecutionPath(path.state(), path.set(), path.fewestLookups() + 1, path.mostLookups() + 1);
        for (ExecutionPath view : run(lookup.view(), path, depth)) {
            listener.lookUp(lookup.table(), view.store(), view.set());
            int best = dd.ite(view.set(), tables.seenBy(lookup.table(), view.store()), Diagrams.FALSE);
            Partition.of(dd, best).forEach((value, set) -> choose(tables.rules(value), counted.within(set), runner));
            int missed = dd.minus(view.set(), Rewrites.where(dd, best, value -> value != 0));
            if (missed != Diagrams.FALSE) {
                runner.accept(lookup.onMiss(), counted.within(missed));
            }
        }
    }

    private void choose(List<Rule> rules, ExecutionPath path, BiConsumer<Op, ExecutionPath> runner) {
        if (ActionEquality.allSame(rules)) {
            rules.forEach(rule -> behaviour.hit(rule, path.set()));
            runner.accept(rules.get(0).op(), path);
            return;
        }
        List<Rule> tied = new ArrayList<>(rules);
        tied.sort(Comparator.comparing(tables::identity));
        List<String> matches = tied.stream().map(tables::identity).toList();
        // The same matches may tie in two tables, with a winner of their own in each.
        List<List<Integer>> places = tiePlaces.computeIfAbsent(matches, unused -> new ArrayList<>());
        List<Integer> place = List.of(tied.get(0).flow().table(), tied.get(0).priority());
        if (!places.contains(place)) {
            places.add(place);
        }
        Behaviour.Tie tie = new Behaviour.Tie(List.of(matches, places.indexOf(place)), tied);
        behaviour.tie(tie, path.set());
        int[] winners = space.unknowns().winners(tie.identity(), tied.size());
        for (int i = 0; i < winners.length; i++) {
            int wins = dd.and(path.set(), winners[i]);
            behaviour.hit(tied.get(i), wins);
            runner.accept(tied.get(i).op(), path.within(wins));
        }
    }
}
