package flowproof.engine.shape;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;

/**
 * One field of a match, or one action, split into its fixed part and its parameters.
 *
 * @param builder makes the like of it from as many values as it has parameters
 */
record ShapeTerm<T>(
        String word, List<Parameter> parameters, List<BigInteger> values, Function<Iterator<BigInteger>, T> builder) {
    static <T> ShapeTerm<T> fixed(String word, T thing) {
        return new ShapeTerm<>(word, List.of(), List.of(), values -> thing);
    }

    static <T> ShapeTerm<T> of(
            String word, Parameter.Domain domain, BigInteger value, Function<BigInteger, T> builder) {
        return new ShapeTerm<>(
                word, List.of(new Parameter(word, domain)), List.of(value), values -> builder.apply(values.next()));
    }

    static <T> ShapeTerm<T> of(String word, Parameter.Domain domain, long value, LongFunction<T> builder) {
        return of(word, domain, BigInteger.valueOf(value), other -> builder.apply(other.longValue()));
    }

    /** Several terms inside one. The builder has to take their values in their order. */
    static <T> ShapeTerm<T> around(
            String name, List<? extends ShapeTerm<?>> parts, Function<Iterator<BigInteger>, T> builder) {
        return new ShapeTerm<>(
                parts.stream().map(ShapeTerm::word).collect(Collectors.joining(",", name + "(", ")")),
                parts.stream().flatMap(part -> part.parameters().stream()).toList(),
                parts.stream().flatMap(part -> part.values().stream()).toList(),
                builder);
    }

    static <T> List<T> buildAll(List<ShapeTerm<T>> terms, Iterator<BigInteger> values) {
        List<T> built = new ArrayList<>();
        terms.forEach(term -> built.add(term.build(values)));
        return List.copyOf(built);
    }

    /** The word with the values in their places. */
    String text() {
        String text = word;
        for (int i = 0; i < values.size(); i++) {
            text = text.replaceFirst("\\*", parameters.get(i).format(values.get(i)));
        }
        return text;
    }

    T build(Iterator<BigInteger> from) {
        return builder.apply(from);
    }
}
