package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a job that audits a fleet every night relies on. */
class NightlyAuditTest {
    private static final Path LEAVES = Run.ROOT.resolve("examples/leaves");
    private static final Path HOST = Run.ROOT.resolve("examples/host/compute-1");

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

    private static List<String> statuses(Run run) throws IOException {
        List<String> lines = new ArrayList<>();
        for (JsonNode entry : new ObjectMapper().readTree(run.out()).get("switches")) {
            lines.add(entry.get("name").asText() + " " + entry.get("status").asText() + " " + entry.get("group"));
        }
        return lines;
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
    void aMissingVariableIsAnErrorForItsSwitchAlone() throws IOException {
        Path leaves = copy(LEAVES, "leaves");
        edit(leaves.resolve("inventory.csv"), "(leaf2,[^,]*,[^,]*,)\\d+", "$1");
        Run run = Run.of("audit", leaves.resolve("fleet.yaml"));
        assertThat(run.out())
                .startsWith("10 switches in 10 groups: 1 unreadable, 2 different, 7 ok; 2 strays")
                .contains("dumps/leaf2: unreadable: leaf.flows.j2:8: 'uplink' is not defined");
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

    @Test
    void aHostIsOneMember() throws IOException {
        for (String name : List.of("a", "b", "c", "d")) {
            copy(HOST, "hosts/" + name);
        }
        edit(folder.resolve("hosts/c/show.txt"), "peer=[\\w-]+", "peer=gone");
        edit(folder.resolve("hosts/d/br-ex.flows"), "\\z", "priority=999,udp actions=drop\n");
        Files.createDirectories(folder.resolve("hosts/e/sos_commands/kernel"));
        assertThat(statuses(Run.of("audit", folder.resolve("hosts"), "--json")))
                .containsExactly("a ok 1", "b ok 1", "c faulty 2", "d ok 3", "e unreadable null");
        Path fleet = Run.file(
                folder,
                "f.yaml",
                "switches: [{source: hosts/b, intent: hosts/a}, {source: 'hosts/d*', intent: hosts/a}]");
        assertThat(statuses(Run.of("audit", fleet, "--json"))).containsExactly("hosts/b ok 1", "hosts/d different 2");
    }

    @Test
    void aHostIsHeldToItsPolicyAndToWhoCouldReachWhom() throws IOException {
        Path host = copy(HOST, "hosts/a");
        Run.file(folder, "p.dl", "forbid(\"no ssh\", \"eth0\", \".*\", \"tcp,tp_dst=22\").");
        Path fleet = Run.file(
                folder, "f.yaml", "roles: {compute: {policy: p.dl}}\nswitches: [{source: hosts/*, role: compute}]");
        Path store = folder.resolve("store");
        Run first = Run.of("audit", fleet, "--store", store);
        assertThat(first.out()).contains("1 ok", "its policy: 1 switch");
        edit(host.resolve("br-int.flows"), "tp_dst=443", "tp_dst=22");
        Run next = Run.of("audit", fleet, "--store", store);
        assertThat(next.status()).isEqualTo(1);
        assertThat(next.out())
                .contains("hosts/a: faulty: 'no ssh' is violated: from eth0 to web-")
                .containsPattern("hosts/a: changed: since 2.*, .*eth0.* can reach web-.* on .*22");
    }
}
