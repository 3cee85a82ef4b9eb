package flowproof.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A folder of dumps to audit, and a place beside it for other files. */
record TestFleet(Path folder) {
    static final Path EXAMPLES =
            Path.of(System.getProperty("flowproof.root", "../..")).resolve("examples");

    Path dumps() {
        return folder.resolve("dumps");
    }

    TestFleet with(String name, String flows) throws IOException {
        file("dumps/" + name, flows + "\n");
        return this;
    }

    Path file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    /** Copies a folder of the examples. */
    void copy(String example, String name) throws IOException {
        Path from = EXAMPLES.resolve(example);
        try (Stream<Path> files = Files.walk(from)) {
            for (Path each : files.filter(Files::isRegularFile).toList()) {
                file(name + "/" + from.relativize(each), Files.readString(each));
            }
        }
    }

    void edit(String name, String regex, String replacement) throws IOException {
        String text = Files.readString(folder.resolve(name));
        assertThat(text).containsPattern(regex);
        file(name, text.replaceFirst(regex, replacement));
    }

    Audit.Outcome audit(AuditOptions options) {
        return Audit.of(dumps().toString(), options);
    }

    Report report() {
        return audit(new AuditOptions()).report();
    }

    Report reportWithRules(String datalog) throws IOException {
        return audit(new AuditOptions()
                        .ruleFiles(List.of(file("site.dl", datalog).toString())))
                .report();
    }

    Audit.Outcome auditByFile(String yaml, AuditOptions options) throws IOException {
        return Audit.of(file("fleet.yaml", yaml).toString(), options);
    }

    AuditOptions withStore() {
        return new AuditOptions().store(Optional.of(folder.resolve("store")));
    }

    /** For each switch its name, status and group. */
    static List<String> standings(Report report) {
        return report.switches().stream()
                .map(entry -> entry.name() + " " + entry.status() + " " + entry.group())
                .toList();
    }
}
