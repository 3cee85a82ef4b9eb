package flowproof.cli.common;

import java.time.Duration;
import java.util.function.Consumer;

/** Shows on a terminal what a run is doing, once it has taken long enough for someone to wonder. */
public final class Progress implements Consumer<String>, AutoCloseable {
    private static final long QUIET_NANOS = 2_000_000_000L;
    private static final long INTERVAL_NANOS = 200_000_000L;
    private static final String CLEAR = "\r\033[K";

    private final Console console;
    private final long start = System.nanoTime();
    private long next = start + QUIET_NANOS;
    private boolean shown;

    public Progress(Console console) {
        this.console = console;
    }

    @Override
    public void accept(String stage) {
        long now = System.nanoTime();
        if (console.isTerminal() && now - next > 0) {
            console.err().print(CLEAR + Duration.ofNanos(now - start).toSeconds() + " s: " + stage);
            console.err().flush();
            next = now + INTERVAL_NANOS;
            shown = true;
        }
    }

    @Override
    public void close() {
        console.err().print(shown ? CLEAR : "");
        console.err().flush();
    }
}
