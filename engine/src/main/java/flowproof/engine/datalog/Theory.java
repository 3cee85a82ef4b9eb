package flowproof.engine.datalog;

import static java.util.Objects.requireNonNull;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.diagram.Budget;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The rule files that ship with the product, and the engine that runs them. */
public record Theory(DatalogEngine engine, Budget budget) {
    private static final Map<String, Program> PROGRAMS = new ConcurrentHashMap<>();

    public static Theory embedded() {
        return new Theory(DatalogEngine.EMBEDDED, Budget.standard());
    }

    /** No facts yet, for one of the files under {@code rules/}. */
    public static Database facts(String file) {
        return new Database(PROGRAMS.computeIfAbsent(
                file,
                name -> Program.parse(
                        "rules/" + name,
                        text(name),
                        (from, included) -> Optional.of(Map.entry("rules/" + included, text(included))))));
    }

    /** One of the files under {@code rules/}, followed by other files, which the includes find. */
    public static Program extended(String file, List<String> others, Syntax.Includes includes) {
        return Program.of(extendedSyntax(file, others, includes));
    }

    /** The same before it is checked. */
    public static Syntax extendedSyntax(String file, List<String> others, Syntax.Includes includes) {
        // Files go by their number, so that no name is ever read as program text.
        String list = IntStream.rangeClosed(0, others.size())
                .mapToObj(i -> "#include \"" + i + "\"\n")
                .collect(Collectors.joining());
        return Syntax.parse("", list, (from, name) -> {
            if (!from.isEmpty()) {
                return includes.find(from, name);
            }
            int index = Integer.parseInt(name);
            return index == 0
                    ? Optional.of(Map.entry("rules/" + file, text(file)))
                    : includes.find(from, others.get(index - 1));
        });
    }

    /** Returns the same database, with all that follows. */
    public Database derive(Database facts) {
        engine.run(facts, budget);
        return facts;
    }

    /** The text of one of the files under {@code rules/}. */
    public static String text(String file) {
        try (InputStream in = requireNonNull(Theory.class.getResourceAsStream("/flowproof/rules/" + file), file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
