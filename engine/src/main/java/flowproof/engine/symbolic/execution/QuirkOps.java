package flowproof.engine.symbolic.execution;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.QuirkEvents;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.quirk.Scope;
import flowproof.engine.quirk.Translation;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Tells a path's events to its {@link Translation}, and notes in the behaviour which quirks they meet. */
final class QuirkOps {
    private final Diagrams dd;
    private final Behaviour behaviour;

    QuirkOps(Diagrams dd, Behaviour behaviour) {
        this.dd = dd;
        this.behaviour = behaviour;
    }

    ExecutionPath observe(Op op, ExecutionPath path) {
        Optional<Event> event = QuirkEvents.eventOf(op);
        if (event.isEmpty()) {
            return path;
        }
        OptionalLong number = QuirkEvents.numberOf(op)
                .map(path.store()::read)
                .filter(Word::isConstant)
                .map(word -> OptionalLong.of(word.valueAt(dd, new BitSet()).longValue()))
                .orElse(OptionalLong.empty());
        return take(path.state().translation().after(event.get(), number), op, path);
    }

    ExecutionPath observe(Event event, ExecutionPath path) {
        return take(path.state().translation().after(event, OptionalLong.empty()), Op.NOTHING, path);
    }

    ExecutionPath enter(Scope scope, ExecutionPath path) {
        return take(path.state().translation().enter(scope), Op.NOTHING, path);
    }

    /** The end of a copy, with the translation in which its original goes on. */
    ExecutionPath leave(Scope scope, ExecutionPath original, ExecutionPath end) {
        return take(original.state().translation().leave(scope, end.state().translation()), Op.NOTHING, end);
    }

    /** The original of a recirculated copy, split as far as what it has to remember of the copy differs. */
    List<ExecutionPath> leaveRecirculation(ExecutionPath original, List<ExecutionPath> ends) {
        Map<Translation, IntList> sets = new LinkedHashMap<>();
        for (ExecutionPath end : ends) {
            sets.computeIfAbsent(
                            leave(Scope.RECIRCULATION, original, end).state().translation(), unused -> new IntList())
                    .add(end.set());
        }
        sets.remove(original.state().translation());
        List<ExecutionPath> parts = new ArrayList<>();
        sets.forEach((translation, each) -> parts.add(original.with(translation).within(dd.or(each.toArray()))));
        parts.add(original.within(dd.minus(
                original.set(),
                dd.or(parts.stream().mapToInt(ExecutionPath::set).toArray()))));
        parts.removeIf(part -> part.set() == Diagrams.FALSE);
        return parts;
    }

    private ExecutionPath take(Translation.Step step, Op op, ExecutionPath path) {
        for (Quirk quirk : step.met()) {
            behaviour.meet(quirk, SymbolicEffect.of(op, path.store()), path.set());
        }
        return path.with(step.next());
    }
}
