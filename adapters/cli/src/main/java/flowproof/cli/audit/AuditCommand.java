package flowproof.cli.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.AcceptedFindings;
import flowproof.audit.Audit;
import flowproof.audit.AuditOptions;
import flowproof.audit.Report;
import flowproof.audit.fleet.LocalStorage;
import flowproof.audit.fleet.Storage;
import flowproof.audit.job.JobRunner;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import flowproof.cli.common.HtmlOption;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.text.BadInput;
import flowproof.formats.source.WholeFile;
import flowproof.report.AuditFiles;
import flowproof.report.Pages;
import flowproof.report.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code audit FOLDER}, {@code audit DUMP} and {@code audit FLEET.yaml}. */
@Command(
        description = "Which switches of a fleet stray or have drifted, how, and since when?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0 all ok; 1 a switch differs from its intent, breaks its policy, is unreadable or has an error;",
            "2 bad input; 3 a switch is undecided. --timeout holds for each step on each switch (default: 300).",
            "",
            "Example:",
            "  flowproof audit dumps/ --store history --html fleet.html"
        })
public final class AuditCommand implements Callable<Integer> {

    private final Console console;
    private final Storage storage;
    private final IntFunction<JobRunner> runner;

    @Parameters(
            paramLabel = "FLEET",
            description = "A folder of dumps or of hosts, one dump of several switches, or a fleet file in YAML.")
    String path = "";

    @Option(
            names = "--store",
            paramLabel = "DIR",
            description = "Keep the audit here, reuse earlier results, and say what has changed.")
    @Nullable
    Path store;

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description = "Site rules for all switches. A Drools file is code, and is run. Repeatable.")
    List<String> ruleFiles = new ArrayList<>();

    @Option(
            names = "--policy",
            paramLabel = "FILE",
            description = "A policy that every switch or host must keep, as for check. Repeatable.")
    List<String> policyFiles = new ArrayList<>();

    @Option(
            names = "--fail-on",
            split = ",",
            paramLabel = "stray|changed",
            description = "Exit with 1 for a stray too, or for a change since the last audit.")
    List<AuditOptions.Mark> failOn = new ArrayList<>();

    @Option(
            names = "--accepted",
            paramLabel = "FILE",
            description = "Findings that are known, and do not count for the exit status.")
    @Nullable
    Path acceptedFile;

    @Option(names = "--accept-all", description = "Write this audit's findings to that file, for the next audit.")
    boolean acceptsAll;

    @Mixin
    HtmlOption html = new HtmlOption();

    @Option(names = "--junit", paramLabel = "FILE", description = "Also write JUnit XML.")
    @Nullable
    Path junit;

    @Option(names = "--csv", paramLabel = "FILE", description = "Also write CSV.")
    @Nullable
    Path csv;

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "Work on so many switches at once (default: one for each core).")
    int jobs = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--dialect",
            paramLabel = "ovs|spec",
            description = "Follow Open vSwitch (the default), or the specification.")
    Dialect dialect = Dialect.OVS;

    @Mixin
    CommonOptions common = new CommonOptions();

    public AuditCommand(Console console, Storage storage, IntFunction<JobRunner> runner) {
        this.console = console;
        this.storage = storage;
        this.runner = runner;
    }

    @Override
    public Integer call() throws IOException {
        if (jobs < 1) {
            throw new BadInput("--jobs", "must be at least 1");
        }
        Stream.of(html.file, junit, csv, acceptsAll ? acceptedFile : null)
                .filter(file -> file != null && !Files.isDirectory(file.resolveSibling(".")))
                .findAny()
                .ifPresent(file -> {
                    throw new BadInput(file.toString(), "cannot be written: its folder does not exist");
                });
        AcceptedFindings accepted = accepted();
        AuditOptions options = new AuditOptions()
                .storage(storage)
                .runner(runner.apply(jobs))
                .dialect(dialect)
                .ruleFiles(ruleFiles)
                .policyFiles(policyFiles)
                .store(Optional.ofNullable(store))
                .otherFiles(Stream.of(html.file, junit, csv, acceptedFile)
                        .filter(Objects::nonNull)
                        .toList())
                .accepted(accepted)
                .failOn(Set.copyOf(failOn))
                .isCancelled(CommonOptions.INTERRUPTED::get);
        common.seconds().ifPresent(seconds -> options.timeLimit(Duration.ofNanos((long) (seconds * 1e9))));
        Audit.Outcome outcome;
        try (AuditProgress progress = new AuditProgress(console)) {
            outcome = Audit.of(path, options.progress(progress));
        }
        Report report = outcome.report();
        int status = outcome.exit();
        if (common.json) {
            report.writeJson(console.out());
        } else {
            AuditText.print(report, status, console);
        }
        if (outcome.reused() > 0) {
            console.err().println("reused " + Text.count(outcome.reused(), "stored result"));
        }
        html.write(out -> Pages.audit(path, report, out));
        Optional.ofNullable(junit)
                .ifPresent(file -> WholeFile.write(file, false, out -> AuditFiles.junit(path, report, out)));
        Optional.ofNullable(csv).ifPresent(file -> WholeFile.write(file, false, out -> AuditFiles.csv(report, out)));
        if (acceptsAll) {
            WholeFile.write(requireNonNull(acceptedFile), false, out -> accepted.writeAll(report, out));
            console.err().println("all findings are now accepted in " + acceptedFile);
        }
        return status;
    }

    private AcceptedFindings accepted() {
        if (acceptsAll && acceptedFile == null) {
            throw new BadInput("--accept-all", "needs --accepted FILE, which it writes");
        }
        return acceptedFile == null || (acceptsAll && !Files.exists(acceptedFile))
                ? AcceptedFindings.NONE
                : AcceptedFindings.parse(acceptedFile.toString(), new LocalStorage().text(acceptedFile.toString()));
    }
}
