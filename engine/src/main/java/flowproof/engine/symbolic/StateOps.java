package flowproof.engine.symbolic;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.Destination;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Question;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Runs the operations that read or change the switch's state. */
final class StateOps {
    private final Watcher watcher;
    private final Space space;
    private final Behaviour behaviour;

    StateOps(Space space, Behaviour behaviour, Watcher watcher) {
        this.watcher = watcher;
        this.space = space;
        this.behaviour = behaviour;
    }

    Path store(Op.Store op, Path path) {
        Part change = Part.of(op, path.store());
        List<Part> earlier =
                storedIn(path, op.destination().kind(), change.values().get(0));
        if (!earlier.isEmpty() && earlier.get(earlier.size() - 1).equals(change)) {
            return path;
        }
        StringBuilder detail = new StringBuilder(op.destination().detail());
        Words values = change.values();
        for (Part before : earlier) {
            detail.append(Op.Store.AFTER).append(before.destination().detail());
            values = values.plus(before.values());
        }
        behaviour.add(
                new Part(new Destination(op.destination().kind(), detail.toString()), values, Words.NONE), path.set());
        List<Part> stored = new ArrayList<>(path.machine().stored());
        stored.add(change);
        // Changes in different scopes commute, so one order for them lets more paths merge.
        if (stored.stream().allMatch(part -> part.values().get(0).isConstant())) {
            stored.sort(Comparator.comparingInt(part -> part.values().get(0).hashCode()));
        }
        return path.withHistory(List.copyOf(stored), path.machine().choices());
    }

    List<Path> scramble(Op.Scramble op, Path path) {
        List<Slot> slots = new ArrayList<>(space.layout().slots());
        slots.removeIf(slot -> !op.question().reads().includes(slot));
        // The most significant bits get the first variables, so this keeps the layout's order.
        Collections.reverse(slots);
        Bits all = Bits.of(slots);
        return ask(new Op.Ask(op.question(), List.of(), all, all), path);
    }

    List<Path> ask(Op.Ask op, Path path) {
        Store store = path.store();
        if (watcher.assumesFresh(op.question())) {
            return List.of(path.with(store.write(op.into(), store.read(op.fresh()))));
        }
        Question.Topic topic = op.question().topic();
        Words values = store.read(op.key());
        Path asker = path;
        if (topic == Question.Topic.CHOICE) {
            values = store.read(List.of(Constant.of(path.machine().choices(), Integer.SIZE)))
                    .plus(values);
            asker = path.withHistory(path.machine().stored(), path.machine().choices() + 1);
        }
        List<Part> earlier =
                topic == Question.Topic.CONNECTION ? storedIn(path, Destination.Kind.COMMIT, values.get(0)) : List.of();
        Unknowns.Key key = new Unknowns.Key(
                op.question(), values, earlier, store.cargo(op.question().reads()));
        List<Path> answered = new ArrayList<>();
        for (Unknowns.Answer answer :
                space.unknowns().ask(key, op.into(), store.read(op.fresh()), op.possible(), path.set())) {
            answered.add(asker.with(store.write(op.into(), answer.value())).within(answer.set()));
        }
        return answered;
    }

    /** The packet's earlier changes whose scope may be this one. */
    private static List<Part> storedIn(Path path, Destination.Kind kind, Word scope) {
        List<Part> found = new ArrayList<>();
        for (Part part : path.machine().stored()) {
            Word other = part.values().get(0);
            if (part.destination().kind() == kind
                    && (other.equals(scope) || !other.isConstant() || !scope.isConstant())) {
                found.add(part);
            }
        }
        return found;
    }
}
