package flowproof.release;

import flowproof.cli.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Records a release's command line. Its arguments are the release's launcher, its examples, and the folder to write. */
final class Recorder {
    private final String launcher;
    private final Path examples;

    private Recorder(String launcher, Path examples) {
        this.launcher = launcher;
        this.examples = examples;
    }

    public static void main(String[] arguments) throws IOException {
        Recorder recorder = new Recorder(arguments[0], Path.of(arguments[1]));
        Path out = Files.createDirectories(Path.of(arguments[2]));
        Files.write(out.resolve("flags.txt"), Help.flags(words -> recorder.run("", words)
                .out()));
        List<String> files = new ArrayList<>();
        List<String> runs = new ArrayList<>();
        try (Stream<Path> all = Files.walk(recorder.examples)) {
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                Path name = recorder.examples.relativize(file);
                String folder = name.getName(0).toString();
                if (name.endsWith("commands.txt")) {
                    Files.readAllLines(file).stream()
                            .filter(line -> !line.isBlank() && !line.startsWith("#"))
                            .flatMap(line -> recorder.runs(folder, line))
                            .distinct()
                            .forEach(run -> runs.addAll(run.lines()));
                } else if (Files.exists(recorder.examples.resolve(folder).resolve("commands.txt"))) {
                    files.add(checksum(file) + " " + name);
                }
            }
        }
        Files.write(out.resolve("example-files.txt"), files);
        Files.write(out.resolve("example-runs.txt"), runs);
    }

    static String checksum(Path file) throws IOException {
        CRC32 sum = new CRC32();
        sum.update(Files.readAllBytes(file));
        return "%08x".formatted(sum.getValue());
    }

    /** The line as it stands, and again with {@code --json} if that adds JSON. */
    private Stream<RecordedRun> runs(String folder, String line) {
        RecordedRun plain = recorded(folder, line);
        return plain.keys().isEmpty()
                ? Stream.of(plain, recorded(folder, line + " --json"))
                        .filter(run -> run.equals(plain) || !run.keys().isEmpty())
                : Stream.of(plain);
    }

    private RecordedRun recorded(String folder, String line) {
        List<String> words = Stream.of(line.split(" +")).skip(1).toList();
        Run run = run(folder, words);
        return new RecordedRun(folder, run.status(), words, RecordedRun.keysOf(run.out()));
    }

    private Run run(String folder, List<String> words) {
        try {
            Process process = new ProcessBuilder(
                            Stream.concat(Stream.of(launcher), words.stream()).toList())
                    .directory(examples.resolve(folder).toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Run(process.onExit().join().exitValue(), out, "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
