package flowproof.kb.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.text.BadInput;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemandTest {
    /** What a goal demands of one relation, as {@code a,_,_}. A quote stands for a double quote. */
    private static List<String> demands(String rules, String goal, String relation) {
        return Queries.goal(rules, goal).demands().stream()
                .filter(demand -> demand.relation().equals(relation))
                .map(demand -> IntStream.range(0, demand.constants().size())
                        .mapToObj(column -> demand.text(column).orElse("_"))
                        .collect(Collectors.joining(",")))
                .toList();
    }

    @Test
    void constantsPassThroughRulesAndEquations() {
        assertThat(demands("", "fits('p', Q)", "fit")).containsExactly("p,_,fits,_");
        assertThat(demands("ok(P) :- fits(P, Q), Q = 'q'.", "ok('p')", "fit")).containsExactly("p,q,fits,_");
    }

    @Test
    void eachUseOfARuleMakesItsOwnDemand() {
        assertThat(demands("", "fits('p', 'a'), !fits('p', 'b')", "fit"))
                .containsExactlyInAnyOrder("p,a,fits,_", "p,b,fits,_");
    }

    @Test
    void aRuleThatTheGoalDoesNotUseDemandsNothing() {
        assertThat(demands("costly(P) :- fits(P, _).", "switch(S, _)", "fit")).isEmpty();
    }

    @Test
    void recursionWidensTheDemandAndEnds() {
        String rules = "after(T, U) :- next('p', T, U). after(T, V) :- next('p', T, U), after(U, V).";
        assertThat(demands(rules, "after('t1', V)", "next")).containsExactlyInAnyOrder("p,t1,_", "p,_,_");
    }

    @Test
    void nothingPassesIntoAnAggregate() {
        String rules = "size(S, N) :- switch(S, _), N = count : { port(S, _, _) }.";
        assertThat(demands(rules, "size('s', N)", "switch")).containsExactly("s,_");
        assertThat(demands(rules, "size('s', N)", "port")).containsExactly("_,_,_");
    }

    @Test
    void aMatchFromAnotherAtomIsGatheredByAMagicRule() {
        Goal goal = Queries.goal("own('tcp'). own('udp').", "own(M), hits('s', F, M)");
        assertThat(goal.demands())
                .filteredOn(Demand::isJoined)
                .extracting(Demand::relation)
                .containsExactly("hits");
        assertThat(Theory.embedded().derive(new Database(goal.program())).rows(Goal.WANTED))
                .extracting(row -> row.text(0) + " " + row.text(1))
                .containsExactly("hits tcp", "hits udp");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "can(M) :- reaches(_, _, _, M). | can(M)",
                "n(N) :- own(M), N = count : { hits(_, _, M) }. own('tcp'). | n(N)"
            })
    void aMatchThatCannotBeKnownIsRefused(String rules, String goal) {
        assertThatThrownBy(() -> Queries.goal(rules, goal))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("needs its match");
    }
}
