package flowproof.cli.audit;

import flowproof.audit.AuditOptions;
import flowproof.cli.common.Console;
import java.time.Duration;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar for each stage of an audit, on a terminal, once the audit has taken a while. */
final class AuditProgress implements AuditOptions.Progress, AutoCloseable {
    private static final Duration QUIET = Duration.ofSeconds(2);
    private static final int WIDTH = 79;

    private final Console console;
    private final long start = System.nanoTime();
    private @Nullable ProgressBar bar;
    private String stage = "";
    private int steps;
    private int done;

    AuditProgress(Console console) {
        this.console = console;
    }

    @Override
    public void start(String name, int count) {
        close();
        stage = name;
        steps = count;
        done = 0;
    }

    @Override
    public void jobDone() {
        done++;
        if (bar == null && console.isTerminal() && System.nanoTime() - start > QUIET.toNanos()) {
            bar = new ProgressBarBuilder()
                    .setTaskName(stage)
                    .setInitialMax(steps)
                    .startsFrom(done, Duration.ZERO)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setConsumer(new ConsoleProgressBarConsumer(System.err, WIDTH))
                    .clearDisplayOnFinish()
                    .build();
        }
        if (bar != null) {
            bar.stepTo(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            bar = null;
        }
    }
}
