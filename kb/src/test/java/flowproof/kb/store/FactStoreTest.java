package flowproof.kb.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FactStoreTest {
    private static final int ROWS = 200;

    /** Commits one source after another, replaces one each time, and prints the number of each commit once it is made. */
    static final class Writer {
        public static void main(String[] arguments) {
            System.out.println("starting");
            FactStore.using(Path.of(arguments[0]), true, store -> {
                for (int number = Math.max(0, store.sources().size() - 1); number < 100_000; number++) {
                    store.change(List.of(), List.of(ports("s" + number, number), ports("latest", number)));
                    System.out.println(number);
                }
                return store;
            });
        }
    }

    private static Facts ports(String name, int number) {
        Facts facts = Facts.of(new SourceInfo(name, "switch", name, Integer.toString(number)));
        IntStream.range(0, ROWS).forEach(port -> facts.add("port", name, port, "commit " + number + " port " + port));
        return facts;
    }

    private static Process writer(Path store) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Writer.class.getName(),
                        store.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    @Test
    void aKilledWriterLosesNoCommit(@TempDir Path folder) throws IOException, InterruptedException {
        Random random = new Random(1);
        int committed = 0;
        for (int round = 0; round < Integer.getInteger("flowproof.kills", 5); round++) {
            Process writer = writer(folder);
            BufferedReader said = writer.inputReader();
            said.readLine();
            // The first is killed while it may still be making the store.
            committed = round == 0 ? 0 : Integer.parseInt(said.readLine()) + 1;
            Thread.sleep(random.nextInt(round == 0 ? 900 : 300));
            writer.toHandle().destroyForcibly();
            writer.waitFor();
            committed += (int) said.lines().count();
            List<List<Object>> rows = FactStore.using(folder, true, store -> store.rows("port", Optional.empty()));
            Map<Object, Long> counts =
                    rows.stream().collect(Collectors.groupingBy(row -> row.get(0), Collectors.counting()));
            int stored = Math.max(0, counts.size() - 1);
            assertThat(stored).isBetween(committed, committed + 1);
            assertThat(counts.values()).allMatch(count -> count == ROWS);
            assertThat(rows)
                    .filteredOn(row -> row.get(0).equals("latest"))
                    .allMatch(row -> row.get(2).toString().startsWith("commit " + (stored - 1) + " "));
        }
        assertThat(committed).isPositive();
    }

    @Test
    void aSecondWriterIsToldToWait(@TempDir Path folder) throws IOException, InterruptedException {
        Process first = writer(folder);
        try {
            first.inputReader().readLine();
            first.inputReader().readLine();
            assertThatThrownBy(() -> FactStore.using(folder, true, FactStore::sources))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContaining("is in use by another flowproof");
        } finally {
            first.destroyForcibly().waitFor();
        }
    }
}
