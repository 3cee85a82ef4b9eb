package flowproof.cli;

import flowproof.audit.fleet.LocalStorage;
import flowproof.audit.fleet.Storage;
import flowproof.audit.job.JobRunner;
import flowproof.cli.audit.AuditCommand;
import flowproof.cli.common.Console;
import flowproof.cli.common.Failures;
import flowproof.cli.common.Status;
import flowproof.cli.jobs.CapacityCommand;
import flowproof.cli.jobs.CheckCommand;
import flowproof.cli.jobs.CompileCommand;
import flowproof.cli.jobs.EquivCommand;
import flowproof.cli.jobs.FitCommand;
import flowproof.cli.jobs.FlattenCommand;
import flowproof.cli.jobs.LintCommand;
import flowproof.cli.jobs.MapCommand;
import flowproof.cli.jobs.ReachCommand;
import flowproof.cli.jobs.TraceCommand;
import flowproof.cli.knowledge.DatalogCommand;
import flowproof.cli.knowledge.KbCommand;
import flowproof.cli.knowledge.QueryCommand;
import flowproof.cli.knowledge.ShellCommand;
import flowproof.engine.diagram.Threads;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line's entry point. Whatever goes wrong, the status is never that of a verdict. */
public final class Main {

    private static final Map<String, Function<Console, Object>> COMMANDS = commands();

    private static final Set<String> READS_RULESETS = Set.of("equiv", "reach", "trace", "flatten", "lint");

    private Main() {}

    @Command(
            name = "flowproof",
            description = "Answers questions about the match-action pipelines of switches, with evidence.",
            mixinStandardHelpOptions = true,
            versionProvider = Version.class,
            synopsisSubcommandLabel = "COMMAND",
            footer = {
                "",
                "Exit status: 0 yes, 1 no, 2 bad input or failure, 3 undecided.",
                "",
                "Example:",
                "  flowproof equiv before.flows after.flows"
            })
    private static final class Top {}

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "flowproof "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }

    private static Map<String, Function<Console, Object>> commands() {
        Map<String, Function<Console, Object>> commands = new LinkedHashMap<>();
        commands.put("equiv", EquivCommand::new);
        commands.put("reach", ReachCommand::new);
        commands.put("check", CheckCommand::new);
        commands.put("trace", TraceCommand::new);
        commands.put("flatten", FlattenCommand::new);
        commands.put("lint", LintCommand::new);
        commands.put("capacity", CapacityCommand::new);
        commands.put("fit", FitCommand::new);
        commands.put("compile", console -> new CompileCommand(console));
        commands.put("map", MapCommand::new);
        commands.put("audit", console -> new AuditCommand(console, new LocalStorage(), JobRunner::local));
        commands.put("kb", KbCommand::new);
        commands.put("query", QueryCommand::new);
        commands.put("shell", console -> new ShellCommand(console, COMMANDS, Main::run));
        commands.put("datalog", DatalogCommand::new);
        return commands;
    }

    public static void main(String[] arguments) throws InterruptedException {
        // Looking for these converters and for Groovy costs more than the rest of parsing a command line.
        System.setProperty("picocli.converters.excludes", "java.(time|sql).*");
        System.setProperty("picocli.disable.closures", "true");
        if (arguments.length > 0 && READS_RULESETS.contains(arguments[0])) {
            WarmUp.inBackground();
        }
        System.exit(onDeepStack(() -> run(Console.system(), arguments)));
    }

    /** Runs {@code audit} on other storage and another runner, and returns its exit status. */
    public static int audit(Storage storage, JobRunner runner, PrintWriter out, String... arguments)
            throws InterruptedException {
        Console console = new Console(out, Console.system().err(), false);
        return onDeepStack(() -> execute(
                console,
                () -> new CommandLine(new AuditCommand(console, storage, jobs -> runner))
                        .setCommandName("flowproof-spark"),
                arguments));
    }

    private static int onDeepStack(IntSupplier command) throws InterruptedException {
        int[] status = {Status.FAILED};
        Thread worker = Threads.withDeepStack(() -> status[0] = command.getAsInt());
        worker.start();
        worker.join();
        return status[0];
    }

    static int run(Console console, String... arguments) {
        // Reading a command's annotations is slow, so only the one that is asked for is loaded.
        return execute(
                console,
                () -> commandLine(console, Stream.of(arguments).findFirst().filter(COMMANDS::containsKey)),
                arguments);
    }

    /** With one of its commands, or with all. */
    static CommandLine commandLine(Console console, Optional<String> only) {
        CommandLine line = new CommandLine(new Top());
        COMMANDS.forEach((name, command) -> {
            if (only.orElse(name).equals(name)) {
                line.addSubcommand(name, command.apply(console));
            }
        });
        return line;
    }

    private static int execute(Console console, Supplier<CommandLine> commands, String... arguments) {
        try {
            CommandLine line = commands.get();
            line.setOut(console.out())
                    .setErr(console.err())
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true);
            line.setExecutionExceptionHandler((failure, command, parsed) -> Failures.report(console, failure));
            int status = line.execute(arguments);
            return console.out().checkError() ? Status.FAILED : status;
        } catch (RuntimeException | Error failure) {
            return Failures.report(console, failure);
        } finally {
            console.out().flush();
            console.err().flush();
        }
    }
}
