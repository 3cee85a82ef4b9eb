package flowproof.cli.common;

import flowproof.api.Flowproof;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.souffle.Souffle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that uses rules. */
public final class EngineOptions {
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

    public boolean isEmbedded() {
        return name == Name.EMBEDDED && program == null;
    }

    Theory theory(CommonOptions common) {
        return new Theory(get(), common.budget());
    }

    public DatalogEngine get() {
        return isEmbedded() ? DatalogEngine.EMBEDDED : new Souffle(Objects.requireNonNullElse(program, "souffle"));
    }

    public Flowproof of(Flowproof flowproof) {
        return isEmbedded() ? flowproof : flowproof.withSouffle(Objects.requireNonNullElse(program, "souffle"));
    }
}
