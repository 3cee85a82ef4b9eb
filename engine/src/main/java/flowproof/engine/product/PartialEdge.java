package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.product.alignment.EdgeLabel;
import flowproof.engine.product.alignment.LookupCases;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.quirk.Scope;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.WordList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An edge under construction: a set of states, and each side's packet, continuation and effects so far. All values are
 * functions of the state at the edge's source node.
 */
public final class PartialEdge {
    final Side first;
    final Side second;
    int set;

    /** The answers so far, by what they depend on, so that both sides get the same. */
    final Map<List<Object>, Word> answers;

    final List<Read> reads;

    /** For each slot, how many of its variables for answers are taken. */
    final Map<Slot, Integer> taken;

    EdgeLabel label = EdgeLabel.PLAIN;
    int lookups;
    boolean tellsController;

    /** The exact conditions of the lookups so far, which the set over-approximates. */
    List<LookupCases.Detail> details = List.of();

    /** An answer of the switch's state that a witness must arrange. */
    public record Read(Question question, WordList key, Bits into, Word answer, Word fresh) {}

    /** A part of the outcome or a mark, the states that have it, and the quirk that it is by itself. */
    record Sent(SymbolicEffect part, int when, Optional<Quirk> quirk) {
        Sent(SymbolicEffect part, int when) {
            this(part, when, Optional.empty());
        }
    }

    /**
     * Something whose place among its like matters: a change of the switch's state or of the action set, or an exit.
     */
    record Event(Object kind, WordList values) {}

    /** One side's packet, and what it has done since the two were last compared. */
    static final class Side {
        Continuation continuation;
        SymbolicPacket store;
        List<Word> stack = List.of();
        List<Sent> emitted = new ArrayList<>();
        List<Event> events = List.of();

        /** Everything that bears on a quirk, in order. */
        List<Sent> marks = new ArrayList<>();

        /** How many values have been taken from below this stack. */
        int popped;

        int choices;

        Side(Continuation continuation, SymbolicPacket store) {
            this.continuation = continuation;
            this.store = store;
        }

        /** Notes that a copy begins or ends. */
        void mark(Scope scope, boolean begins) {
            if (scope != Scope.NONE) {
                Destination edge = new Destination(Destination.Kind.MARK, (begins ? "enter " : "leave ") + scope);
                marks.add(new Sent(new SymbolicEffect(edge, WordList.NONE, WordList.NONE), Diagrams.TRUE));
            }
        }

        private Side copy() {
            Side copy = new Side(continuation, store);
            copy.stack = stack;
            copy.emitted = new ArrayList<>(emitted);
            copy.events = events;
            copy.marks = new ArrayList<>(marks);
            copy.popped = popped;
            copy.choices = choices;
            return copy;
        }

        private void forgetHistory() {
            stack = List.of();
            emitted = new ArrayList<>();
            events = List.of();
            marks = new ArrayList<>();
            popped = 0;
            choices = 0;
        }
    }

    PartialEdge(Side first, Side second, int set) {
        this(first, second, set, Map.of(), List.of(), Map.of());
    }

    private PartialEdge(
            Side first,
            Side second,
            int set,
            Map<List<Object>, Word> answers,
            List<Read> reads,
            Map<Slot, Integer> taken) {
        this.first = first;
        this.second = second;
        this.set = set;
        this.answers = new HashMap<>(answers);
        this.reads = new ArrayList<>(reads);
        this.taken = new HashMap<>(taken);
    }

    Side side(int index) {
        return index == StateVariables.FIRST ? first : second;
    }

    /** A copy for some of the packets. */
    PartialEdge within(int subset) {
        PartialEdge copy = new PartialEdge(first.copy(), second.copy(), subset, answers, reads, taken);
        copy.label = label;
        copy.lookups = lookups;
        copy.tellsController = tellsController;
        copy.details = details;
        return copy;
    }

    /** For when the two sides have been compared. */
    void forgetHistory() {
        first.forgetHistory();
        second.forgetHistory();
        answers.clear();
    }

    static <T> List<T> plus(List<T> list, T item) {
        List<T> longer = new ArrayList<>(list);
        longer.add(item);
        return longer;
    }
}
