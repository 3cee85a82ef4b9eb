package flowproof.engine.datalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The evaluator against a naive one that tries every assignment of the variables until nothing changes. */
class EvaluatorTest {
    private static final int VALUES = 4;
    private static final int RELATIONS = 5;

    /** A binary atom over the variables x, y and z, by their numbers. */
    private record Atom(int relation, int first, int second, boolean negated) {
        List<Integer> at(int[] values) {
            return List.of(relation, values[first], values[second]);
        }

        @Override
        public String toString() {
            return (negated ? "!r" : "r") + relation + "(" + "xyz".charAt(first) + ", " + "xyz".charAt(second) + ")";
        }
    }

    private record Clause(Atom head, List<Atom> body, boolean ordered) {}

    /** Relations 2k and 2k + 1 form a stratum. */
    private static Clause clause(Random random, int head) {
        int readable = Math.min(RELATIONS, head / 2 * 2 + 2);
        List<Atom> body = new ArrayList<>(List.of(
                new Atom(random.nextInt(readable), 0, 1, false),
                new Atom(random.nextInt(readable), random.nextInt(3), 2, false)));
        if (head >= 2 && random.nextBoolean()) {
            body.add(
                    random.nextInt(3),
                    new Atom(random.nextInt(head / 2 * 2), random.nextInt(3), random.nextInt(3), true));
        }
        return new Clause(new Atom(head, random.nextInt(3), random.nextInt(3), false), body, random.nextInt(4) == 0);
    }

    private static void saturate(List<Clause> clauses, Set<List<Integer>> facts) {
        for (int before = -1; facts.size() > before; ) {
            before = facts.size();
            for (Clause clause : clauses) {
                for (int code = 0; code < VALUES * VALUES * VALUES; code++) {
                    int[] values = {code % VALUES, code / VALUES % VALUES, code / VALUES / VALUES};
                    if ((!clause.ordered() || values[0] < values[2] + 1)
                            && clause.body().stream()
                                    .allMatch(atom -> facts.contains(atom.at(values)) != atom.negated())) {
                        facts.add(clause.head().at(values));
                    }
                }
            }
        }
    }

    @Test
    void agreesWithNaiveEvaluationAndExplainsEveryFact() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed * 7919L);
            List<Clause> clauses = IntStream.range(0, 8)
                    .mapToObj(i -> clause(random, random.nextInt(RELATIONS)))
                    .toList();
            StringBuilder text = new StringBuilder(".decl r0, r1, r2, r3, r4(a: number, b: number)\n");
            clauses.forEach(clause -> text.append(clause.head())
                    .append(" :- ")
                    .append(clause.body().stream().map(Atom::toString).collect(Collectors.joining(", ")))
                    .append(clause.ordered() ? ", x < z + 1.\n" : ".\n"));
            Database facts = new Database(Program.parse(text.toString()));
            Set<List<Integer>> expected = new HashSet<>();
            for (int i = 0; i < 10; i++) {
                List<Integer> fact = List.of(random.nextInt(RELATIONS), random.nextInt(VALUES), random.nextInt(VALUES));
                expected.add(fact);
                facts.add("r" + fact.get(0), fact.get(1), fact.get(2));
            }
            Theory.embedded().derive(facts);
            IntStream.range(0, 3)
                    .forEach(stratum -> saturate(
                            clauses.stream()
                                    .filter(clause -> clause.head().relation() / 2 == stratum)
                                    .toList(),
                            expected));
            for (int code = 0; code < RELATIONS * VALUES * VALUES; code++) {
                List<Integer> fact = List.of(code / VALUES / VALUES, code / VALUES % VALUES, code % VALUES);
                assertThat(facts.holds("r" + fact.get(0), fact.get(1), fact.get(2)))
                        .as("%s in%n%s", fact, text)
                        .isEqualTo(expected.contains(fact));
                assertThat(Explainer.of(facts, "r" + fact.get(0), fact.get(1), fact.get(2))
                                .claim()
                                .endsWith("does not hold"))
                        .isEqualTo(!expected.contains(fact));
            }
        }
    }

    @Test
    void aProofGoesDownToGivenFactsAndAnAbsenceToItsLiteral() {
        Database facts = new Database(
                Program.parse(".decl e, p(a: number, b: number)\np(a, b) :- e(a, b).\np(a, c) :- p(a, b), e(b, c)."));
        facts.add("e", 1, 2);
        facts.add("e", 2, 3);
        Theory.embedded().derive(facts);
        assertThat(Explainer.parse(facts, "p(1, 3)").lines())
                .containsExactly(
                        "p(1, 3)  [program:3]", "  p(1, 2)  [program:2]", "    e(1, 2)  [given]", "  e(2, 3)  [given]");
        assertThat(Explainer.parse(facts, "p(3, 1)").lines())
                .containsExactly(
                        "p(3, 1) does not hold", "  fails at e(3, 1)  [program:2]", "  fails at p(3, b)  [program:3]");
    }

    @Test
    void allFaultsAreReportedWithTheirPlaces() {
        assertThatThrownBy(() -> Program.parse(
                        ".decl p(a: number)\np(x) :- q(x).\np(y) :- p(x).\np(\"s\").\np(x) :- p(x), !p(x + 1)."))
                .hasMessageContainingAll(
                        "program:2:9: the relation q is not declared",
                        "program:3:3: nothing gives y a value",
                        "program:4:3: this is of type symbol",
                        "program:5:16: cannot be stratified",
                        "p(y) :- p(x).\n      ^");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ".type P = [a: number]|records",
                ".comp C {}|components",
                ".decl p(a: float)|floats",
                "#define X 1|#define",
                ".decl p(a: number) choice-domain a|choice",
                ".functor f(a: number): number|functors"
            })
    void whatIsNotSupportedIsRefusedByName(String program, String name) {
        assertThatThrownBy(() -> Program.parse(program))
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll(name, "not supported");
    }
}
