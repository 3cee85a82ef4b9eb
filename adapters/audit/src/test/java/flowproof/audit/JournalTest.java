package flowproof.audit;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.audit.fleet.Dump;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    @TempDir
    Path folder;

    private Journal open(String fleet) {
        return new Journal(Optional.of(folder.resolve("store")), fleet);
    }

    /** A report in which one switch has a behaviour; or none, if it could not be read. */
    private static Report seeing(String behaviour) {
        Report.Entry entry = new Report.Entry(
                "a", "ok", 1, false, 1, "", "", List.of(), List.of(), behaviour, null, null, List.of(), null, List.of(),
                null, List.of(), List.of(), Map.of(), List.of(), List.of());
        return new Report(Map.of(), List.of(entry), List.of(), List.of(), List.of(), List.of());
    }

    private static Dump dump(String digest) {
        return new Dump(List.of(new Dump.Part("a", "", digest, 0, "")), "", "", "");
    }

    @Test
    void knowsSinceWhenASwitchBehavesAsItDoes() {
        open("f").finish(seeing("old"), "Monday", Map.of("old", dump("1")));
        open("f").finish(seeing("new"), "Tuesday", Map.of("new", dump("2")));
        open("f").finish(seeing("new"), "Wednesday", Map.of());
        open("f").finish(seeing(""), "Thursday", Map.of());
        Journal journal = open("f");
        assertThat(journal.sighting("a")).contains(new Journal.Sighting("new", "Tuesday", "Wednesday"));
        assertThat(journal.dumps(List.of("old", "new"))).containsOnlyKeys("new");
        assertThat(journal.dumps(List.of("new")).get("new").name()).isEqualTo("a of Tuesday");
        assertThat(open("another fleet").sighting("a")).isEmpty();
    }

    @Test
    void dropsTheResultsOfJobsOnceMostAreOfNoUse() {
        Journal first = open("f");
        List.of("x", "y", "z").forEach(key -> first.note(key, "result of " + key));
        first.finish(seeing("b"), "Monday", Map.of());
        Journal second = open("f");
        assertThat(second.recall("y")).contains("result of y");
        second.finish(seeing("b"), "Tuesday", Map.of());
        Journal third = open("f");
        assertThat(third.recall("y")).contains("result of y");
        assertThat(third.recall("x")).isEmpty();
    }
}
