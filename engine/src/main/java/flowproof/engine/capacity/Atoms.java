package flowproof.engine.capacity;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A field's values, cut into intervals within which a program cannot tell two apart because it only compares the field
 * with constants, looks it up, or reads its high bits. Diagrams test the interval's number, so a 32-bit address with
 * 10,000 known hosts takes 15 variables.
 */
public record Atoms(MatchField field, List<BigInteger> starts) {
    /** A field this small keeps each value apart, which the exact search needs. */
    private static final int SMALL = 16;

    private static final int MOST_BITS = 20;
    private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=");

    /** Throws {@link LimitExceeded} if the program computes with all of a wide field. */
    public static Atoms of(MatchField field, List<Vertex> vertices) {
        Set<Vertex> holders = new HashSet<>();
        NavigableSet<BigInteger> starts = new TreeSet<>(List.of(BigInteger.ZERO));
        int ignoredBits = field.size().compareTo(BigInteger.valueOf(SMALL)) <= 0
                ? 0
                : field.size().bitLength();
        Vertex finest = vertices.get(vertices.size() - 1);
        for (Vertex vertex : vertices) {
            if (vertex.definition().content().equals(field)
                    || (vertex.is("select") && !Collections.disjoint(vertex.inputs(), holders))) {
                holders.add(vertex);
                continue;
            }
            for (int i = 0; i < vertex.inputs().size(); i++) {
                int ignored = holders.contains(vertex.inputs().get(i)) ? use(vertex, i, starts) : ignoredBits;
                finest = ignored < ignoredBits ? vertex : finest;
                ignoredBits = Math.min(ignored, ignoredBits);
            }
        }
        if (field.size().subtract(BigInteger.ONE).bitLength() - ignoredBits > MOST_BITS) {
            throw new LimitExceeded(finest.place() + ": this computes with more than " + MOST_BITS + " bits of "
                    + field.name() + "; narrow the field with bits(n)");
        }
        BigInteger step = BigInteger.ONE.shiftLeft(ignoredBits);
        Stream.iterate(BigInteger.ZERO, start -> start.compareTo(field.size()) < 0, step::add)
                .forEach(starts::add);
        return new Atoms(field, List.copyOf(starts.subSet(BigInteger.ZERO, field.size())));
    }

    public int count() {
        return starts.size();
    }

    /** How many values the intervals from one to before another have. */
    public BigInteger size(int from, int to) {
        return (to < count() ? starts.get(to) : field.size()).subtract(starts.get(from));
    }

    public int of(BigInteger value) {
        int found = Collections.binarySearch(starts, value);
        return found >= 0 ? found : -found - 2;
    }

    /** The fewest aligned blocks that make up a run of intervals. */
    List<Contents.Block> prefixes(int from, int to) {
        return Contents.Block.covering(starts.get(from), starts.get(from).add(size(from, to)));
    }

    int bits() {
        return BigInteger.valueOf(count() - 1L).bitLength();
    }

    /** Adds the cuts that one use needs, and returns how many low bits it ignores beside them. */
    private static int use(Vertex vertex, int position, Set<BigInteger> starts) {
        Object other = vertex.inputs().size() == 2
                ? vertex.inputs().get(1 - position).definition().content()
                : BigInteger.ZERO;
        Consumer<Object> isolate = value -> {
            if (value instanceof BigInteger number) {
                starts.addAll(List.of(number, number.add(BigInteger.ONE)));
            }
        };
        Optional<Lookup> map = vertex.map().filter(found -> !found.isDense());
        if (map.isPresent()) {
            map.get().entries().keySet().stream()
                    .filter(key -> key.size() >= position)
                    .forEach(key -> isolate.accept(key.get(position - 1)));
        } else if (vertex.is("in") && other instanceof RouteValues.Span span) {
            starts.addAll(List.of(span.first(), span.last().add(BigInteger.ONE)));
        } else if (vertex.is("truth")) {
            isolate.accept(BigInteger.ZERO);
        } else if (COMPARISONS.contains(vertex.definition().operator())
                && vertex.inputs().get(1 - position).values().isPresent()) {
            vertex.inputs().get(1 - position).values().orElseThrow().forEach(isolate);
        } else if (other instanceof BigInteger number
                && number.signum() > 0
                && (vertex.is("&") || (vertex.is(">>") && position == 0))) {
            return vertex.is("&")
                    ? number.getLowestSetBit()
                    : number.min(BigInteger.valueOf(Short.MAX_VALUE)).intValue();
        } else {
            return 0;
        }
        return Integer.MAX_VALUE;
    }
}
