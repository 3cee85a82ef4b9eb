package flowproof.cli.knowledge;

import static java.util.Objects.requireNonNull;

import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.Status;
import flowproof.engine.program.Place;
import flowproof.formats.source.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code shell [FILE]...}. */
@Command(
        description = "Ask questions one after another. Without a terminal, runs standard input as a script.",
        sortOptions = false,
        footer = {
            "",
            "A script goes on after an error, and then ends with status 2. --timeout holds for each question.",
            "",
            "Example:",
            "  flowproof shell --store facts"
        })
public final class ShellCommand implements Callable<Integer> {
    private final Console console;
    private final Map<String, Function<Console, Object>> commands;
    private final ToIntBiFunction<Console, String[]> program;

    @Parameters(
            paramLabel = "FILE",
            description = "Programs, pipelines, rulesets, hosts, folders and rules (*.dl) to load first.")
    List<String> files = new ArrayList<>();

    @Option(names = "--script", paramLabel = "FILE", description = "Run this file, and not standard input.")
    @Nullable
    String script;

    @Option(names = "--echo", description = "Print each input of a script before its answer.")
    boolean echo;

    @Mixin
    KnowledgeOptions options = new KnowledgeOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    /** The program runs any of its commands. */
    public ShellCommand(
            Console console,
            Map<String, Function<Console, Object>> commands,
            ToIntBiFunction<Console, String[]> program) {
        this.console = console;
        this.commands = commands;
        this.program = program;
    }

    @Override
    public Integer call() throws IOException {
        Shell shell = new Shell(
                console,
                options.open(files, common, console),
                common,
                options.format(common),
                commands.keySet(),
                name -> CommandSpec.forAnnotatedObject(
                        requireNonNull(commands.get(name)).apply(console)),
                program);
        if (script == null && console.isTerminal()) {
            Prompt.run(shell);
            return Status.YES;
        }
        // A program may wait for each answer before it writes on, so standard input is not read ahead.
        try (BufferedReader lines = new BufferedReader(
                script == null
                        ? new InputStreamReader(System.in, StandardCharsets.UTF_8)
                        : new StringReader(Source.read(script, Source::text)))) {
            return runScript(shell, lines);
        }
    }

    private int runScript(Shell shell, BufferedReader lines) throws IOException {
        boolean isSound = true;
        int number = 0;
        for (String line = lines.readLine(); line != null && !Shell.isExit(line); line = lines.readLine()) {
            Place place = new Place(Objects.requireNonNullElse(script, "<stdin>"), ++number, 0, "");
            StringBuilder input = new StringBuilder(line.replace("\ufeff", ""));
            while (!line.strip().startsWith("#") && ShellSyntax.isUnfinished(input.toString())) {
                input.append('\n').append(Objects.requireNonNullElse(lines.readLine(), ""));
                number++;
            }
            if (echo) {
                ("flowproof> " + input.toString().replace("\n", "\n       ... "))
                        .lines()
                        .forEach(console::line);
            }
            isSound &= shell.run(input.toString(), place);
        }
        return isSound ? Status.YES : Status.FAILED;
    }
}
