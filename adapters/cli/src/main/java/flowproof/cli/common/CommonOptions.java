package flowproof.cli.common;

import flowproof.api.Answer;
import flowproof.api.Flowproof;
import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command. */
public final class CommonOptions {
    /** Set by Ctrl-C in the shell, where it ends a question and not the process. */
    public static final AtomicBoolean INTERRUPTED = new AtomicBoolean();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(names = "--json", description = "Print the result as JSON.")
    public boolean json;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "Give up as undecided after this long.")
    @Nullable
    Double timeout;

    /** The time counts from this call. */
    public Flowproof flowproof(Console console) {
        return Flowproof.create().withBudget(budget()).withWarnings(console::warn);
    }

    /** Prints an answer as text or as JSON, and returns its exit status. */
    public int print(Answer answer, Console console) {
        if (json) {
            console.out().print(answer.json());
        } else {
            console.print(answer);
        }
        return Status.of(answer);
    }

    /** The time counts from this call. */
    public Budget budget() {
        Budget budget = Budget.standard().withCancellation(INTERRUPTED::get);
        return seconds()
                .map(seconds -> budget.withTimeout(Duration.ofNanos((long) (seconds * 1e9))))
                .orElse(budget);
    }

    public Optional<Double> seconds() {
        if (timeout != null && !(timeout > 0 && timeout < 1e9)) {
            throw new BadInput("--timeout", "must be a positive number of seconds");
        }
        return Optional.ofNullable(timeout);
    }
}
