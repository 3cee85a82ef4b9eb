package flowproof.knowledge;

import flowproof.engine.text.BadInput;
import flowproof.formats.host.Hosts;
import flowproof.kb.Reasoner;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Gives sources as files, for a command that reads files. A source is its own file while that is as it was read, and
 * otherwise a temporary copy of what was read, which lasts until this is closed.
 */
public final class Checkout implements AutoCloseable {
    private final Reasoner reasoner;
    private final Consumer<String> warnings;
    private final List<Path> copies = new ArrayList<>();

    /**
     * Where a source can be read.
     *
     * @param companions a switch's files of groups, meters and ports
     * @param bridge the switch that is meant, if the file holds several
     */
    public record Location(Path path, List<Path> companions, Optional<String> bridge) {}

    Checkout(Reasoner reasoner, Consumer<String> warnings) {
        this.reasoner = reasoner;
        this.warnings = warnings;
    }

    /** Throws {@link BadInput} if the source was stored without its file, and that has changed. */
    public Location locate(SourceInfo source) {
        Path original = Path.of(source.path());
        String own = String.valueOf(original.getFileName());
        List<SourceFile> files = reasoner.files(source.name());
        Map<String, byte[]> contents = new TreeMap<>();
        files.forEach(file -> contents.put(file.name(), file.bytes()));
        reasoner.texts(source.name())
                .forEach((name, text) ->
                        contents.put(name.isEmpty() ? own : name, text.getBytes(StandardCharsets.UTF_8)));
        if (contents.isEmpty() && FileContents.ifUnchanged(source).isEmpty()) {
            throw new BadInput(
                    source.name(),
                    "an earlier version stored it without its file, which has changed or gone; add it again");
        }
        Path path = original;
        if (!contents.isEmpty() && !isUnchanged(source, contents)) {
            warnings.accept(
                    source.path() + " is not as it was read; " + source.name() + " stands for what was read then");
            path = source.kind().equals("host")
                    ? copy(contents)
                    : copy(contents).resolve(own);
        }
        return new Location(
                path,
                contents.keySet().stream()
                        .filter(name -> source.kind().equals("switch") && !name.equals(own))
                        .map(path::resolveSibling)
                        .toList(),
                files.stream()
                        .map(SourceFile::bridge)
                        .filter(bridge -> !bridge.isEmpty())
                        .findFirst());
    }

    private static boolean isUnchanged(SourceInfo source, Map<String, byte[]> contents) {
        Path path = Path.of(source.path());
        if (source.kind().equals("host")) {
            return Files.exists(path)
                    && FileContents.digestOfHost(Hosts.files(source.path())).equals(source.digest());
        } else if (source.kind().equals("pipeline") && !path.isAbsolute()) {
            // It ships with the product.
            return true;
        }
        return contents.entrySet().stream().allMatch(file -> FileContents.onDisk(
                        path.resolveSibling(file.getKey()).toString())
                .map(bytes -> source.kind().equals("switch")
                        ? bytes
                        : FileContents.text(file.getKey(), bytes).getBytes(StandardCharsets.UTF_8))
                .filter(bytes -> Arrays.equals(bytes, file.getValue()))
                .isPresent());
    }

    private Path copy(Map<String, byte[]> contents) {
        try {
            Path folder = Files.createTempDirectory("flowproof");
            copies.add(folder);
            for (Map.Entry<String, byte[]> file : contents.entrySet()) {
                Path target = folder.resolve(file.getKey()).normalize();
                if (!target.startsWith(folder)) {
                    throw new BadInput(
                            file.getKey(), "lies outside the folder of its source, which has changed; load that again");
                }
                Files.createDirectories(target.resolveSibling("."));
                Files.write(target, file.getValue());
            }
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        copies.forEach(folder -> delete(folder.toFile()));
    }

    private static void delete(File file) {
        Stream.of(Objects.requireNonNullElse(file.listFiles(), new File[0])).forEach(Checkout::delete);
        file.delete();
    }
}
