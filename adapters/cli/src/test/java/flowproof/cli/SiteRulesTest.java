package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteRulesTest {
    @TempDir
    Path folder;

    @Test
    void anIdleRuleIsAWarningAndABadOneAFault() throws IOException {
        Path flows = Run.file(folder, "a.flows", "actions=output:1");
        Run idle = Run.of("equiv", flows, flows, "--rules", Run.file(folder, "r.dl", "ignored_port(\"9\")."));
        assertThat(idle.status()).isZero();
        assertThat(idle.err()).startsWith("warning: ").contains("r.dl:1: ");
        Run bad = Run.of("equiv", flows, flows, "--rules", Run.file(folder, "r.dl", "ignored_prot(\"9\")."));
        assertThat(bad.status()).isEqualTo(2);
        assertThat(bad.err()).contains("r.dl:1:1: ");
    }

    @Test
    void firstPacketsOfHostsAreComparedUnderTheRules() throws IOException {
        Path before = Run.ROOT.resolve("examples/host/compute-1");
        Path after = Files.createDirectory(folder.resolve("after"));
        try (Stream<Path> files = Files.list(before)) {
            for (Path file : files.toList()) {
                Files.writeString(
                        after.resolve(file.getFileName()),
                        Files.readString(file).replace("actions=output:2", "actions=mod_nw_tos:32,output:2"));
            }
        }
        Path own = Run.file(
                folder, "r.dl", "excused(x, y, \"ip_dscp\") :- leaves_on(x, \"web-1\"), leaves_on(y, \"web-1\").");
        Path other = Run.file(folder, "s.dl", Files.readString(own).replace("web-1", "web-2"));
        assertThat(Run.of("equiv", before, after, "--first-packets", "--rules", own)
                        .out())
                .startsWith("equivalent")
                .contains("site rule: excused");
        Run idle = Run.of("equiv", before, after, "--first-packets", "--rules", other);
        assertThat(idle.out()).startsWith("different");
        assertThat(idle.err()).contains("has excused no difference");
    }

    @Test
    void anAuditDoesNotExcuseTheSameFlowUnderAnotherCookie() throws IOException {
        Path fleet = Files.createDirectory(folder.resolve("fleet"));
        String usual = "priority=1,ip actions=output:1\n";
        Run.file(fleet, "a.flows", usual + "cookie=0xaa,priority=9,tcp actions=drop");
        Run.file(fleet, "b.flows", usual + "cookie=0xbb,priority=9,tcp actions=drop");
        Run.file(fleet, "c.flows", usual);
        assertThat(Run.of("audit", fleet, "--rules", Run.file(folder, "r.dl", "ignored_cookie(\"0xaa\")."))
                        .out())
                .contains("2 groups", ": a, c\n");
    }
}
