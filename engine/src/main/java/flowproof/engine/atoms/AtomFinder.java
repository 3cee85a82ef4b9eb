package flowproof.engine.atoms;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Finds the atoms of a field. It follows the field's bits through masks, shifts and sums, and splits the values wherever such
 * a number is tested, looked up or combined with another field. Then it joins the parts for which all that the program
 * computes from this field alone is the same.
 */
final class AtomFinder {
    /** A field this small keeps each value apart, which the exact search needs. */
    private static final int SMALL = 16;

    private static final int MOST_BITS = 20;

    private final FieldDiagrams diagrams;
    private final Diagrams dd;
    private final MatchField field;
    private final List<Vertex> vertices;
    private final DemandedBits demanded;
    private final BitVector whole;
    private final Map<Vertex, BitVector> numbers = new HashMap<>();

    /** The numbers that a vertex may be: its own, or those that a branch chooses from. */
    private final Map<Vertex, Set<BitVector>> choices = new HashMap<>();

    private final Set<Integer> splits = new LinkedHashSet<>();
    private final Set<Integer> listedBits = new HashSet<>();

    private AtomFinder(FieldDiagrams diagrams, MatchField field, List<Vertex> vertices) {
        this.diagrams = diagrams;
        this.field = field;
        this.vertices = vertices;
        dd = diagrams.dd();
        demanded = new DemandedBits(vertices);
        whole = BitVector.ofField(dd, field.bits());
    }

    static Atoms of(FieldDiagrams diagrams, MatchField field, Vertex result) {
        if (field.size().compareTo(BigInteger.valueOf(SMALL)) <= 0) {
            return Atoms.ofEachValue(diagrams, field);
        }
        AtomFinder finder = new AtomFinder(diagrams, field, DataflowGraph.ancestors(result, false));
        finder.vertices.forEach(finder::follow);
        finder.choices.getOrDefault(result, Set.of()).forEach(number -> finder.list(number, DemandedBits.ALL, result));
        return Atoms.of(diagrams, field, finder.splits, finder.passedOn());
    }

    private void follow(Vertex vertex) {
        Optional<BitVector> number = number(vertex);
        if (number.isPresent()) {
            numbers.put(vertex, number.get());
            choices.put(vertex, Set.of(number.get()));
            return;
        }
        for (int input = 0; input < vertex.inputs().size(); input++) {
            for (BitVector used : choices.getOrDefault(vertex.inputs().get(input), Set.of())) {
                if (vertex.is("select") && input > 0) {
                    choices.computeIfAbsent(vertex, unused -> new LinkedHashSet<>())
                            .add(used);
                } else {
                    split(vertex, input, used);
                }
            }
        }
    }

    private Optional<BitVector> number(Vertex vertex) {
        if (vertex.definition().content().equals(field)) {
            return Optional.of(whole);
        } else if (vertex.inputs().size() != 2) {
            return Optional.empty();
        }
        String operator = vertex.definition().operator();
        BitVector left = numbers.get(vertex.inputs().get(0));
        BitVector right = numbers.get(vertex.inputs().get(1));
        if (left != null && vertex.inputs().get(1).definition().content() instanceof BigInteger constant) {
            return left.apply(operator, constant);
        } else if (right != null && vertex.inputs().get(0).definition().content() instanceof BigInteger constant) {
            return operator.equals("*")
                    ? right.apply(operator, constant)
                    : BitVector.of(dd, constant).apply(operator, right);
        }
        return left != null && right != null ? left.apply(operator, right) : Optional.empty();
    }

    private void split(Vertex vertex, int input, BitVector number) {
        Optional<Vertex> other = Optional.of(vertex)
                .filter(own -> own.inputs().size() == 2)
                .map(own -> own.inputs().get(1 - input));

        Optional<List<BigInteger>> compared = other.flatMap(Vertex::values).map(all -> all.stream()
                .filter(BigInteger.class::isInstance)
                .map(BigInteger.class::cast)
                .toList());
        Optional<Lookup> map = vertex.map().filter(found -> !found.isDense());
        if (map.isPresent()) {
            int parts = vertex.inputs().size() - 1;
            splits.add(
                    number.equals(whole)
                            ? diagrams.column(map.get(), parts, input - 1, field.bits(), false)
                            : number.through(diagrams.column(map.get(), parts, input - 1, number.width(), true)));
        } else if (vertex.is("truth") || vertex.is("select")) {
            splits.add(between(number, BigInteger.ZERO, BigInteger.ZERO));
        } else if (vertex.is("in")
                && input == 0
                && other.flatMap(Vertex::values).isPresent()) {
            other.flatMap(Vertex::values).get().forEach(container -> splitBy(container, number));
        } else if (compared.isPresent() && (vertex.is("==") || vertex.is("!="))) {
            compared.get().forEach(value -> splits.add(between(number, value, value)));
        } else if (compared.isPresent()
                && Set.of("<", "<=", ">", ">=").contains(vertex.definition().operator())) {
            boolean equalIsBelow = (vertex.is("<=") || vertex.is(">")) == (input == 0);
            compared.get().forEach(value -> splits.add(number.below(equalIsBelow ? value.add(BigInteger.ONE) : value)));
        } else if (vertex.is("%")
                && input == 0
                && compared.filter(AtomFinder::areSmall).isPresent()) {
            compared.get().forEach(modulus -> splits.add(number.modulo(modulus.intValue())));
        } else {
            list(number, demanded.of(vertex, input), vertex);
        }
    }

    private static boolean areSmall(List<BigInteger> moduli) {
        return moduli.stream().allMatch(modulus -> modulus.signum() > 0 && modulus.bitLength() <= Byte.SIZE);
    }

    private void splitBy(Object members, BitVector number) {
        if (members instanceof Collection<?> several) {
            several.forEach(member -> splitBy(member, number));
        } else if (members instanceof RouteValues.Span span) {
            splits.add(between(number, span.first(), span.last()));
        } else if (members instanceof BigInteger value) {
            splits.add(between(number, value, value));
        }
    }

    private int between(BitVector number, BigInteger first, BigInteger last) {
        return dd.minus(number.below(last.add(BigInteger.ONE)), number.below(first));
    }

    /** Sets each combination of some bits apart. */
    private void list(BitVector number, BigInteger mask, Vertex user) {
        for (int bit = 0; bit < number.width(); bit++) {
            boolean isDemanded =
                    bit == number.width() - 1 ? mask.shiftRight(bit).signum() != 0 : mask.testBit(bit);
            if (isDemanded && !dd.isTerminal(number.bit(bit))) {
                listedBits.add(number.bit(bit));
                splits.add(number.bit(bit));
            }
        }
        if (Math.min(listedBits.size(), field.bits()) > MOST_BITS) {
            throw new LimitExceeded(user.place() + ": this needs each value of more than " + MOST_BITS + " bits of "
                    + field.name() + "; mask the field, or narrow it with bits(n)");
        }
    }

    /** For a value of the field, what the vertices that depend on it alone give to the others. */
    private Function<BigInteger, Object> passedOn() {
        Set<Vertex> own = new LinkedHashSet<>();
        Set<Vertex> passed = new LinkedHashSet<>();
        for (Vertex vertex : vertices) {
            boolean isOwn = vertex.is("field")
                    ? vertex.definition().content().equals(field)
                    : vertex.inputs().stream().allMatch(input -> input.is("constant") || own.contains(input));
            if (isOwn && !vertex.is("constant")) {
                own.add(vertex);
            } else {
                vertex.inputs().stream().filter(own::contains).forEach(passed::add);
            }
        }
        vertices.stream().skip(vertices.size() - 1L).filter(own::contains).forEach(passed::add);
        Map<Vertex, Object> values = new HashMap<>();
        Function<Vertex, Object> valueOf =
                vertex -> values.getOrDefault(vertex, vertex.definition().content());
        return value -> {
            dd.budget().checkTime();
            for (Vertex vertex : own) {
                values.put(
                        vertex,
                        vertex.is("field")
                                ? value
                                : vertex.compute(
                                        vertex.inputs().stream().map(valueOf).toList()));
            }
            return passed.stream().map(valueOf).toList();
        };
    }
}
