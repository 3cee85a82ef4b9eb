package flowproof.cli.knowledge;

import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.Failures;
import flowproof.cli.common.Status;
import flowproof.engine.program.Place;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.RelationInfo;
import flowproof.kb.query.QueryText;
import flowproof.knowledge.KnowledgeBase;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** Carries out what a user types. */
final class Shell {
    private static final Map<String, String> OWN_COMMANDS = ownCommands();

    private final Console console;
    private final KnowledgeBase knowledge;
    private final CommonOptions common;
    private final Set<String> programCommands;
    private final ToIntBiFunction<Console, String[]> program;
    private final Function<String, CommandSpec> specs;
    private AnswerFormat format;

    Shell(
            Console console,
            KnowledgeBase knowledge,
            CommonOptions common,
            AnswerFormat format,
            Set<String> programCommands,
            Function<String, CommandSpec> specs,
            ToIntBiFunction<Console, String[]> program) {
        this.console = console;
        this.knowledge = knowledge;
        this.common = common;
        this.format = format;
        this.programCommands = programCommands.stream()
                .filter(name -> !name.equals("shell"))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        this.program = program;
        this.specs = specs;
    }

    private static Map<String, String> ownCommands() {
        Map<String, String> commands = new LinkedHashMap<>();
        commands.put(
                "load FILE...",
                "Read programs, pipelines, rulesets, hosts, folders or rules (*.dl), for this shell only");
        commands.put("sources", "List what is loaded or stored");
        commands.put("relations [NAME]", "List what can be asked");
        commands.put("why FACT", "Show how a fact follows");
        commands.put("why not FACT", "Show what stands in its way");
        commands.put("sparql QUERY", "Ask in SPARQL");
        commands.put("format table|csv|json", "Choose how answers are printed");
        commands.put("forget", "Drop the rules stated so far");
        commands.put("help", "Show this");
        commands.put("exit", "Leave, as Ctrl-D does. Ctrl-C stops a query");
        return commands;
    }

    List<String> commandNames() {
        return Stream.concat(
                        OWN_COMMANDS.keySet().stream().map(usage -> usage.split(" ", 2)[0]), programCommands.stream())
                .distinct()
                .toList();
    }

    KnowledgeBase knowledge() {
        return knowledge;
    }

    static boolean isExit(String input) {
        return Set.of("exit", "quit").contains(input.strip());
    }

    /** Returns false if the input was faulty or failed. The place is where it starts. */
    boolean run(String input, Place place) {
        CommonOptions.INTERRUPTED.set(false);
        try {
            return input.isBlank() || input.strip().matches("(#|//)[^\\n]*") || dispatch(input, place) != Status.FAILED;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            return Failures.report(console, failure) != Status.FAILED;
        } finally {
            console.out().flush();
            console.err().flush();
        }
    }

    private static QueryText placed(String text, Place place) {
        return new QueryText(place.file(), "\n".repeat(place.line() - 1) + text);
    }

    private int dispatch(String input, Place place) {
        Optional<ShellSyntax.Call> call = ShellSyntax.call(input);
        if (call.isPresent()) {
            return command(call.get(), place);
        }
        QueryText text = placed(input, place);
        if (text.isRules()) {
            knowledge.define(text).ifPresent(relation -> console.line("defined " + relation.signature()));
            return Status.YES;
        }
        return format.print(knowledge.ask(text, common.budget()), console);
    }

    private int command(ShellSyntax.Call call, Place place) {
        switch (call.name()) {
            case "load" -> load(call.words());
            case "sources" ->
                console.table(knowledge.sources().stream()
                        .map(source -> List.of(source.kind(), source.name(), source.path()))
                        .toList());
            case "relations" -> relations(call.rest());
            case "why" ->
                knowledge
                        .explain(placed(call.rest().replaceFirst("^not\\s+", ""), place), common.budget())
                        .forEach(explanation -> explanation.lines().forEach(console::line));
            case "sparql" -> format.print(knowledge.sparql(call.rest(), common.budget()), console);
            case "format" ->
                format = Stream.of(AnswerFormat.values())
                        .filter(each -> each.name().equalsIgnoreCase(call.rest()))
                        .findAny()
                        .orElseThrow(() -> place.fault("format is table, csv or json"));
            case "forget" -> knowledge.forgetRules();
            case "help" -> help();
            default -> {
                if (!programCommands.contains(call.name())) {
                    throw place.fault(call.name() + " is no command, and a goal has brackets; help lists the commands");
                }
                return runCommand(call);
            }
        }
        return Status.YES;
    }

    private int runCommand(ShellSyntax.Call call) {
        try (ShellArguments arguments = new ShellArguments(knowledge)) {
            // The words of kb are its own: it removes by name, and exports to a file.
            List<String> words = call.name().equals("kb") && !call.words().contains("add")
                    ? call.words()
                    : arguments.resolve(specs.apply(call.name()), call.words());
            return program.applyAsInt(
                    console,
                    Stream.concat(Stream.of(call.name()), words.stream()).toArray(String[]::new));
        }
    }

    private void load(List<String> words) {
        if (words.isEmpty()) {
            throw new BadInput("load", "needs files");
        }
        knowledge
                .loadMatching(words, common.budget())
                .forEach(source -> console.line("loaded " + source.kind() + " " + source.name()));
    }

    private void relations(String part) {
        for (RelationInfo relation : knowledge.relations()) {
            if (relation.name().contains(part)) {
                console.line(relation.signature());
                console.line("    " + relation.meaning());
            }
        }
    }

    private void help() {
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("fits(\"onPkt\", Pipeline)", "Ask a goal. Text is in quotes, and any other name is a variable"),
                List.of(
                        "big(S) :- switch(S, N), N > 99.",
                        "State a rule. It may take several lines, and ends with a full stop")));
        OWN_COMMANDS.forEach((usage, meaning) -> rows.add(List.of(usage, meaning)));
        console.table(rows);
        console.line("Also, as on the command line, and with the names of sources for files: "
                + String.join(", ", programCommands));
    }
}
