package flowproof.cli;

import flowproof.cli.common.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the man page and the shell completion for the archive, from the commands' own help. */
public final class Manual {
    private Manual() {}

    /** The argument is the folder {@code share}. */
    public static void main(String[] arguments) throws IOException {
        CommandLine top = Main.commandLine(Console.system(), Optional.empty());
        write(
                Path.of(arguments[0], "bash-completion", "completions"),
                "flowproof",
                AutoComplete.bash("flowproof", top));
        StringBuilder page = new StringBuilder(
                ".TH FLOWPROOF 1\n.SH NAME\nflowproof \\- reason about the match-action pipelines of switches\n");
        page.append(section("SYNOPSIS", top));
        top.getSubcommands().forEach((name, command) -> page.append(section(name.toUpperCase(Locale.ROOT), command)));
        page.append(
                ".SH ENVIRONMENT\n.TP\nFLOWPROOF_JAVA_OPTS\nOptions for Java, such as \\-Xmx8g.\n.TP\nNO_COLOR\nTurns colour off.\n");
        write(Path.of(arguments[0], "man", "man1"), "flowproof.1", page.toString());
    }

    private static String section(String title, CommandLine command) {
        return command.getUsageMessage(CommandLine.Help.Ansi.OFF)
                .lines()
                .map(line -> "\\&"
                        + line.replace("\\", "\\e")
                                .replace("-", "\\-")
                                .replace("'", "\\(aq")
                                .replace("é", "\\('e"))
                .collect(Collectors.joining("\n", ".SH " + title + "\n.nf\n", "\n.fi\n"));
    }

    private static void write(Path folder, String name, String text) throws IOException {
        Files.writeString(Files.createDirectories(folder).resolve(name), text);
    }
}
