package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.quirk.Scope;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.WordList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Executes one side of a partial edge symbolically, up to its next lookup or to the copy that holds one. */
final class SideExecutor {
    /** Whether two unrelated fields are equal takes 2^bits nodes, so beyond these bits it is left unknown. */
    private static final int COMPARED_BITS = 6;

    private final StateVariables variables;
    private final Diagrams dd;
    private final ActionEquality equality;
    private final SwitchStates states;
    private final boolean hasActionSets;

    private record Branch(SymbolicPacket store, int when) {}

    SideExecutor(StateVariables variables, ActionEquality equality, SwitchStates states, boolean hasActionSets) {
        this.variables = variables;
        this.equality = equality;
        this.states = states;
        this.hasActionSets = hasActionSets;
        dd = variables.dd();
    }

    /** Whether the next step needs the other side to be looked at. */
    boolean isStopped(Continuation continuation) {
        Object head = continuation.head();
        return continuation.isEnd()
                || head instanceof Op.Lookup
                || head instanceof Continuation.Return
                || (head instanceof Op.Copy copy
                        && !equality.shape(copy).lookups().isEmpty());
    }

    /** Uses up the partial edge, and returns the parts into which branches have split it. */
    List<PartialEdge> run(PartialEdge start, int index) {
        List<PartialEdge> partials = new ArrayList<>(List.of(start));
        for (int next = 0; next < partials.size(); next++) {
            dd.budget().checkTime();
            PartialEdge partial = partials.get(next);
            PartialEdge.Side side = partial.side(index);
            while (!isStopped(side.continuation)) {
                Object head = side.continuation.head();
                side.continuation = side.continuation.tail();
                if (head instanceof Op op && onlySends(op, false)) {
                    send(op, new Branch(side.store, Diagrams.TRUE), partial, side);
                } else if (head instanceof Op.If branch) {
                    branch(branch, partial, index).ifPresent(partials::add);
                } else if (head instanceof Op op) {
                    step(op, partial, side);
                } else if (head instanceof Continuation.Restore restore) {
                    restore(restore, side);
                }
            }
        }
        partials.removeIf(partial -> partial.set == Diagrams.FALSE);
        return partials;
    }

    /** The packet as a lookup sees it. A view only writes and asks. */
    SymbolicPacket view(Op.Lookup lookup, PartialEdge partial, int index) {
        PartialEdge.Side side = partial.side(index);
        SymbolicPacket actual = side.store;
        Op view = lookup.view();
        for (Op op : view instanceof Op.Seq seq ? seq.ops() : List.of(view)) {
            if (op instanceof Op.GiveUp giveUp) {
                throw new LimitExceeded(giveUp.reason());
            }
            step(op, partial, side);
        }
        SymbolicPacket seen = side.store;
        side.store = actual;
        return seen;
    }

    /** A value of which nothing is known, for these bits. */
    Word unknown(Bits into, PartialEdge partial) {
        int[] bits = new int[into.width()];
        int next = 0;
        for (Bits.Run run : into.runs()) {
            int taken = partial.taken.getOrDefault(run.slot(), 0);
            if (StateVariables.FIRST_ANSWER + taken == StateVariables.NEXT) {
                throw new LimitExceeded("one flow consults the switch's state too often");
            }
            Word word = variables.word(run.slot(), StateVariables.FIRST_ANSWER + taken);
            for (int bit = 0; bit < run.width(); bit++) {
                bits[next++] = word.bit(run.offset() + bit);
            }
        }
        into.runs().stream().map(Bits.Run::slot).distinct().forEach(slot -> partial.taken.merge(slot, 1, Integer::sum));
        return new Word(bits);
    }

    /**
     * Whether an operation leaves the packet as it was. Its branches need not split a partial edge, as a flood's would.
     */
    private static boolean onlySends(Op op, boolean isOnCopy) {
        if (op instanceof Op.Assign || op instanceof Op.Translate) {
            return isOnCopy;
        }
        boolean isClone = op instanceof Op.Copy copy && copy.scope() == Scope.NONE;
        if (!(isClone || op instanceof Op.If || op instanceof Op.Seq)) {
            return op instanceof Op.Emit || op instanceof Op.Mark || op instanceof Op.Revert || op instanceof Op.Ends;
        }
        for (Op child : Op.children(op)) {
            if (!onlySends(child, isOnCopy || isClone)) {
                return false;
            }
        }
        return true;
    }

    private List<Branch> send(Op op, Branch from, PartialEdge partial, PartialEdge.Side side) {
        SymbolicPacket store = from.store();
        if (from.when() == Diagrams.FALSE) {
            return List.of();
        } else if (op instanceof Op.Emit emit) {
            partial.tellsController |= emit.destination().kind() == Destination.Kind.AGENT;
            PartialEdge.Sent sent = new PartialEdge.Sent(SymbolicEffect.of(emit, store), from.when());
            side.emitted.add(sent);
            side.marks.add(sent);
        } else if (op instanceof Op.Mark mark) {
            side.marks.add(new PartialEdge.Sent(
                    SymbolicEffect.of(op, store), from.when(), mark.event().quirk()));
        } else if (op instanceof Op.Copy copy) {
            send(copy.body(), from, partial, side);
        } else if (op instanceof Op.If branch) {
            int holds = holds(branch.condition(), partial, store);
            List<Branch> ends =
                    new ArrayList<>(send(branch.then(), new Branch(store, dd.and(from.when(), holds)), partial, side));
            ends.addAll(send(branch.otherwise(), new Branch(store, dd.minus(from.when(), holds)), partial, side));
            return ends.stream().allMatch(end -> end.store().equals(store)) ? List.of(from) : ends;
        } else if (op instanceof Op.Seq seq) {
            List<Branch> ends = List.of(from);
            for (Op each : seq.ops()) {
                ends = ends.stream()
                        .flatMap(end -> send(each, end, partial, side).stream())
                        .toList();
            }
            return ends;
        } else if (op instanceof Op.Assign || op instanceof Op.Translate) {

            return List.of(new Branch(written(op, store), from.when()));
        }
        // A revert is left out, since it can only make two frames more alike.
        return List.of(from);
    }

    private SymbolicPacket written(Op op, SymbolicPacket store) {
        if (op instanceof Op.Translate translate) {
            return store.write(translate.bits(), store.read(translate.bits()).translated(dd, translate.values()));
        }
        Op.Assign assign = (Op.Assign) op;
        return store.write(assign.to(), store.read(assign.from()));
    }

    /** The partial edge takes one branch, and the packets that take the other are returned. */
    private Optional<PartialEdge> branch(Op.If branch, PartialEdge partial, int index) {
        PartialEdge.Side side = partial.side(index);
        int holds = holds(branch.condition(), partial, side.store);
        int inside = dd.and(partial.set, holds);
        Optional<PartialEdge> other = Optional.empty();
        if (inside != Diagrams.FALSE && inside != partial.set) {
            other = Optional.of(partial.within(dd.minus(partial.set, holds)));
            other.get().side(index).continuation = side.continuation.prepend(branch.otherwise());
            partial.set = inside;
        }
        side.continuation = side.continuation.prepend(inside == Diagrams.FALSE ? branch.otherwise() : branch.then());
        return other;
    }

    private int holds(Condition condition, PartialEdge partial, SymbolicPacket store) {
        if (condition instanceof Condition.Same same) {
            Word left = store.read(same.left());
            Word right = store.read(same.right());
            if (left.crossedBits(right) > COMPARED_BITS) {
                int low = left.resized(COMPARED_BITS).equalTo(dd, right.resized(COMPARED_BITS));
                Word high = partial.answers.computeIfAbsent(
                        List.of(left, right), key -> unknown(Slots.IN_PORT.bits(0, 1), partial));
                return states == SwitchStates.ANY ? dd.and(low, high.bit(0)) : low;
            }
        }
        return variables.space().holds(condition, store);
    }

    private void step(Op op, PartialEdge partial, PartialEdge.Side side) {
        SymbolicPacket store = side.store;
        if (op instanceof Op.Assign || op instanceof Op.Translate) {
            side.store = written(op, store);
        } else if (op instanceof Op.Decrement decrement) {
            side.store =
                    store.write(decrement.bits(), store.read(decrement.bits()).decremented(dd));
        } else if (op instanceof Op.Push push) {
            side.stack = PartialEdge.plus(side.stack, store.read(push.value()));
        } else if (op instanceof Op.Pop pop) {
            pop(pop, partial, side);
        } else if (op instanceof Op.Store change) {
            // A lookup is the dullest of differences, so only a proof stops at one.
            if (states == SwitchStates.ANY || change.destination().kind() != Destination.Kind.TRACK) {
                note(side, change.destination(), store.read(change.values()));
            }
            side.marks.add(new PartialEdge.Sent(SymbolicEffect.of(change, store), Diagrams.TRUE));
        } else if (op instanceof Op.Ask ask) {
            ask(ask, partial, side);
        } else if (op instanceof Op.Scramble scramble && states.leavesOpen(scramble.question())) {
            Bits all = Bits.of(variables.layout().slots().stream()
                    .filter(scramble.question().reads()::includes)
                    .toList());
            ask(new Op.Ask(scramble.question(), List.of(), all, all), partial, side);
        } else if (op instanceof Op.Block block) {
            side.continuation = side.continuation.prependList(block.body());
        } else if (op instanceof Op.Copy copy) {
            side.mark(copy.scope(), true);
            side.continuation = side.continuation
                    .prepend(new Continuation.Restore(copy.kind(), copy.scope(), store, side.stack, side.popped))
                    .prependList(copy.body());
        } else if (op instanceof Op.WriteSet write) {
            writeSet(write, side);
        } else if (op instanceof Op.GiveUp giveUp) {
            giveUp(giveUp, partial, side);
        } else if (op instanceof Op.Control control) {
            control(control, side);
        }
    }

    /** What has no model does the same to the same frame. It may change the frame, and the actions after it may run. */
    private void giveUp(Op.GiveUp op, PartialEdge partial, PartialEdge.Side side) {
        Bits frame = Bits.of(variables.layout().slots().stream()
                .filter(Destination.Cargo.FRAME::includes)
                .toList());
        note(side, op.alike() ? op : new Object(), side.store.cargo(Destination.Cargo.FRAME));
        if (op.alike() && states == SwitchStates.ANY) {
            Word changed = partial.answers.computeIfAbsent(
                    List.of(op, side.store.read(frame)), key -> unknown(frame, partial));
            side.store = side.store.write(frame, changed);
        } else {
            side.continuation = Continuation.END;
        }
    }

    private void control(Op.Control control, PartialEdge.Side side) {
        if (control == Op.Control.END_LIST) {
            while (!side.continuation.isEnd() && side.continuation.head() instanceof Op) {
                side.continuation = side.continuation.tail();
            }
        } else if (control == Op.Control.EXIT) {
            exit(side);
        } else if (hasActionSets) {
            note(
                    side,
                    List.of(control, copies(side.continuation)),
                    control == Op.Control.RUN_SET ? everything(side.store) : WordList.NONE);
        }
    }

    /** An exit may unwind more than this edge's continuation, so one that no bucket catches is recorded as an event. */
    private static void exit(PartialEdge.Side side) {
        while (!side.continuation.isEnd()) {
            if (side.continuation.head() instanceof Continuation.Restore restore
                    && restore.kind() != Op.CopyKind.CLONE) {
                return;
            }
            side.continuation = side.continuation.tail();
        }
        note(side, Op.Control.EXIT, WordList.NONE);
    }

    private static void restore(Continuation.Restore restore, PartialEdge.Side side) {
        side.mark(restore.scope(), false);
        side.store = restore.store();
        if (restore.kind() != Op.CopyKind.BUCKET) {
            side.stack = restore.stack();
            side.popped = restore.popped();
        }
    }

    /** Action sets are not followed. They are the same on both sides as long as the same is written to them. */
    private void writeSet(Op.WriteSet write, PartialEdge.Side side) {
        ActionEquality.Shape shape = equality.shape(write);
        if (!shape.lookups().isEmpty()) {
            throw new LimitExceeded("an action set looks up a table");
        }
        note(side, shape.isCertain() ? List.of(shape.id(), copies(side.continuation)) : new Object(), WordList.NONE);
    }

    private void pop(Op.Pop pop, PartialEdge partial, PartialEdge.Side side) {
        int last = side.stack.size() - 1;
        if (last >= 0) {
            side.store = side.store.write(
                    pop.to(), side.stack.get(last).resized(pop.to().width()));
            side.stack = side.stack.subList(0, last);
            return;
        }
        // Below what this edge has pushed, the stacks are equal. They may be empty, so the old value counts too.
        side.popped++;
        Word value = partial.answers.computeIfAbsent(
                List.of(side.popped, side.store.read(pop.to())), key -> unknown(pop.to(), partial));
        side.store = side.store.write(pop.to(), value);
    }

    private void ask(Op.Ask ask, PartialEdge partial, PartialEdge.Side side) {
        SymbolicPacket store = side.store;
        Question question = ask.question();
        Word fresh = store.read(ask.fresh());
        if (!states.leavesOpen(question)) {
            side.store = store.write(ask.into(), fresh);
            return;
        }
        WordList key = store.read(ask.key());
        Object history = question.topic() == Question.Topic.CHOICE
                ? side.choices++
                : question.topic() == Question.Topic.CONNECTION ? side.events : List.of();
        List<Object> asked = List.of(question, key, store.cargo(question.reads()), history, fresh.width());
        Word answer = partial.answers.get(asked);
        if (answer == null) {
            answer = unknown(ask.into(), partial);
            partial.answers.put(asked, answer);
            partial.reads.add(new PartialEdge.Read(question, key, ask.into(), answer, fresh));
        }
        side.store = store.write(ask.into(), answer);
        if (!ask.possible().isEmpty()) {
            partial.set = dd.and(partial.set, variables.space().holds(new Condition.AnyOf(ask.possible()), side.store));
        }
    }

    private WordList everything(SymbolicPacket store) {
        return store.read(
                variables.layout().slots().stream().<Operand>map(Slot::bits).toList());
    }

    private static void note(PartialEdge.Side side, Object kind, WordList values) {
        side.events = PartialEdge.plus(side.events, new PartialEdge.Event(kind, values));
    }

    private static List<Op.CopyKind> copies(Continuation start) {
        List<Op.CopyKind> kinds = new ArrayList<>();
        for (Continuation continuation = start; !continuation.isEnd(); continuation = continuation.tail()) {
            if (continuation.head() instanceof Continuation.Restore restore) {
                kinds.add(restore.kind());
            }
        }
        return kinds;
    }
}
