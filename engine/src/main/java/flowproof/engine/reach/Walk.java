package flowproof.engine.reach;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.Destination;
import flowproof.engine.pipeline.Question;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.quirk.Scope;
import flowproof.engine.symbolic.Part;
import flowproof.engine.symbolic.Store;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Some packets on their way from one node to the next, on both sides. Values are functions of the first node's state. */
final class Walk {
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

    /** What the set leaves out about the lookups on the way. */
    List<Cases.Detail> details = List.of();

    /** An answer of the switch's state that a witness must arrange. */
    record Read(Question question, Words key, Bits into, Word answer, Word fresh) {}

    /** A part of the outcome or a mark, the states that have it, and the quirk that it is by itself. */
    record Sent(Part part, int when, Optional<Quirk> quirk) {
        Sent(Part part, int when) {
            this(part, when, Optional.empty());
        }
    }

    /** Something whose place among its like matters: a change of the switch's state or of the action set, or an exit. */
    record Event(Object kind, Words values) {}

    /** One side's packet, and what it has done since the two were last compared. */
    static final class Side {
        Rest rest;
        Store store;
        List<Word> stack = List.of();
        List<Sent> emitted = new ArrayList<>();
        List<Event> events = List.of();

        /** Everything that bears on a quirk, in order. */
        List<Sent> marks = new ArrayList<>();

        /** How many values have been taken from below this stack. */
        int popped;

        int choices;

        Side(Rest rest, Store store) {
            this.rest = rest;
            this.store = store;
        }

        /** Notes that a copy begins or ends. */
        void mark(Scope scope, boolean begins) {
            if (scope != Scope.NONE) {
                Destination edge = new Destination(Destination.Kind.MARK, (begins ? "enter " : "leave ") + scope);
                marks.add(new Sent(new Part(edge, Words.NONE, Words.NONE), Diagrams.TRUE));
            }
        }

        private Side copy() {
            Side copy = new Side(rest, store);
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

    Walk(Side first, Side second, int set) {
        this(first, second, set, Map.of(), List.of(), Map.of());
    }

    private Walk(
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
        return index == Variables.FIRST ? first : second;
    }

    /** A copy for some of the packets. */
    Walk within(int subset) {
        Walk copy = new Walk(first.copy(), second.copy(), subset, answers, reads, taken);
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
