package flowproof.kb.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizeComparisonsTest {
    private static final List<String> ASCENDING = List.of("0", "9", "10", "99", "2147483648", "10000000000", "any");

    private static List<String> answer(String rules, String goal) {
        return Queries.answer(
                Queries.goal(rules, goal),
                facts -> ASCENDING.forEach(size -> facts.add("table", "p", size, "exact", size, 4)));
    }

    @Test
    void sizesAreOrderedAsNumbersWithAnyLast() {
        List<String> pairs = new ArrayList<>();
        for (int i = 0; i < ASCENDING.size(); i++) {
            for (String larger : ASCENDING.subList(i + 1, ASCENDING.size())) {
                pairs.add(ASCENDING.get(i) + "," + larger);
            }
        }
        assertThat(answer("", "table(_, _, _, A, _), table(_, _, _, B, _), A < B"))
                .containsExactlyInAnyOrderElementsOf(pairs);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "table(_, T, _, 9, _) | 9",
                "table(_, T, _, _n, _), _n = 10 | 10",
                "table(_, T, _, _n, _), _n <= 10 | 0 9 10",
                "table(_, T, _, _n, _), _n > '2147483648' | 10000000000 any",
                "table(_, T, _, _n, _bits), _n < _bits * 10 | 0 9 10",
                "N = count : { table(_, _, _, n, _), n >= 10 } | 5",
                "copied(T), T < 10 | 0 9"
            })
    void aSizeComparesWithNumbersWhereverItStands(String goal, String expected) {
        assertThat(answer("copied(N) :- own(N). own(N) :- table(_, _, _, N, _).", goal))
                .containsExactlyInAnyOrder(expected.split(" "));
    }
}
