package flowproof.engine.product.state;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Slot;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.Word;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The update on an edge: the new values of the slots that it changes, as functions of the state before it. */
public record Substitution(List<Write> all) {
    public static final Substitution NONE = new Substitution(List.of());

    /** The copy says whose slot it is. */
    public record Write(Slot slot, int copy, Word value) {}

    public Substitution keeping(Predicate<Slot> kept) {
        return new Substitution(
                all.stream().filter(write -> kept.test(write.slot())).toList());
    }

    /** The states that it takes into a set. This is exact: the new values are substituted for the variables. */
    public int preImage(StateVariables variables, int set) {
        VariableLayout layout = variables.layout();
        if (all.isEmpty() || set <= Diagrams.TRUE) {
            return set;
        }
        int last = 0;
        Word[] values = new Word[2 * layout.slots().size()];
        for (Write write : all) {
            last = Math.max(last, layout.variable(write.slot(), 0) + write.copy());
            values[2 * layout.index(write.slot()) + write.copy()] = write.value();
        }
        Diagrams dd = variables.dd();
        return Rewrites.substitute(
                dd,
                set,
                variable -> {
                    int copy = StateVariables.copyOf(variable);
                    Word value =
                            copy < StateVariables.FIRST_ANSWER ? values[2 * layout.indexOf(variable) + copy] : null;
                    return value == null ? dd.bit(variable) : value.bit(layout.bitOf(variable));
                },
                last);
    }

    /** What a slot of the first side holds afterwards. */
    public Word valueOf(StateVariables variables, Slot slot) {
        Write write = writeOf(variables, variables.layout().variable(slot, 0));
        return write == null ? variables.current().get(slot) : write.value();
    }

    private boolean changes(StateVariables variables, int variable) {
        Write write = writeOf(variables, variable);
        return write != null
                && write.value().bit(variables.layout().bitOf(variable))
                        != variables.dd().bit(variable);
    }

    /**
     * A superset of the states that it takes a set to, over some bits. Moves between wide slots are forgotten, since
     * their relations explode.
     */
    public int image(StateVariables variables, int set, BitSet kept) {
        Diagrams dd = variables.dd();
        VariableLayout layout = variables.layout();
        List<Integer> literals = new ArrayList<>();
        SortedMap<Integer, Integer> related = new TreeMap<>(Comparator.reverseOrder());
        for (Write write : all) {
            for (int bit = 0; bit < write.slot().width(); bit++) {
                int variable = layout.variable(write.slot(), bit) + write.copy();
                int value = write.value().bit(bit);
                if (!kept.get(StateVariables.positionOf(variable)) || value == dd.bit(variable)) {
                    continue;
                }
                if (value <= Diagrams.TRUE) {
                    literals.add(Cubes.literal(variable, value == Diagrams.TRUE));
                } else if (dd.isVariable(value)
                        && FixedBits.isValue(variables.supportOf(set).valueOf(dd.variable(value)))) {
                    literals.add(Cubes.literal(
                            variable, variables.supportOf(set).valueOf(dd.variable(value)) == Diagrams.TRUE));
                } else if (!StateVariables.isAddress(write.slot())
                        && (layout.slotOf(dd.variable(value)).equals(write.slot()) || isFlag(variables, write, bit))) {
                    related.put(variable, value);
                }
            }
        }
        int relation = Diagrams.TRUE;
        for (Map.Entry<Integer, Integer> entry : related.entrySet()) {
            relation = dd.minus(relation, dd.xor(dd.bit(entry.getKey() + StateVariables.NEXT), entry.getValue()));
        }
        int rest = Rewrites.exists(dd, dd.and(set, relation), variable -> {
            int copy = StateVariables.copyOf(variable);
            return copy < StateVariables.NEXT
                    && (copy >= StateVariables.FIRST_ANSWER
                            || !kept.get(StateVariables.positionOf(variable))
                            || changes(variables, variable));
        });
        if (relation != Diagrams.TRUE) {
            rest = Rewrites.substitute(
                    dd,
                    rest,
                    variable -> dd.bit(variable
                            - (StateVariables.copyOf(variable) < StateVariables.NEXT ? 0 : StateVariables.NEXT)));
        }
        int[] sorted = literals.stream().mapToInt(literal -> literal).sorted().toArray();
        return dd.and(rest, Cubes.single(dd, sorted, Diagrams.TRUE));
    }

    /** Whether a bit comes from another slot than its neighbours do, so that its relation to its source is small. */
    private static boolean isFlag(StateVariables variables, Write write, int bit) {
        Diagrams dd = variables.dd();
        Slot source = variables.layout().slotOf(dd.variable(write.value().bit(bit)));
        return IntStream.of(bit - 1, bit + 1)
                .filter(other -> other >= 0 && other < write.slot().width())
                .map(write.value()::bit)
                .noneMatch(value -> value > Diagrams.TRUE
                        && variables.layout().slotOf(dd.variable(value)).equals(source));
    }

    private @Nullable Write writeOf(StateVariables variables, int variable) {
        Slot slot = variables.layout().slotOf(variable);
        int copy = StateVariables.copyOf(variable);
        for (int i = 0; i < all.size(); i++) {
            Write write = all.get(i);
            if (write.slot().equals(slot) && write.copy() == copy) {
                return write;
            }
        }
        return null;
    }
}
