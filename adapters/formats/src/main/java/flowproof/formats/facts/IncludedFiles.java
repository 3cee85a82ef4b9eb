package flowproof.formats.facts;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.formats.source.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the files that a Datalog program includes: beside the including file, or else in some folders. */
public record IncludedFiles(List<Path> folders) implements Syntax.Includes {
    @Override
    public Optional<Map.Entry<String, String>> find(String from, String name) {
        return Stream.concat(
                        Stream.of(Path.of(from).resolveSibling(name)),
                        folders.stream().map(folder -> folder.resolve(name)))
                .filter(Files::isRegularFile)
                .findFirst()
                .map(found -> Map.entry(found.normalize().toString(), Source.read(found.toString(), Source::text)));
    }
}
