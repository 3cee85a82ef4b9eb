package flowproof.engine.classifier;

import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.atoms.Ternary;
import flowproof.engine.atoms.ValueClasses;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The meaning of a table's entries, as a diagram from packets to outcomes. It shares nothing with the code that writes
 * entries, whose results it proves.
 */
public final class TableSemantics {
    /** The outcome where entries of one priority overlap and differ. */
    public static final Object TIE = "two entries of one priority";

    private final ProgramSpace space;
    private final Diagrams dd;
    private final Diagrams.Operator tie;

    /** By the masks of the registers that they read, and then by the values under those. */
    private final Map<List<Cube.Term>, Map<List<BigInteger>, List<Entry>>> index = new LinkedHashMap<>();

    private final Map<List<List<BigInteger>>, Integer> known = new HashMap<>();

    /** The space must tell apart what the entries do: see {@link #valueClasses}. */
    public TableSemantics(ProgramSpace space, List<Entry> entries) {
        this.space = space;
        dd = space.dd();
        tie = dd.neutralOnZero((a, b) -> a == b ? a : dd.value(space.terminal(TIE)));
        for (Entry entry : entries) {
            List<Cube.Term> masks = new ArrayList<>();
            List<BigInteger> values = new ArrayList<>();
            for (Cube.Term term : entry.match().terms()) {
                if (Registers.isRegister(term.key())) {
                    masks.add(new Cube.Term(
                            term.key(), new Ternary(BigInteger.ZERO, term.test().mask())));
                    values.add(term.test().value());
                }
            }
            index.computeIfAbsent(masks, unused -> new HashMap<>())
                    .computeIfAbsent(values, unused -> new ArrayList<>())
                    .add(entry);
        }
    }

    /** The diagram over a field's bits that tells two values apart unless all the tables treat them alike. */
    public static int valueClasses(FieldDiagrams diagrams, MatchField field, Collection<List<Entry>> tables) {
        ValueClasses kinds = new ValueClasses(diagrams, field.bits());
        int table = 0;
        for (List<Entry> entries : tables) {
            for (Entry entry : entries) {
                Ternary test = entry.match().get(field.key());
                if (!test.isAny()) {
                    kinds.add(
                            test,
                            List.of(table, entry.match().without(field.key())),
                            entry.priority(),
                            entry.outcome());
                }
            }
            table++;
        }
        return kinds.diagram();
    }

    /** From each packet to its outcome, or to 0 for a miss. A register that is not given is 0. */
    public int lookUp(Map<String, BigInteger> registers) {
        List<List<BigInteger>> seen = new ArrayList<>();
        List<List<Entry>> candidates = new ArrayList<>();
        index.forEach((masks, byValues) -> {
            List<BigInteger> values = masks.stream()
                    .map(mask -> registers
                            .getOrDefault(mask.key(), BigInteger.ZERO)
                            .and(mask.test().mask()))
                    .toList();
            seen.add(byValues.containsKey(values) ? values : List.of());
            candidates.add(byValues.getOrDefault(values, List.of()));
        });
        return known.computeIfAbsent(
                seen,
                unused -> diagram(candidates.stream().flatMap(List::stream).toList()));
    }

    private int diagram(List<Entry> entries) {
        SortedMap<Integer, IntList> byPriority = new TreeMap<>(Comparator.reverseOrder());
        for (Entry entry : entries) {
            int set = set(space, entry.match());
            if (set != Diagrams.FALSE) {
                byPriority
                        .computeIfAbsent(entry.priority(), unused -> new IntList())
                        .add(dd.ite(set, space.terminal(entry.outcome()), Diagrams.FALSE));
            }
        }
        int[] levels = byPriority.values().stream()
                .mapToInt(level -> Diagrams.reduce(level.toArray(), (a, b) -> dd.apply(tie, a, b)))
                .toArray();
        return Diagrams.reduce(levels, dd::orElse);
    }

    /** The packets that pass a cube's tests of fields. */
    public static int set(ProgramSpace space, Cube cube) {
        int set = Diagrams.TRUE;
        for (Cube.Term term : cube.terms()) {
            if (set != Diagrams.FALSE && !Registers.isRegister(term.key())) {
                set = space.dd().and(set, space.matching(space.field(term.key()), term.test()));
            }
        }
        return set;
    }
}
