package flowproof.souffle;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.text.BadInput;
import flowproof.formats.facts.FactLayout;
import flowproof.formats.facts.FactReader;
import flowproof.formats.facts.FactWriter;
import flowproof.formats.source.WholeFile;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs a program on Soufflé's interpreter, through files in a temporary folder. */
public final class Souffle implements DatalogEngine {
    private static final int LAST_LINES = 10;

    private final String program;

    /** The program is a path, or a name to look for on the PATH. */
    public Souffle(String program) {
        this.program = program;
    }

    @Override
    public void run(Database facts, Budget budget) {
        try (Workspace workspace = new Workspace()) {
            Path folder = workspace.folder;
            Set<String> outputs = facts.program().directed("output", "printsize");
            StringBuilder text = new StringBuilder(facts.program().syntax().logicText());
            for (String name : facts.program().schemas().keySet()) {
                if (facts.relation(name).size() > 0) {
                    WholeFile.write(
                            folder.resolve(name + ".facts"),
                            false,
                            out -> FactWriter.write(facts, name, FactLayout.QUOTED, out));
                    text.append(".input ").append(name).append("(rfc4180=true)\n");
                }
            }
            outputs.forEach(name -> text.append(".output ").append(name).append("(rfc4180=true)\n"));
            Files.writeString(folder.resolve("program.dl"), text);
            execute(workspace, budget);
            for (String name : outputs) {
                // Soufflé writes a backslash before each quote in a symbol, and does not read it back.
                String result = new String(Files.readAllBytes(folder.resolve(name + ".csv")), StandardCharsets.UTF_8);
                FactReader.read(
                        program + " output " + name,
                        result,
                        FactLayout.QUOTED,
                        facts,
                        name,
                        symbol -> symbol.replace("\\\"", "\""));
            }
        } catch (IOException e) {
            throw new BadInput(program, "its files could not be written or read: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LimitExceeded("the wait for " + program + " was interrupted");
        }
    }

    private void execute(Workspace workspace, Budget budget) throws IOException, InterruptedException {
        Path log = workspace.folder.resolve("log");
        String executable = program.contains(File.separator)
                ? Path.of(program).toAbsolutePath().toString()
                : program;
        ProcessBuilder builder = new ProcessBuilder(
                executable, "--no-preprocessor", "--no-warn", "--legacy", "-F", ".", "-D", ".", "program.dl");
        Process process;
        try {
            process = builder.directory(workspace.folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
        } catch (IOException e) {
            throw new BadInput(
                    program,
                    "cannot be started; install Soufflé 2.5, name it with --souffle, or leave out --engine souffle");
        }
        workspace.process = process;
        process.getOutputStream().close();
        if (!process.waitFor(budget.timeLeft().map(Duration::toMillis).orElse(Long.MAX_VALUE), TimeUnit.MILLISECONDS)) {
            throw new LimitExceeded(program + " was stopped at the time limit; a longer --timeout may help");
        }
        if (process.exitValue() != 0) {
            List<String> lines = new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                    .lines()
                    .limit(LAST_LINES)
                    .toList();
            throw new BadInput(program, "failed with status " + process.exitValue() + ": " + String.join(" | ", lines));
        }
    }

    /** The folder and the process, which go when the run ends, also if Ctrl-C ends it. */
    private static final class Workspace implements AutoCloseable {
        private final Path folder = Files.createTempDirectory("flowproof-souffle");
        private final Thread onExit = new Thread(this::clear);
        private volatile @Nullable Process process;

        Workspace() throws IOException {
            Runtime.getRuntime().addShutdownHook(onExit);
        }

        @Override
        public void close() {
            clear();
            Runtime.getRuntime().removeShutdownHook(onExit);
        }

        private void clear() {
            Process running = process;
            if (running != null) {
                running.descendants().forEach(ProcessHandle::destroyForcibly);
                running.destroyForcibly().onExit().join();
            }
            for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
                file.delete();
            }
            folder.toFile().delete();
        }
    }
}
