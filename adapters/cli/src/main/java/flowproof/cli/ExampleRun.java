package flowproof.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A line of an example's {@code commands.txt}: the exit status that is expected, and the arguments. */
record ExampleRun(int status, List<String> words, Path folder) {
    static List<ExampleRun> in(Path examples) throws IOException {
        List<ExampleRun> runs = new ArrayList<>();
        try (Stream<Path> folders = Files.list(examples)) {
            for (Path folder : folders.sorted()
                    .filter(each -> Files.exists(each.resolve("commands.txt")))
                    .toList()) {
                for (String line : Files.readAllLines(folder.resolve("commands.txt"))) {
                    if (!line.isBlank() && !line.startsWith("#")) {
                        List<String> words = List.of(line.strip().split(" +", -1));
                        runs.add(
                                new ExampleRun(Integer.parseInt(words.get(0)), words.subList(1, words.size()), folder));
                    }
                }
            }
        }
        return runs;
    }

    /** The words, with those that name the example's files made into paths. */
    String[] arguments() {
        return words.stream()
                .map(word -> Files.exists(folder.resolve(word))
                        ? folder.resolve(word).toString()
                        : word)
                .toArray(String[]::new);
    }
}
