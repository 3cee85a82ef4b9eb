package flowproof.cli.knowledge;

import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.engine.text.BadInput;
import flowproof.knowledge.KnowledgeBase;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code query} and {@code shell} share. */
final class KnowledgeOptions {
    @Option(names = "--store", paramLabel = "DIR", description = "A store that kb or audit has made.")
    @Nullable
    Path store;

    @Option(names = "--csv", description = "Print answers as CSV.")
    boolean csv;

    @Option(names = "--bridge", paramLabel = "NAME", description = "The switch to read, where a file holds several.")
    @Nullable
    String bridge;

    KnowledgeBase open(List<String> files, CommonOptions common, Console console) {
        KnowledgeBase knowledge = KnowledgeBase.open(Optional.ofNullable(store), console::warn);
        knowledge.load(files, Optional.ofNullable(bridge), common.budget());
        return knowledge;
    }

    AnswerFormat format(CommonOptions common) {
        if (csv && common.json) {
            throw new BadInput("--csv", "cannot stand beside --json");
        }
        return common.json ? AnswerFormat.JSON : csv ? AnswerFormat.CSV : AnswerFormat.TABLE;
    }
}
