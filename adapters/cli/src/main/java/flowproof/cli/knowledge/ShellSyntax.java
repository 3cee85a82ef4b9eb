package flowproof.cli.knowledge;

import flowproof.kb.query.QueryText;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How the shell tells its inputs apart, and where each ends. */
final class ShellSyntax {
    private static final Pattern FIRST_WORD = Pattern.compile("(?s)\\s*([a-z]+)(?:\\s+(?![\\s(])(.*)|\\s*)");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

    private ShellSyntax() {}

    /** A command's name and the rest of its line. */
    record Call(String name, String rest) {
        /** Quotes keep a word together. Nothing is expanded. */
        List<String> words() {
            return WORD.matcher(rest)
                    .results()
                    .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
                    .toList();
        }
    }

    /** A word that no bracket follows is a command, so {@code fit a b} is one and {@code fit(a, b, c, d)} is a goal. */
    static Optional<Call> call(String input) {
        Matcher first = FIRST_WORD.matcher(input);
        return first.matches()
                        && !Objects.requireNonNullElse(first.group(2), "").matches("(?s)[=<>!].*")
                ? Optional.of(new Call(
                        first.group(1),
                        Objects.requireNonNullElse(first.group(2), "").strip()))
                : Optional.empty();
    }

    /** A rule goes on to its full stop, and a goal until its brackets close. An empty line ends anything. */
    static boolean isUnfinished(String input) {
        Optional<Call> call = call(input);
        if (input.matches("(?s).*\\n\\s*")
                || call.filter(found -> !Set.of("sparql", "why").contains(found.name()))
                        .isPresent()) {
            return false;
        }
        String code = call.filter(found -> found.name().equals("sparql")).isPresent()
                ? input.replaceAll("\"[^\"\\n]*\"", "\"\"")
                : QueryText.code(input);
        long depth = code.chars()
                .mapToLong(c -> "({".indexOf(c) >= 0 ? 1 : ")}".indexOf(c) >= 0 ? -1 : 0)
                .sum();
        return depth > 0 || code.endsWith(",") || (call.isEmpty() && code.contains(":-") && !code.endsWith("."));
    }
}
