package flowproof.engine.program;

import flowproof.engine.openflow.Constant;
import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A variable of a program in single assignment form. Equal computations are one vertex, so identity is equality. */
public final class Vertex {
    /** The most values that are listed; beyond that only their number is bounded. */
    private static final int MOST_LISTED = 1 << 16;

    private static final int MOST_LISTED_BITS = 12;

    private final int id;
    private final Definition definition;
    private final Place place;
    private final Optional<Set<Object>> values;
    private final BigInteger weight;
    private String name;
    private Optional<MatchField> parameter;

    /**
     * How a vertex is computed.
     *
     * @param operator one of {@link RouteValues}; or "field", "constant" or "select"
     * @param content the field, or the constant
     * @param guards the tests of the branches in which it is assigned
     * @param loop the number of the loop in which it is assigned, or 0
     */
    public record Definition(String operator, Object content, List<Vertex> inputs, List<Vertex> guards, int loop) {}

    Vertex(int id, Definition definition, Place place) {
        this.id = id;
        this.definition = definition;
        this.place = place;
        name = definition.content() instanceof MatchField field ? field.name() : definition.operator();
        parameter = definition.content() instanceof MatchField field ? Optional.of(field) : Optional.empty();
        values = listValues();
        weight = values.map(all -> BigInteger.valueOf(all.size())).orElseGet(this::boundValues);
    }

    public int id() {
        return id;
    }

    public Definition definition() {
        return definition;
    }

    public List<Vertex> inputs() {
        return definition.inputs();
    }

    public boolean is(String operator) {
        return definition.operator().equals(operator);
    }

    public Place place() {
        return place;
    }

    public synchronized String name() {
        return name;
    }

    /** The field that it is; or, in the run of one packet, whose value it is. */
    public Optional<MatchField> parameter() {
        return parameter;
    }

    /** The value of a field in one packet. It is a vertex of its own, whatever other constants there are. */
    public static Vertex argument(MatchField field, BigInteger value, Place place) {
        Vertex argument = new Vertex(0, new Definition("constant", value, List.of(), List.of(), 0), place);
        argument.parameter = Optional.of(field);
        return argument;
    }

    /** The first variable that holds it names it. */
    public synchronized void suggestName(String suggestion) {
        name = name.equals(definition.operator()) ? suggestion : name;
    }

    /** No fewer than the values that it can have, whatever the open maps hold. */
    public BigInteger weight() {
        return weight;
    }

    /** All that it can hold, if those are few enough to list. */
    public Optional<Set<Object>> values() {
        return values;
    }

    /** The map, if this is a lookup in one. Its key is the other inputs. */
    public Optional<Lookup> map() {
        return is("lookup") && inputs().get(0).definition.content() instanceof Lookup map
                ? Optional.of(map)
                : Optional.empty();
    }

    /** What it holds, in a place where that must be the same for every packet. */
    public Object constant(String what) {
        if (definition.content() instanceof RouteValues.Failure failure) {
            throw failure.place().fault(failure.reason());
        }
        if (!is("constant")) {
            throw place.fault(what + " must not depend on the packet");
        }
        return definition.content();
    }

    public Object compute(List<Object> inputs) {
        if (is("select")) {
            return inputs.get(0) instanceof RouteValues.Failure
                    ? inputs.get(0)
                    : inputs.get(RouteValues.isTrue(inputs.get(0)) ? 1 : 2);
        }
        return is("constant") ? definition.content() : RouteValues.apply(definition.operator(), inputs, place);
    }

    private Optional<Set<Object>> listValues() {
        if (definition.content() instanceof MatchField field) {
            return field.size().bitLength() > MOST_LISTED_BITS + 1
                    ? Optional.empty()
                    : Optional.of(IntStream.range(0, field.size().intValue())
                            .mapToObj(BigInteger::valueOf)
                            .collect(Collectors.toCollection(LinkedHashSet::new)));
        }
        if (map().filter(Lookup::isOpen).isPresent()) {
            return map().map(Lookup::results);
        }
        if (is("select")) {
            return inputs().get(1).values.flatMap(then -> inputs().get(2).values.map(otherwise -> Stream.concat(
                            then.stream(), otherwise.stream())
                    .collect(Collectors.toCollection(LinkedHashSet::new))));
        }
        if (product().compareTo(BigInteger.valueOf(MOST_LISTED)) > 0
                || inputs().stream().anyMatch(input -> input.values.isEmpty())) {
            boolean isTest =
                    Set.of("truth", "in", "==", "!=", "<", "<=", ">", ">=").contains(definition.operator());
            return isTest
                    ? Optional.of(new LinkedHashSet<>(List.of(BigInteger.ZERO, BigInteger.ONE)))
                    : map().map(Lookup::results).or(this::listMasked);
        }
        Stream<List<Object>> tuples = Stream.of(List.of());
        for (Vertex input : inputs()) {
            tuples = tuples.flatMap(tuple -> input.values.orElseThrow().stream()
                    .map(value ->
                            Stream.concat(tuple.stream(), Stream.of(value)).toList()));
        }
        return Optional.of(tuples.map(this::compute).collect(Collectors.toCollection(LinkedHashSet::new)));
    }

    /** The mask under which all values lie, if this takes some bits of a number. */
    private Optional<BigInteger> mask() {
        if (inputs().size() != 2) {
            return Optional.empty();
        }
        Object first = inputs().get(0).definition.content();
        Object second = inputs().get(1).definition.content();
        if (is("&")
                && (second instanceof BigInteger ? second : first) instanceof BigInteger mask
                && mask.signum() >= 0) {
            return Optional.of(mask);
        } else if (is("%") && second instanceof BigInteger modulus && modulus.signum() > 0) {
            return Optional.of(Constant.ones(modulus.subtract(BigInteger.ONE).bitLength()));
        } else if (is(">>")
                && first instanceof MatchField field
                && second instanceof BigInteger shift
                && shift.signum() >= 0) {
            return Optional.of(Constant.ones(BigInteger.valueOf(field.bits())
                    .subtract(shift)
                    .max(BigInteger.ZERO)
                    .intValue()));
        }
        return Optional.empty();
    }

    private Optional<Set<Object>> listMasked() {
        return mask().filter(mask -> mask.bitCount() <= MOST_LISTED_BITS).map(mask -> Stream.iterate(
                        BigInteger.ZERO, value -> value.subtract(mask).and(mask))
                .limit(
                        is("%")
                                ? ((BigInteger) inputs().get(1).definition.content()).longValue()
                                : 1L << mask.bitCount())
                .collect(Collectors.toCollection(LinkedHashSet::new)));
    }

    private BigInteger boundValues() {
        if (mask().isPresent()) {
            return product().min(BigInteger.ONE.shiftLeft(mask().get().bitCount()));
        }
        return definition.content() instanceof MatchField field
                ? field.size()
                : is("select") ? inputs().get(1).weight.add(inputs().get(2).weight) : product();
    }

    private BigInteger product() {
        return inputs().stream().map(Vertex::weight).reduce(BigInteger.ONE, BigInteger::multiply);
    }

    @Override
    public boolean equals(Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return id;
    }
}
