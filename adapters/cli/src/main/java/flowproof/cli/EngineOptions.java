package flowproof.cli;

import flowproof.api.Flowproof;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.souffle.Souffle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that uses rules. */
final class EngineOptions {
    enum Name {
        EMBEDDED,
        SOUFFLE
    }

    @Option(
            names = "--engine",
            paramLabel = "embedded|souffle",
            description = "Who evaluates the rules (default: embedded).")
    Name name = Name.EMBEDDED;

    @Option(
            names = "--souffle",
            paramLabel = "PROGRAM",
            description = "Where Soufflé is, if it is not on the PATH. Implies --engine souffle.")
    @Nullable
    String program;

    boolean isEmbedded() {
        return name == Name.EMBEDDED && program == null;
    }

    Theory theory(CommonOptions common) {
        return new Theory(get(), common.budget());
    }

    DatalogEngine get() {
        return isEmbedded() ? DatalogEngine.EMBEDDED : new Souffle(Objects.requireNonNullElse(program, "souffle"));
    }

    Flowproof of(Flowproof flowproof) {
        return isEmbedded() ? flowproof : flowproof.withSouffle(Objects.requireNonNullElse(program, "souffle"));
    }
}
