package flowproof.engine.atoms;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A partition of a field's values into atoms, which are numbered in the order of their first values. Diagrams of whole
 * programs test an atom's number, so 100,000 routes to 48 ports take six variables.
 */
public final class Atoms {
    /** In the diagram, a number that the field cannot have. */
    private static final int OUTSIDE = Integer.MAX_VALUE - 1;

    private final FieldDiagrams diagrams;
    private final Diagrams dd;
    private final MatchField field;
    private final int diagram;
    private final IntMap atomOfValue = new IntMap();
    private final List<BigInteger> firsts = new ArrayList<>();
    private final List<BigInteger> sizesBefore = new ArrayList<>();
    private final Map<Integer, Integer> sets = new HashMap<>();
    private double[] masks = new double[0];

    private Atoms(FieldDiagrams diagrams, MatchField field, int split, Function<BigInteger, Object> sameness) {
        this.diagrams = diagrams;
        this.field = field;
        dd = diagrams.dd();
        diagram = dd.ite(BitVector.ofField(dd, field.bits()).below(field.size()), split, dd.terminal(OUTSIDE));
        Interner<Object> atoms = new Interner<>();
        diagrams.firsts(diagram, field.bits()).forEach((value, first) -> {
            if (value != OUTSIDE && atomOfValue.put(value, atoms.id(sameness.apply(first))) == firsts.size()) {
                firsts.add(first);
            }
        });
    }

    /** The values that a result cannot tell apart. Throws {@link LimitExceeded} if it needs each value of a wide field. */
    public static Atoms of(FieldDiagrams diagrams, MatchField field, Vertex result) {
        return AtomFinder.of(diagrams, field, result);
    }

    /** The values that none of some diagrams tells apart. */
    public static Atoms of(FieldDiagrams diagrams, MatchField field, Collection<Integer> splits) {
        return of(diagrams, field, splits, first -> first);
    }

    /** The same, with the parts joined for whose first values a function gives equal results. */
    static Atoms of(
            FieldDiagrams diagrams,
            MatchField field,
            Collection<Integer> splits,
            Function<BigInteger, Object> sameness) {
        return new Atoms(diagrams, field, diagrams.product(splits), sameness);
    }

    public static Atoms ofEachValue(FieldDiagrams diagrams, MatchField field) {
        return of(
                diagrams,
                field,
                IntStream.range(0, field.bits()).mapToObj(diagrams.dd()::bit).toList());
    }

    /** The atoms that lie within one of each of these partitions, and that a diagram does not split either. */
    public static Atoms refining(Collection<Atoms> partitions, int split) {
        Atoms any = partitions.iterator().next();
        List<Integer> splits =
                new ArrayList<>(partitions.stream().map(atoms -> atoms.diagram).toList());
        if (split != Diagrams.FALSE) {
            splits.add(split);
        } else if (partitions.size() == 1) {
            return any;
        }
        return of(
                any.diagrams,
                any.field,
                splits,
                first -> List.of(
                        any.at(split, first),
                        partitions.stream().map(atoms -> atoms.atomOf(first)).toList()));
    }

    public MatchField field() {
        return field;
    }

    public FieldDiagrams diagrams() {
        return diagrams;
    }

    public int count() {
        return firsts.size();
    }

    /** The least value of each atom, which stands for the others. */
    public List<BigInteger> firsts() {
        return Collections.unmodifiableList(firsts);
    }

    public int atomOf(BigInteger value) {
        return atomOfValue.get(at(diagram, value));
    }

    private int at(int over, BigInteger value) {
        int highest = field.bits() - 1;
        return dd.evaluate(over, variable -> value.testBit(highest - variable));
    }

    /** How many values the atoms from one to before another have. */
    public BigInteger size(int from, int to) {
        if (sizesBefore.isEmpty()) {
            BigInteger[] sizes = new BigInteger[count()];
            Arrays.fill(sizes, BigInteger.ZERO);
            forEachAtom(diagrams.sizes(diagram, field.bits()), (atom, size) -> sizes[atom] = sizes[atom].add(size));
            sizesBefore.add(BigInteger.ZERO);
            IntStream.range(0, count())
                    .forEach(atom -> sizesBefore.add(sizesBefore.get(atom).add(sizes[atom])));
        }
        return sizesBefore.get(to).subtract(sizesBefore.get(from));
    }

    /** No fewer than the masks that it takes to match the atoms from one to before another, and them alone. */
    public double masks(int from, int to) {
        if (masks.length == 0) {
            masks = new double[count() + 1];
            forEachAtom(diagrams.paths(diagram), (atom, paths) -> masks[atom + 1] += paths);
            IntStream.range(0, count()).forEach(atom -> masks[atom + 1] += masks[atom]);
        }
        return Math.max(to - from, masks[to] - masks[from]);
    }

    private <T> void forEachAtom(Map<Integer, T> byValue, BiConsumer<Integer, T> visitor) {
        byValue.forEach((value, amount) -> {
            if (value != OUTSIDE) {
                visitor.accept(atomOfValue.get(value), amount);
            }
        });
    }

    /** The diagram that gives some atoms a label and the others one more. It is 0 for what the field cannot be. */
    public int labelled(Map<Integer, Integer> labels, int otherwise) {
        double listed = labels.keySet().stream()
                .mapToDouble(atom -> masks(atom, atom + 1))
                .sum();
        if (listed * Integer.SIZE > masks(0, count())) {
            return Rewrites.mapValues(
                    dd,
                    diagram,
                    value -> value == OUTSIDE ? 0 : labels.getOrDefault(atomOfValue.get(value), otherwise));
        }
        // A few atoms among many are put together from their own sets. Each label is one higher, since 0 is none.
        int[] parts = labels.entrySet().stream()
                .mapToInt(label -> dd.ite(set(label.getKey()), dd.terminal(label.getValue() + 1), Diagrams.FALSE))
                .toArray();
        int all =
                Rewrites.mapValues(dd, Diagrams.reduce(parts, dd::orElse), label -> label == 0 ? otherwise : label - 1);
        return dd.ite(BitVector.ofField(dd, field.bits()).below(field.size()), all, Diagrams.FALSE);
    }

    /** Visits an atom's values, of which there may be very many. */
    public void forEachValue(int atom, Consumer<BigInteger> visitor) {
        diagrams.forEachPath(set(atom), field.bits(), (path, unused) -> path.forEachValue(field.bits(), visitor));
    }

    /** Any value of an atom. */
    public BigInteger draw(int atom, Random random) {
        // More and more high bits of the least value are kept, until the draw falls in the atom.
        for (int free = field.bits(); free > 0; free -= 1 + random.nextInt(4)) {
            BigInteger value = firsts.get(atom).xor(new BigInteger(free, random));
            if (atomOf(value) == atom) {
                return value;
            }
        }
        return firsts.get(atom);
    }

    private int set(int atom) {
        if (sets.isEmpty()) {
            sets.putAll(Partition.of(dd, Rewrites.mapValues(dd, diagram, value -> atomOfValue.get(value) + 1)));
        }
        return sets.getOrDefault(atom + 1, Diagrams.FALSE);
    }

    int bits() {
        return BigInteger.valueOf(count() - 1L).bitLength();
    }
}
