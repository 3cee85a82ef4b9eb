package flowproof.engine.audit;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.datalog.Theory;
import flowproof.engine.family.FamilyPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuditRulesTest {
    @ParameterizedTest
    @CsvSource({"4, 1, 0", "5, 1, 1", "12, 2, 0", "20, 2, 2", "40, 4, 4", "40, 5, 0", "1000, 52, 52", "1000, 53, 0"})
    void nearlyAllMustKeepAConstraint(int size, int breakers, int suspects) {
        List<Suspects.Checked> family = IntStream.range(0, size)
                .mapToObj(i -> new Suspects.Checked(
                        "s" + i, 0, i, i < breakers ? List.of(new FamilyPattern.Departure("c", "t", 1000)) : List.of()))
                .toList();
        assertThat(Suspects.among(family, Theory.embedded()).bySwitch()).hasSize(suspects);
    }

    @ParameterizedTest
    @CsvSource({
        "pattern, different, false, '', ok, 0",
        "pattern, different, false, stray, ok, 1",
        "pattern, undecided, false, stray, ok, 3",
        "pattern, different, true, stray, ok, 0",
        "history, different, false, changed, ok, 1",
        "intent, different, false, '', different, 1",
        "intent, different, true, '', different, 0",
        "policy, violated, false, '', faulty, 1",
        "policy, undecided, false, '', undecided, 3",
        "lint, warning, false, '', ok, 0"
    })
    void aHostTakesTheStatusOfItsBridge(
            String check, String outcome, boolean isAccepted, String mark, String status, int exit) {
        Assessment assessment = Assessment.of(
                List.of(
                        new Assessment.Subject("host", "", List.of()),
                        new Assessment.Subject(
                                "bridge", "host", List.of(new Assessment.Result(check, outcome, isAccepted)))),
                Set.of(mark),
                Theory.embedded());
        assertThat(assessment.switches().values())
                .extracting(Assessment.Standing::status)
                .containsExactly(status, status);
        assertThat(assessment.exit()).isEqualTo(exit);
    }

    @Test
    void anErrorInOneHostHasItsLikeSearchedToo() {
        Map<String, Set<Integer>> hazards =
                new TreeMap<>(Map.of("a", Set.of(1, 2), "b", Set.of(1), "c", Set.of(3), "d", Set.of(3), "e", Set.of()));
        List<String> searched = new ArrayList<>();
        HazardCover.search(hazards, names -> {
            searched.addAll(names);
            return names.contains("a") ? Set.of("a") : Set.of();
        });
        assertThat(searched).containsExactly("a", "c", "d");
    }
}
