package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a job that audits a fleet every night relies on. */
class NightlyAuditTest {
    private static final Path LEAVES = Run.ROOT.resolve("examples/leaves");

    @TempDir
    Path folder;

    private Path copy(Path from, String to) throws IOException {
        Path target = folder.resolve(to);
        Files.createDirectories(target.getParent());
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, target.resolve(from.relativize(file)));
            }
        }
        return target;
    }

    private static void edit(Path file, String before, String after) throws IOException {
        assertThat(Files.readString(file)).containsPattern(before);
        Files.writeString(file, Files.readString(file).replaceFirst(before, after));
    }

    @Test
    void onlyANewFindingFailsTheJob() throws IOException {
        Path dumps = copy(LEAVES.resolve("dumps"), "dumps");
        Path accepted = dumps.resolve("accepted.yaml");
        assertThat(Run.of("audit", dumps, "--fail-on", "stray", "--accepted", accepted, "--accept-all")
                        .status())
                .isEqualTo(1);
        edit(dumps.resolve("leaf10.flows"), "^", "# Lines move.\n");
        assertThat(Run.of("audit", dumps, "--fail-on", "stray", "--accepted", accepted)
                        .status())
                .isZero();

        edit(dumps.resolve("leaf3.flows"), "^", "priority=90,tcp,tp_dst=23 actions=drop\n");
        edit(dumps.resolve("leaf10.flows"), ".*tp_dst=23.*", "");
        Run next = Run.of(
                "audit", dumps, "--fail-on", "stray", "--accepted", accepted, "--junit", folder.resolve("r.xml"));
        assertThat(next.status()).isEqualTo(1);
        assertThat(next.out())
                .contains("attention:\n  leaf10 lacks the rule that drops tcp port 23, which the other 9 have\n")
                .contains("no longer found:\n  leaf3: lacks");
        assertThat(folder.resolve("r.xml")).content().contains("failures=\"1\"", "type=\"stray\"");
    }

    @Test
    void aSwitchThatWasComparedWithNothingIsNotShownAsHealthy() throws IOException {
        Run.file(folder, "a10", "ip actions=output:1\n");
        Run.file(folder, "a9", "arp actions=drop\n");
        Run run = Run.of("audit", folder, "--html", folder.resolve("r.html"));
        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("2 checked against nothing", "nothing: a9, a10");
        assertThat(folder.resolve("r.html"))
                .content()
                .contains("badge unchecked")
                .doesNotContain("badge ok");
    }
}
