package flowproof.engine.symbolic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Question;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The switch's state, as uninterpreted functions that all rulesets of a question share. Each distinct question and key
 * gets variables of its own.
 *
 * <p>Two keys that are equal for only some packets share their answer on those packets where that is cheap to tell.
 * Elsewhere they are independent. That allows more states than a switch has, so a proof of equivalence still holds, and
 * a difference is checked by the interpreter, in which a key has one answer.
 */
public final class Unknowns {
    private static final int MOST_COMPARED_KEYS = 64;

    private final Diagrams dd;
    private final VariableLayout layout;
    private final Map<Key, Entry> entries = new LinkedHashMap<>();
    private final Map<List<Object>, List<Entry>> related = new HashMap<>();
    private final Map<Object, Integer> ties = new HashMap<>();
    private final Map<Set<Word>, Integer> equalities = new HashMap<>();
    private final BitSet doubtful = new BitSet();

    /** For each variable, what stands for it in a fresh switch. A choice or a tie stands for itself. */
    private final IntList freshBits = new IntList();

    /** A question with what its answer depends on. */
    public record Key(Question question, WordList values, List<SymbolicEffect> earlier, WordList packet) {}

    /** An answer, and the arrivals that get it. */
    public record Answer(Word value, int set) {}

    private record Entry(Key key, Bits into, Word value, IntList askedOn) {}

    Unknowns(Diagrams dd, VariableLayout layout) {
        this.dd = dd;
        this.layout = layout;
    }

    public List<Answer> ask(Key key, Bits into, Word fresh, List<Match> possible, int set) {
        Word first = key.values().size() > 0
                        && key.values().get(0).isConstant()
                        && key.question().topic() == Question.Topic.CONNECTION
                ? key.values().get(0)
                : Word.of(BigInteger.ZERO, 0);
        List<Entry> family = related.computeIfAbsent(
                List.of(key.question(), key.earlier(), key.packet(), first), unused -> new ArrayList<>());
        List<Answer> answers = new ArrayList<>();
        int rest = set;
        for (Entry other : family.subList(0, Math.min(family.size(), MOST_COMPARED_KEYS))) {
            int shared = dd.and(rest, easilyEqual(key.values(), other.key().values()));
            if (shared != Diagrams.FALSE) {
                answers.add(use(other, shared));
                rest = dd.minus(rest, shared);
            }
            if (rest == Diagrams.FALSE) {
                return answers;
            }
        }
        Entry own = entries.get(key);
        if (own == null) {
            own = new Entry(key, into, allocate(key.question().topic(), into, fresh, possible), new IntList());
            entries.put(key, own);
            family.add(own);
        }
        answers.add(use(own, rest));
        return answers;
    }

    /** One set for each rule of a tie, on which it wins. Ties with equal identities have the same winner. */
    public int[] winners(Object identity, int count) {
        int first = ties.computeIfAbsent(identity, unused -> {
            int start = nextVariable();
            for (int i = 1; i < count; i++) {
                doubtful.set(nextVariable());
                freshBits.add(dd.bit(nextVariable()));
            }
            return start;
        });
        int[] sets = new int[count];
        int rest = Diagrams.TRUE;
        for (int i = 0; i < count; i++) {
            sets[i] = i == count - 1 ? rest : dd.minus(rest, dd.bit(first + i));
            rest = dd.minus(rest, sets[i]);
        }
        return sets;
    }

    /** Stands for the equality of two words whose exact diagram would be too large. Usually they differ. */
    int mayBeEqual(Word a, Word b) {
        return equalities.computeIfAbsent(new HashSet<>(List.of(a, b)), unused -> {
            int set = dd.bit(nextVariable());
            freshBits.add(Diagrams.FALSE);
            return set;
        });
    }

    /** Whether some equality was left unknown, so that a point may not be that of any packet. */
    public boolean hasLooseEqualities() {
        return !equalities.isEmpty();
    }

    boolean isDoubtful(int variable) {
        return doubtful.get(variable);
    }

    /** The part of a set that a fresh switch gives, for any choice of buckets. */
    public int whenFresh(int set) {
        return freshBits.size() == 0
                ? set
                : Rewrites.substitute(
                        dd,
                        set,
                        variable -> variable < layout.variableCount()
                                ? dd.bit(variable)
                                : freshBits.get(variable - layout.variableCount()));
    }

    /** The same packet and choices, in a fresh switch. */
    public BitSet freshAt(BitSet point) {
        BitSet fresh = (BitSet) point.clone();
        for (int i = 0; i < freshBits.size(); i++) {
            fresh.set(layout.variableCount() + i, dd.evaluate(freshBits.get(i), point::get) == 1);
        }
        return fresh;
    }

    /** The answers that a point gives to the questions that its packet asks. */
    public SwitchState stateAt(BitSet point) {
        Map<SwitchState.Asked, Match> answers = new LinkedHashMap<>();
        for (Entry entry : entries.values()) {
            if (Arrays.stream(entry.askedOn().toArray()).anyMatch(set -> dd.evaluate(set, point::get) == 1)) {
                Match answer = Match.ANY.with(
                        entry.into(),
                        entry.value().valueAt(dd, point),
                        Constant.ones(entry.into().width()));
                answers.putIfAbsent(concrete(entry.key(), point), answer);
            }
        }
        return new SwitchState(answers);
    }

    private SwitchState.Asked concrete(Key key, BitSet point) {
        List<Effect> earlier = new ArrayList<>();
        for (SymbolicEffect part : key.earlier()) {
            earlier.add(new Effect(part.destination(), part.values().valuesAt(dd, point), Packet.ZERO));
        }
        Packet packet = Packet.ZERO;
        int next = 0;
        for (Slot slot : layout.slots()) {
            if (key.question().reads().includes(slot)) {
                packet = packet.with(slot.bits(), key.packet().get(next++).valueAt(dd, point));
            }
        }
        return new SwitchState.Asked(key.question(), key.values().valuesAt(dd, point), earlier, packet);
    }

    private static Answer use(Entry entry, int set) {
        entry.askedOn().add(set);
        return new Answer(entry.value(), set);
    }

    private int easilyEqual(WordList a, WordList b) {
        for (int i = 0; i < a.size(); i++) {
            if (a.get(i).width() != b.get(i).width() || a.get(i).crossedBits(b.get(i)) > 0) {
                return Diagrams.FALSE;
            }
        }
        int equal = Diagrams.TRUE;
        for (int i = 0; i < a.size(); i++) {
            equal = dd.and(equal, a.get(i).equalTo(dd, b.get(i)));
        }
        return equal;
    }

    /** Values of the variables that spell an impossible answer stand for the fresh one. */
    private Word allocate(Question.Topic topic, Bits into, Word fresh, List<Match> possible) {
        int[] bits = new int[into.width()];
        for (int bit = bits.length - 1; bit >= 0; bit--) {
            bits[bit] = dd.bit(nextVariable());
            doubtful.set(nextVariable(), topic == Question.Topic.OPAQUE);
            freshBits.add(topic == Question.Topic.CHOICE ? bits[bit] : whenFresh(fresh.bit(bit)));
        }
        int valid = possible.isEmpty() ? Diagrams.TRUE : Diagrams.FALSE;
        for (Match match : possible) {
            int holds = Diagrams.TRUE;
            for (int bit = 0; bit < bits.length; bit++) {
                if (match.mask(into).testBit(bit)) {
                    holds = match.value(into).testBit(bit) ? dd.and(holds, bits[bit]) : dd.minus(holds, bits[bit]);
                }
            }
            valid = dd.or(valid, holds);
        }
        for (int bit = 0; bit < bits.length; bit++) {
            bits[bit] = dd.ite(valid, bits[bit], fresh.bit(bit));
        }
        return new Word(bits);
    }

    private int nextVariable() {
        return layout.variableCount() + freshBits.size();
    }
}
