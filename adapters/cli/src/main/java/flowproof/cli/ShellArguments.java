package flowproof.cli;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Digests;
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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lets a command in the shell name what has been loaded or stored. A name stands for its file while that is as it was read,
 * and otherwise for a copy of what was read, which lasts as long as the command.
 */
final class ShellArguments implements AutoCloseable {
    private final Reasoner knowledge;
    private final Console console;
    private final List<Path> copies = new ArrayList<>();

    ShellArguments(Reasoner knowledge, Console console) {
        this.knowledge = knowledge;
        this.console = console;
    }

    /** Only positional words are names, so that no option writes over a source. A file of the same name comes first. */
    List<String> resolve(CommandSpec command, List<String> words) {
        Map<String, SourceInfo> sources = knowledge.sources().stream()
                .filter(source -> !source.kind().equals("audit"))
                .collect(Collectors.toMap(SourceInfo::name, source -> source));
        List<String> resolved = new ArrayList<>();
        Set<String> options = new LinkedHashSet<>();
        int position = 0;
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            OptionSpec previous = i == 0 ? null : command.optionsMap().get(words.get(i - 1));
            boolean isPositional = !word.startsWith("-")
                    && (previous == null || previous.arity().max() == 0);
            SourceInfo source = isPositional && !new File(word).exists() ? sources.get(word) : null;
            String with =
                    command.optionsMap().containsKey("--with-a") ? (position == 0 ? "--with-a" : "--with-b") : "--with";
            resolved.add(source == null ? word : place(source, with, options));
            position += isPositional ? 1 : 0;
        }
        options.stream()
                .filter(option -> command.optionsMap().containsKey(option.substring(0, option.indexOf('='))))
                .forEach(resolved::add);
        return resolved;
    }

    private String place(SourceInfo source, String with, Set<String> options) {
        Path original = Path.of(source.path());
        Map<String, byte[]> contents = new TreeMap<>();
        String own = String.valueOf(original.getFileName());
        for (SourceFile file : knowledge.files(source.name())) {
            contents.put(file.name(), file.bytes());
            if (!file.bridge().isEmpty()) {
                options.add("--bridge=" + file.bridge());
            }
        }
        knowledge
                .texts(source.name())
                .forEach((name, text) ->
                        contents.put(name.isEmpty() ? own : name, text.getBytes(StandardCharsets.UTF_8)));
        boolean isHost = source.kind().equals("host");
        Path path = original;
        if (contents.isEmpty()
                && SourceFiles.onDisk(source.path())
                        .filter(bytes -> Digests.of(bytes).equals(source.digest()))
                        .isEmpty()) {
            throw new BadInput(
                    source.name(),
                    "an earlier version stored it without its file, which has changed or gone; add it again");
        } else if (!contents.isEmpty() && !isUnchanged(source, contents)) {
            console.warn(source.path() + " is not as it was read; " + source.name() + " stands for what was read then");
            path = isHost ? copy(contents) : copy(contents).resolve(own);
        }
        for (String name : source.kind().equals("switch") ? contents.keySet() : Set.<String>of()) {
            if (!name.equals(own)) {
                options.add(with + "=" + shown(path.resolveSibling(name)));
            }
        }
        return shown(path);
    }

    private static boolean isUnchanged(SourceInfo source, Map<String, byte[]> contents) {
        Path path = Path.of(source.path());
        if (source.kind().equals("host")) {
            return Files.exists(path)
                    && SourceFiles.digestOfHost(Hosts.files(source.path())).equals(source.digest());
        } else if (source.kind().equals("pipeline") && !path.isAbsolute()) {
            // It ships with the product.
            return true;
        }
        return contents.entrySet().stream().allMatch(file -> SourceFiles.onDisk(
                        path.resolveSibling(file.getKey()).toString())
                .map(bytes -> source.kind().equals("switch")
                        ? bytes
                        : SourceFiles.text(file.getKey(), bytes).getBytes(StandardCharsets.UTF_8))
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

    private static String shown(Path path) {
        Path here = Path.of("").toAbsolutePath();
        return (path.startsWith(here) && !path.equals(here) ? here.relativize(path) : path).toString();
    }

    @Override
    public void close() {
        copies.forEach(folder -> delete(folder.toFile()));
    }

    private static void delete(File file) {
        Stream.of(Objects.requireNonNullElse(file.listFiles(), new File[0])).forEach(ShellArguments::delete);
        file.delete();
    }
}
