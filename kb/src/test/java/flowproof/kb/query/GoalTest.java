package flowproof.kb.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.Kind;
import flowproof.engine.datalog.Program;
import flowproof.engine.text.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoalTest {
    private static Program.Schema declared(String rules, String relation) {
        return Goal.program(Queries.rules(rules)).schemas().get(relation);
    }

    @Test
    void theColumnsAreTheNamedVariablesInTheirOrder() {
        assertThat(Queries.goal("", "?- port(S, _, Name), switch(S, _flows), outputs(S, F, '7').")
                        .columns())
                .containsExactly("S", "Name", "F");
        assertThat(Queries.goal("", "switch('s', 3)?").columns()).isEmpty();
    }

    @Test
    void typesAreInferredFromRulesInAnyOrder() {
        String rules = "top(N, Label, S) :- big(S, N), Label = cat(S, '!'). big(S, N + 1) :- switch(S, N).";
        assertThat(declared(rules, "top").kinds()).containsExactly(Kind.NUMBER, Kind.SYMBOL, Kind.SYMBOL);
        assertThat(declared(rules, "big").attributes()).containsExactly("S", "column2");
        assertThat(declared("twice(S, S) :- switch(S, _).", "twice").attributes())
                .containsExactly("S", "column2");
    }

    @Test
    void aUsersRelationHidesOneOfBehaviourAndWhatFollowsFromIt() {
        assertThat(declared("reaches(A, B) :- next(_, A, B).", "reaches").attributes())
                .containsExactly("A", "B");
        assertThat(declared("", "dead")).isNotNull();
        assertThat(declared("finding(S) :- switch(S, _).", "dead")).isNull();
    }

    @Test
    void aUsersRuleAddsToARelationOfTheFirstRelease() {
        Goal goal = Queries.goal("fits('own', 'q').", "fits(P, 'q')");
        assertThat(Queries.answer(goal, facts -> facts.add("fit", "stock", "q", "fits", "")))
                .containsExactly("own", "stock");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "`` | nothing(X) | goal:1:1: the relation nothing is not declared",
                "bad(X) :- egress(_, Y). | bad(X) | rules:1:5: nothing gives X a value",
                "`` | switch(S, _). other(1) | is more than one goal",
                ".output switch | switch(S, _) | a query reads and writes no files"
            })
    void aFaultIsPlacedInTheUsersOwnText(String rules, String goal, String message) {
        assertThatThrownBy(() -> Queries.goal(rules, goal))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "big(S) :- switch(S, _) | true",
                ".decl own(x: symbol) | true",
                "own(\"tcp\"). | true",
                "own(\"tcp\") | false",
                "egress(\"p\", \"t\"). | false",
                "port(S, _, \"a :- b\") // nor :- here | false"
            })
    void rulesAreToldFromGoals(String text, boolean isRules) {
        assertThat(new QueryText("text", text).isRules()).isEqualTo(isRules);
    }
}
