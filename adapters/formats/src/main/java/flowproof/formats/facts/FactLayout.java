package flowproof.formats.facts;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.text.BadInput;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** How a file of facts is laid out, from the options of Soufflé's {@code .input} and {@code .output}. */
public record FactLayout(String delimiter, boolean quoted, boolean headers, List<Integer> columns) {
    /** The layout in which any symbol can be written. */
    public static final FactLayout QUOTED = new FactLayout(",", true, false, List.of());

    private static final Set<String> OPTIONS =
            Set.of("IO", "filename", "delimiter", "rfc4180", "headers", "columns", "compress");

    public static FactLayout of(Syntax.Directive directive) {
        Map<String, String> options = directive.options();
        String place = options.getOrDefault("IO", "file");
        Optional<String> unknown =
                options.keySet().stream().filter(key -> !OPTIONS.contains(key)).findFirst();
        boolean quoted = options.getOrDefault("rfc4180", "").equals("true");
        String delimiter = options.getOrDefault("delimiter", quoted ? "," : "\t");
        String columns = options.getOrDefault("columns", "");
        if (unknown.isPresent()
                || !Set.of("file", directive.kind().equals("input") ? "stdin" : "stdout")
                        .contains(place)) {
            throw new BadInput(List.of(directive
                    .relation()
                    .fault(unknown.map(key -> "the option " + key).orElse("IO=" + place) + " is not supported")));
        }
        if (delimiter.isEmpty() || !columns.matches("(\\d{1,4}(:\\d{1,4})*)?")) {
            throw new BadInput(List.of(directive
                    .relation()
                    .fault("the delimiter must not be empty, and columns are written as in 0:2:1")));
        }
        return new FactLayout(
                delimiter,
                quoted,
                options.getOrDefault("headers", "").equals("true"),
                columns.isEmpty()
                        ? List.of()
                        : Stream.of(columns.split(":", -1))
                                .map(Integer::valueOf)
                                .toList());
    }
}
