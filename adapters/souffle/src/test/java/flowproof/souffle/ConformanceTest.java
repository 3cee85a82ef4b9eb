package flowproof.souffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.lint.Lint;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.DatalogRules;
import flowproof.engine.site.SiteRules;
import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One suite for every engine. Soufflé's half runs where {@code souffle} is on the PATH. */
class ConformanceTest {
    private static final String EDGES = ".decl e(a: number, b: number)\ne(1, 2). e(2, 3). e(1, 3). e(5, 5).\n";

    static DatalogEngine engine(String name) {
        if (name.equals("embedded")) {
            return DatalogEngine.EMBEDDED;
        }
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> new File(folder, "souffle").canExecute()),
                "Soufflé is not on the PATH, so its half of the suite is skipped");
        return new Souffle("souffle");
    }

    static Stream<Arguments> cases() {
        Map<String, String> cases = new LinkedHashMap<>();
        cases.put(
                ".decl r(a: number, b: number) r(a, b) :- e(a, b). r(a, c) :- r(a, b), r(b, c), a != 1.",
                "1,2 1,3 2,3 5,5");
        cases.put(".decl r(a: number) r(a) :- (e(a, _) ; e(_, a)), !e(a, a), !(a = 1 ; a > 9).", "2 3");
        cases.put(".decl r, s(a: number) r(a), s(b) :- e(a, b), a < b. r(b * 10) :- s(b).", "1 2 20 30");
        cases.put(
                ".decl r(a: number) r(-7 / 2). r(-7 % 2). r(2 ^ 10). r(2147483647 + 1). r(-2 ^ 2).",
                "-2147483648 -4 -3 -1 1024");
        cases.put(
                ".decl r(a: number) r(6 band 3). r(1 bshl 4 bor 1). r(-8 bshr 1). r(-1 bshru 28). r(bnot 0). r(3 land 0).",
                "-4 -1 0 2 15 17");
        cases.put(
                ".decl r(a: unsigned) r(0xffffffff / 2). r(x) :- x = 0u - 1, x > 5. r(max(1, 2, 3)).",
                "3 2147483647 4294967295");
        cases.put(
                ".decl r(a: symbol) r(cat(\"a\", to_string(strlen(\"é\")), substr(\"hello\", 1, 3))). r(x) :- x = \"b\", match(\"[a-c]\", x), contains(x, \"abc\").",
                "a2ell b");
        cases.put(
                ".decl r(a: number, n: number, s: number) r(a, count : e(a, _), sum b : e(a, b)) :- e(a, _).",
                "1,2,5 2,1,3 5,1,5");
        cases.put(
                ".decl r(a: number) r(m) :- m = min b : e(9, b). r(m) :- m = max b : { e(_, b), b < 5 }. r(n) :- n = count : e(9, _).",
                "0 3");
        cases.put(".decl r(a: number, b: number) r(a, m) :- m = max b : { e(a, b), a < 5 }.", "1,3 2,3");
        cases.put(".decl r(a: number) r(x) :- x = range(5, 2). r(x) :- x = range(10, 15, 2).", "3 4 5 10 12 14");
        cases.put(
                ".type A <: number .type B <: number .type U = A | B .decl r(a: U) btree r(as(x, A)) :- e(x, x).", "5");
        cases.put(
                ".decl r(a: number) r(y) :- y = min x + y : e(x, y). r(0) :- match(\"[[:digit:]]+[[:xdigit:]]\", \"12f\").",
                "0 3");
        cases.put(".decl r(a: number, b: number) eqrel r(1, 2).", "1,1 1,2 2,1 2,2");
        return Stream.of("embedded", "souffle").flatMap(engine -> cases.entrySet().stream()
                .map(entry -> Arguments.of(engine, entry.getKey(), entry.getValue())));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void derives(String engine, String program, String expected) {
        Database facts = new Database(Program.parse(EDGES + program + "\n.output r"));
        engine(engine).run(facts, Budget.standard());
        assertThat(facts.rows("r").stream()
                        .map(row -> row.values().stream().map(Object::toString).collect(Collectors.joining(","))))
                .containsExactly(expected.split(" "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"embedded", "souffle"})
    void anySymbolSurvives(String engine) {
        Database facts =
                new Database(Program.parse(".decl a, r(s: symbol, n: number)\nr(s, strlen(s)) :- a(s, _).\n.output r"));
        List<String> symbols =
                List.of("", "a\tb", "say \"hi\"", "two\nlines", "a\r\nb", "back\\\"slash\\", "a,b", " [x");
        symbols.forEach(symbol -> facts.add("a", symbol, 0));
        engine(engine).run(facts, Budget.standard());
        assertThat(facts.rows("r"))
                .containsExactlyInAnyOrderElementsOf(symbols.stream()
                        .map(symbol -> new Database.Row(List.of(symbol, symbol.length())))
                        .toList());
    }

    /** Runs each program on both engines, and notes it. Soufflé also runs the clauses that a program has set aside. */
    private static DatalogEngine both(Set<Program> seen) {
        DatalogEngine souffle = engine("souffle");
        return (facts, budget) -> {
            Database copy = new Database(facts.program());
            facts.program().directed("input").forEach(name -> facts.rows(name)
                    .forEach(row -> copy.add(name, row.values().toArray())));
            DatalogEngine.EMBEDDED.run(facts, budget);
            souffle.run(copy, budget);
            facts.program().syntax().clauses().stream()
                    .map(clause -> clause.head().relation())
                    .distinct()
                    .filter(facts.program().directed("output")::contains)
                    .forEach(name -> assertThat(copy.rows(name)).as(name).isEqualTo(facts.rows(name)));
            seen.add(facts.program());
        };
    }

    @ParameterizedTest
    @CsvSource({"router, dscp", "router, next-hops", "router, mirror-vlan", "edge, site"})
    void aSitesRulesGiveTheSameOnBothEngines(String before, String name) throws IOException {
        Path examples = Path.of(System.getProperty("flowproof.root", "../.."), "examples/site-rules");
        String text = Files.readString(examples.resolve(name + ".dl"));
        SiteRules rules =
                new DatalogRules(List.of(name), (from, file) -> Optional.of(Map.entry(file, text)), new MatchParser());
        assertThat(Equivalence.compare(
                        Rulesets.read(examples.resolve(before + ".flows")),
                        Rulesets.read(examples.resolve(name + ".flows")),
                        Equivalence.Options.defaults()
                                .engine(both(new HashSet<>()))
                                .rules(List.of(rules))))
                .isInstanceOf(Verdict.Equivalent.class);
    }

    @Test
    void theShippedRulesGiveTheSameOnBothEngines() {
        Set<Program> seen = new HashSet<>();
        DatalogEngine both = both(seen);
        Ruleset a = Rulesets.parse("a", """
                group_id=1,type=all,bucket=push_vlan:0x8100,set_field:4098->vlan_vid,output:2,bucket=output:3,output:4
                priority=9,dl_vlan=5 actions=set_field:4097->vlan_vid,output:1,group:1,push_vlan:0x8100,pop_vlan,pop_vlan,goto_table:7
                priority=8,dl_vlan=5,ip actions=dec_ttl
                priority=1 actions=drop""");
        Lint.of(a, Dialect.OVS, new Theory(both, Budget.standard()));
        Verdict verdict = Equivalence.compare(
                a,
                Rulesets.parse("b", "actions=output:1"),
                Equivalence.Options.defaults().engine(both).method(Equivalence.Method.FLATTEN));
        assertThat(verdict).isInstanceOf(Verdict.Different.class);
        assertThat(seen).hasSize(4);
    }

    @Test
    void aMissingProgramIsAClearError() {
        assertThatThrownBy(() -> new Souffle("no-such-souffle").run(new Database(Program.parse("")), Budget.standard()))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("install Soufflé");
    }

    @Test
    void aFailureOrATimeOutLeavesNothingBehind() {
        DatalogEngine souffle = engine("souffle");
        File temporary = new File(System.getProperty("java.io.tmpdir"));
        String[] before = temporary.list((folder, name) -> name.startsWith("flowproof-souffle"));
        Database endless = new Database(Program.parse(".decl r(a: number) r(0). r(x + 1) :- r(x). .output r"));
        assertThatThrownBy(() -> souffle.run(endless, Budget.standard().withTimeout(Duration.ofMillis(300))))
                .isInstanceOf(LimitExceeded.class);
        Database failing = new Database(Program.parse(".decl r(a: number) r(to_number(\"x\")). .output r"));
        assertThatThrownBy(() -> souffle.run(failing, Budget.standard()))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("failed with status");
        assertThat(ProcessHandle.current().descendants()).isEmpty();
        assertThat(temporary.list((folder, name) -> name.startsWith("flowproof-souffle")))
                .containsExactlyInAnyOrder(before);
    }
}
