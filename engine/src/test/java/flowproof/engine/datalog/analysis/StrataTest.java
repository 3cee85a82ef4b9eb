package flowproof.engine.datalog.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class StrataTest {
    private static List<Set<String>> strata(List<String> relations, String rules) {
        Faults faults = new Faults();
        List<Set<String>> strata = Strata.of(
                new LinkedHashSet<>(relations),
                Syntax.parse("p", rules, (from, name) -> Optional.empty()).clauses(),
                faults);
        faults.check();
        return strata;
    }

    /** JGraphT does not promise the order of its components, and evaluation depends on it. */
    @Test
    void eachStratumFollowsAllThatItReadsHoweverTheRelationsAreDeclared() {
        List<String> relations = new ArrayList<>(List.of("a", "b", "c", "d", "e"));
        for (int seed = 0; seed < 30; seed++) {
            Collections.shuffle(relations, new Random(seed));
            assertThat(strata(relations, "e() :- a(), !d(). d() :- c(). c() :- b(). b() :- c(), a()."))
                    .containsExactly(Set.of("a"), Set.of("b", "c"), Set.of("d"), Set.of("e"));
        }
    }

    @Test
    void negationInACycleIsRefused() {
        assertThatThrownBy(() -> strata(List.of("a", "b", "c"), "a() :- b(). b() :- !a(). c() :- !b()."))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("a is negated or aggregated in a cycle through a, b");
    }
}
