package flowproof.engine.placement;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** One table must wait for another, because of these fields if any are known. */
public record Dependency(String from, String to, Cause cause, List<String> fields) {
    private static final int MOST_NAMED = 3;

    /** From the weakest to the strongest. */
    public enum Cause {
        SUCCESSOR,
        REVERSE_MATCH,
        ACTION,
        MATCH;

        public static Optional<Cause> named(String name) {
            return Stream.of(values())
                    .filter(cause -> cause.toString()
                            .equalsIgnoreCase(name.replace('_', '-').replace(' ', '-')))
                    .findAny();
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The kind, and the first few fields. */
    public String reason() {
        return cause + " dependency"
                + (fields.isEmpty()
                        ? ""
                        : " on " + String.join(", ", fields.subList(0, Math.min(fields.size(), MOST_NAMED))))
                + (fields.size() > MOST_NAMED ? " and " + (fields.size() - MOST_NAMED) + " more" : "");
    }
}
