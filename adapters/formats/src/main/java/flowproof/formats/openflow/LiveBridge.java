package flowproof.formats.openflow;

import flowproof.engine.text.BadInput;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a running switch through ovs-ofctl and ovs-vsctl, which are started without a shell. */
public final class LiveBridge {
    private static final String PROTOCOLS = "OpenFlow10,OpenFlow11,OpenFlow12,OpenFlow13,OpenFlow14,OpenFlow15";
    private static final int SECONDS = 120;

    private LiveBridge() {}

    /** Whether an argument names a bridge, as in {@code ovs:br-int} or {@code tcp:127.0.0.1:6653}, and no file. */
    public static boolean isNamedBy(String argument) {
        return Stream.of("ovs:", "tcp:", "unix:").anyMatch(argument::startsWith) && !new File(argument).exists();
    }

    /** Its ports, groups and flows, as one text. A dump that fails is a {@link BadInput}, never a switch without rules. */
    public static String dump(String argument, Map<String, String> environment) {
        String target = argument.startsWith("ovs:") ? argument.substring("ovs:".length()) : argument;
        return Stream.of("dump-ports-desc", "dump-groups", "dump-flows")
                .map(command -> run(
                        argument,
                        command,
                        environment,
                        "ovs-ofctl",
                        "--no-names",
                        "--timeout=" + SECONDS,
                        "-O",
                        PROTOCOLS,
                        "--",
                        command,
                        target))
                .collect(Collectors.joining());
    }

    /** What ovs-vsctl shows of all bridges, and then their records in full. The name is for messages. */
    public static String database(String name, Map<String, String> environment) {
        return Stream.of("show", "list Bridge", "list Port", "list Interface")
                .map(words ->
                        run(name, words, environment, ("ovs-vsctl --timeout=" + SECONDS + " " + words).split(" ", -1)))
                .collect(Collectors.joining("\n"));
    }

    private static String run(String name, String what, Map<String, String> environment, String... command) {
        try {
            ProcessBuilder builder = new ProcessBuilder(command);
            builder.environment().putAll(environment);
            Process process = builder.start();
            process.getOutputStream().close();
            FutureTask<byte[]> errors = new FutureTask<>(process.getErrorStream()::readAllBytes);
            new Thread(errors, command[0] + " errors").start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new BadInput(
                        name,
                        what + " failed with status " + process.exitValue() + ": "
                                + new String(errors.get(), StandardCharsets.UTF_8).strip());
            }
            return output;
        } catch (IOException | ExecutionException e) {
            throw new BadInput(name, command[0] + " cannot be run: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new BadInput(name, "the dump was interrupted");
        }
    }
}
