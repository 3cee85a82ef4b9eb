package flowproof.engine.datalog;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Budget;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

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

    /** Returns the same database, with all that follows. */
    public Database derive(Database facts) {
        engine.run(facts, budget);
        return facts;
    }

    private static String text(String file) {
        try (InputStream in = requireNonNull(Theory.class.getResourceAsStream("/flowproof/rules/" + file), file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
