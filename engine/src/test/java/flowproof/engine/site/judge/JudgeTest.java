package flowproof.engine.site.judge;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.site.analysis.SiteProgram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JudgeTest {
    private static final int MOST_OUTPUTS = 4;

    private static Judge judge(String rules) {
        SiteProgram program =
                new SiteProgram("outcomes.dl", List.of("site.dl"), (from, name) -> Optional.of(Map.entry(name, rules)));
        Theory theory = Theory.embedded();
        FieldPartition parts = new FieldPartition(program.constants());
        Database facts = program.once();
        parts.state(facts);
        return new Judge(program, theory.derive(facts), new ObservationReader(parts, facts, Optional.empty()), theory);
    }

    /** Where "alike" is no equivalence, neither counting nor a greedy choice is enough. */
    @Test
    void outcomesCountAsTheSameJustIfAMatchingServesAllOutputsThatCount() {
        Random random = new Random(1);
        Set<Boolean> seen = new HashSet<>();
        for (int round = 0; round < 60; round++) {
            int first = 1 + random.nextInt(MOST_OUTPUTS);
            int all = first + (random.nextBoolean() ? first : 1 + random.nextInt(MOST_OUTPUTS));
            List<List<Integer>> alike = new ArrayList<>();
            for (int x = 0; x < first; x++) {
                for (int y = first; y < all; y++) {
                    if (random.nextInt(5) < 3) {
                        alike.add(List.of(x, y));
                    }
                }
            }
            Set<Integer> counted = IntStream.range(0, all)
                    .filter(id -> random.nextInt(6) > 0)
                    .boxed()
                    .collect(Collectors.toSet());
            String rules = Stream.concat(
                            alike.stream().map(pair -> "alike(" + pair.get(0) + ", " + pair.get(1) + ")."),
                            IntStream.range(0, all)
                                    .filter(id -> !counted.contains(id))
                                    .mapToObj(id -> "ignored(" + id + ")."))
                    .collect(Collectors.joining(" "));
            Judge.Case known = judge(rules)
                    .open(IntStream.range(0, all)
                            .mapToObj(id -> new Judge.Entry(id < first, true, id))
                            .toList());
            while (!known.observations().isEmpty()) {
                known = known.given(new BitSet());
            }
            boolean isServed = canServe(alike, counted, Set.of());
            assertThat(known.unmatched().isEmpty())
                    .as("%d of %d: %s", first, all, rules)
                    .isEqualTo(isServed);
            seen.add(isServed);
        }
        assertThat(seen).hasSize(2);
    }

    private static boolean canServe(List<List<Integer>> pairs, Set<Integer> counted, Set<Integer> taken) {
        if (pairs.isEmpty()) {
            return taken.containsAll(counted);
        }
        List<List<Integer>> rest = pairs.subList(1, pairs.size());
        Set<Integer> more = Stream.concat(taken.stream(), pairs.get(0).stream()).collect(Collectors.toSet());
        return canServe(rest, counted, taken) || (more.size() == taken.size() + 2 && canServe(rest, counted, more));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "true | ignored(x) :- sent(x, _), !leaves_on(x, \"1\").",
                "true | ignored(x) :- leaves_on(x, \"2\"), leaves_on(_, \"1\").",
                "true | .decl up(x: number) up(x) :- leaves_on(x, \"1\"). ignored(x) :- sent(x, _), !up(x).",
                "false | ignored(x) :- sent(x, _), !leaves_on(_, \"1\").",
                "false | ignored(x) :- sent(x, side), count : sent(_, side) = 1.",
                "false | .decl up(s: symbol) up(s) :- sent(x, s), leaves_on(x, \"1\"). ignored(x) :- sent(x, s), !up(s)."
            })
    void aRuleThatGoesByAbsentOutputsNeedsTheWholeOutcome(boolean isMonotone, String rules) {
        assertThat(judge(rules).isMonotone()).isEqualTo(isMonotone);
    }

    @Test
    void theStockRulesAloneExcuseNothing() {
        assertThat(Judge.stock(Theory.embedded()).mayExcuse()).isFalse();
    }
}
