package flowproof.cli.knowledge;

import flowproof.cli.common.CommonOptions;
import flowproof.engine.program.Place;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.SourceInfo;
import flowproof.knowledge.KnowledgeBase;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The shell at a terminal: line editing, history, completion and Ctrl-C. */
final class Prompt {
    private final Shell shell;

    private Prompt(Shell shell) {
        this.shell = shell;
    }

    static void run(Shell shell) throws IOException {
        try (Terminal terminal =
                TerminalBuilder.builder().system(true).dumb(true).build()) {
            terminal.handle(Terminal.Signal.INT, signal -> CommonOptions.INTERRUPTED.set(true));
            new Prompt(shell).loop(terminal);
        }
    }

    private void loop(Terminal terminal) {
        LineReader reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(new Words())
                .completer((unused, line, candidates) ->
                        candidates.addAll(candidates(line.line().substring(0, line.cursor()), line.word())))
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "       ... ")
                .variable(
                        LineReader.HISTORY_FILE,
                        Path.of(
                                System.getenv().getOrDefault("HOME", System.getProperty("user.home")),
                                ".flowproof_history"))
                .build();
        terminal.writer().println("Type help for the commands, and relations for what can be asked.");
        for (Optional<String> input = next(reader); input.isPresent(); input = next(reader)) {
            shell.run(input.get(), new Place("input", 1, 0, ""));
        }
    }

    private static Optional<String> next(LineReader reader) {
        try {
            return Optional.of(reader.readLine("flowproof> ")).filter(input -> !Shell.isExit(input));
        } catch (UserInterruptException cleared) {
            return Optional.of("");
        } catch (EndOfFileException end) {
            return Optional.empty();
        }
    }

    private List<Candidate> candidates(String before, String word) {
        boolean isFirst = before.stripLeading().length() <= word.length();
        if (!isFirst
                && ShellSyntax.call(before)
                        .filter(call -> !Set.of("why", "relations").contains(call.name()))
                        .isPresent()) {
            return Stream.concat(files(word).stream(), names().map(Candidate::new))
                    .toList();
        }
        if (before.chars().filter(c -> c == '"').count() % 2 == 1) {
            return names().map(name -> new Candidate(name + '"', name, null, null, null, null, false))
                    .toList();
        }
        return Stream.concat(
                        (isFirst ? shell.commandNames() : List.<String>of())
                                .stream().map(Candidate::new),
                        shell.knowledge().relations().stream()
                                .map(relation -> new Candidate(
                                        relation.name() + "(",
                                        relation.name() + "(",
                                        null,
                                        String.join(", ", relation.attributes()),
                                        null,
                                        null,
                                        false)))
                .toList();
    }

    private Stream<String> names() {
        try {
            return shell.knowledge().sources().stream().map(SourceInfo::name);
        } catch (BadInput busy) {
            return Stream.empty();
        }
    }

    private static List<Candidate> files(String word) {
        String folder = word.substring(0, word.lastIndexOf('/') + 1);
        return Stream.concat(
                        Stream.of(Objects.requireNonNullElse(
                                        new File(folder.isEmpty() ? "." : folder).listFiles(), new File[0]))
                                .map(file -> new Candidate(
                                        folder + file.getName() + (file.isDirectory() ? "/" : ""),
                                        file.getName(),
                                        null,
                                        null,
                                        null,
                                        null,
                                        !file.isDirectory())),
                        KnowledgeBase.shippedPipelines().stream().map(Candidate::new))
                .toList();
    }

    /** Words end at brackets, commas and quotes, and Enter goes on to a new line while the input is unfinished. */
    private static final class Words extends DefaultParser {
        Words() {
            setQuoteChars(new char[0]);
            setEscapeChars(null);
        }

        @Override
        public boolean isDelimiterChar(CharSequence buffer, int at) {
            return super.isDelimiterChar(buffer, at) || "(,\"!".indexOf(buffer.charAt(at)) >= 0;
        }

        @Override
        public ParsedLine parse(String line, int cursor, Parser.ParseContext context) {
            if (context == Parser.ParseContext.ACCEPT_LINE && ShellSyntax.isUnfinished(line)) {
                throw new EOFError(-1, -1, "unfinished");
            }
            ParsedLine parsed = super.parse(line, cursor, context);
            // JLine would put quotes around a completion that ends in a bracket or a quote.
            return new ArgumentList(
                    line,
                    parsed.words(),
                    parsed.wordIndex(),
                    parsed.wordCursor(),
                    cursor,
                    null,
                    parsed.wordCursor(),
                    parsed.word().length()) {
                @Override
                public CharSequence escape(CharSequence candidate, boolean complete) {
                    return candidate;
                }
            };
        }
    }
}
