package flowproof.engine.pattern;

import java.util.List;
import java.util.stream.Stream;

/** Items under a pattern's meta-members, such as {@code zero_or_one}. */
public sealed interface Choice<T> {
    /** Just this item. */
    record One<T>(T item) implements Choice<T> {}

    /** From {@code least} to {@code most} of the parts, each at most once. */
    record Some<T>(int least, int most, List<Choice<T>> parts) implements Choice<T> {}

    static <T> Choice<T> all(List<Choice<T>> parts) {
        return new Some<>(parts.size(), parts.size(), parts);
    }

    /** Every item that can be chosen. */
    default Stream<T> items() {
        return this instanceof Some<T> some
                ? some.parts().stream().flatMap(Choice::items)
                : Stream.of(((One<T>) this).item());
    }
}
