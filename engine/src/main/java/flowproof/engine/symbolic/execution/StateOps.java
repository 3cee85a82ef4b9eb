package flowproof.engine.symbolic.execution;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Unknowns;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.WordList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Runs the operations that read or change the switch's state. */
final class StateOps {
    private final ExecutionListener listener;
    private final Space space;
    private final Behaviour behaviour;

    StateOps(Space space, Behaviour behaviour, ExecutionListener listener) {
        this.listener = listener;
        this.space = space;
        this.behaviour = behaviour;
    }

    ExecutionPath store(Op.Store op, ExecutionPath path) {
        SymbolicEffect change = SymbolicEffect.of(op, path.store());
        List<SymbolicEffect> earlier =
                storedIn(path, op.destination().kind(), change.values().get(0));
        if (!earlier.isEmpty() && earlier.get(earlier.size() - 1).equals(change)) {
            return path;
        }
        StringBuilder detail = new StringBuilder(op.destination().detail());
        WordList values = change.values();
        for (SymbolicEffect before : earlier) {
            detail.append(Op.Store.AFTER).append(before.destination().detail());
            values = values.plus(before.values());
        }
        behaviour.add(
                new SymbolicEffect(new Destination(op.destination().kind(), detail.toString()), values, WordList.NONE),
                path.set());
        List<SymbolicEffect> stored = new ArrayList<>(path.state().stored());
        stored.add(change);
        // Changes in different scopes commute, so one order for them lets more paths merge.
        if (stored.stream().allMatch(part -> part.values().get(0).isConstant())) {
            stored.sort(Comparator.comparingInt(part -> part.values().get(0).hashCode()));
        }
        return path.withHistory(List.copyOf(stored), path.state().choices());
    }

    List<ExecutionPath> scramble(Op.Scramble op, ExecutionPath path) {
        List<Slot> slots = new ArrayList<>(space.layout().slots());
        slots.removeIf(slot -> !op.question().reads().includes(slot));
        // The most significant bits get the first variables, so this keeps the layout's order.
        Collections.reverse(slots);
        Bits all = Bits.of(slots);
        return ask(new Op.Ask(op.question(), List.of(), all, all), path);
    }

    List<ExecutionPath> ask(Op.Ask op, ExecutionPath path) {
        SymbolicPacket store = path.store();
        if (listener.assumesFresh(op.question())) {
            return List.of(path.with(store.write(op.into(), store.read(op.fresh()))));
        }
        Question.Topic topic = op.question().topic();
        WordList values = store.read(op.key());
        ExecutionPath asker = path;
        if (topic == Question.Topic.CHOICE) {
            values = store.read(List.of(Constant.of(path.state().choices(), Integer.SIZE)))
                    .plus(values);
            asker = path.withHistory(path.state().stored(), path.state().choices() + 1);
        }
        List<SymbolicEffect> earlier =
                topic == Question.Topic.CONNECTION ? storedIn(path, Destination.Kind.COMMIT, values.get(0)) : List.of();
        Unknowns.Key key = new Unknowns.Key(
                op.question(), values, earlier, store.cargo(op.question().reads()));
        List<ExecutionPath> answered = new ArrayList<>();
        for (Unknowns.Answer answer :
                space.unknowns().ask(key, op.into(), store.read(op.fresh()), op.possible(), path.set())) {
            answered.add(asker.with(store.write(op.into(), answer.value())).within(answer.set()));
        }
        return answered;
    }

    /** The packet's earlier changes whose scope may be this one. */
    private static List<SymbolicEffect> storedIn(ExecutionPath path, Destination.Kind kind, Word scope) {
        List<SymbolicEffect> found = new ArrayList<>();
        for (SymbolicEffect part : path.state().stored()) {
            Word other = part.values().get(0);
            if (part.destination().kind() == kind
                    && (other.equals(scope) || !other.isConstant() || !scope.isConstant())) {
                found.add(part);
            }
        }
        return found;
    }
}
