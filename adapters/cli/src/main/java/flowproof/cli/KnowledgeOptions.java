package flowproof.cli;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import flowproof.kb.Reasoner;
import flowproof.kb.facts.Facts;
import flowproof.kb.query.Goal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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

    Reasoner open(List<String> files, CommonOptions common, Console console) {
        Reasoner knowledge = new Reasoner(Optional.ofNullable(store), new SourceFiles());
        load(knowledge, files, Optional.ofNullable(bridge), common, console);
        return knowledge;
    }

    /** A file named *.dl holds rules, and any other is a source. Returns the sources. */
    static List<Facts> load(
            Reasoner knowledge, List<String> files, Optional<String> bridge, CommonOptions common, Console console) {
        Map<Boolean, List<String>> isRules =
                files.stream().collect(Collectors.partitioningBy(file -> file.endsWith(".dl")));
        List<Facts> sources = SourceFiles.read(
                isRules.getOrDefault(false, List.of()),
                bridge,
                knowledge.sources(),
                new Theory(DatalogEngine.EMBEDDED, common.budget()),
                console);
        isRules.getOrDefault(true, List.of())
                .forEach(file -> knowledge.define(new Goal.Text(file, Source.read(file, Source::text))));
        sources.forEach(knowledge::load);
        return sources;
    }

    AnswerFormat format(CommonOptions common) {
        if (csv && common.json) {
            throw new BadInput("--csv", "cannot stand beside --json");
        }
        return common.json ? AnswerFormat.JSON : csv ? AnswerFormat.CSV : AnswerFormat.TABLE;
    }
}
