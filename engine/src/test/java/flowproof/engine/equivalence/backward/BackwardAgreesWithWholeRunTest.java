package flowproof.engine.equivalence.backward;

import static flowproof.engine.testing.RandomRulesets.parse;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.OneMethod;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.testing.RandomRulesets;
import flowproof.engine.testing.RandomRulesets.Level;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The backward analysis, forced on rulesets that are small enough for the whole run to check it. */
class BackwardAgreesWithWholeRunTest {
    private static final int RULESETS = Integer.getInteger("flowproof.rulesets", 120);

    enum Shape {
        AS_MADE,
        WITHOUT_SETS,

        /** Two datapaths, whose later tables can come back to the earlier ones. */
        DATAPATHS
    }

    @ParameterizedTest
    @EnumSource
    void neverTheOppositeVerdict(Shape shape) {
        Map<Class<?>, Integer> agreed = new HashMap<>();
        for (int seed = 0; seed < RULESETS; seed++) {
            RandomRulesets random = new RandomRulesets(seed, Level.EXTENDED);
            List<String> lines = random.ruleset();
            Ruleset a = parse(shaped(lines, shape));
            Ruleset b = parse(shaped(random.changed(lines), shape));
            Verdict backward = OneMethod.backward(a, b);
            Verdict whole = backward instanceof Verdict.Undecided ? backward : OneMethod.wholeRun(a, b);
            if (!(whole instanceof Verdict.Undecided)) {
                assertThat(backward).as("seed %d", seed).hasSameClassAs(whole);
                agreed.merge(whole.getClass(), 1, Integer::sum);
            }
        }
        assertThat(agreed.get(Verdict.Equivalent.class)).isGreaterThan(RULESETS / 10);
        assertThat(agreed.get(Verdict.Different.class)).isGreaterThan(RULESETS / 4);
    }

    private static List<String> shaped(List<String> lines, Shape shape) {
        List<String> result = new ArrayList<>();
        for (String line : lines) {
            String plain = line.replaceAll(",?(write_actions\\([^)]*\\)|clear_actions)", "")
                    .replace("actions=,", "actions=")
                    .replaceAll("actions=$", "actions=drop");
            result.add(
                    shape == Shape.AS_MADE
                            ? line
                            : shape == Shape.WITHOUT_SETS || !line.startsWith("table") ? plain : inDatapath(plain));
        }
        if (shape == Shape.DATAPATHS) {
            result.add("table=4,metadata=0 actions=load:1->OXM_OF_METADATA[],resubmit(,5)");
            result.add("table=5,metadata=1,ip actions=resubmit(,1),output:6");
            result.add("table=1,priority=1,metadata=1,dl_dst=02:00:00:00:00:01 actions=output:NXM_NX_REG0[0..15]");
        }
        return result;
    }

    private static String inDatapath(String line) {
        return line.replaceAll(",metadata=[\\d/]+|,?write_metadata:[\\d/]+", "")
                .replace(" actions=,", " actions=")
                .replaceAll("actions=$", "actions=drop")
                .replace(" actions=", ",metadata=0 actions=");
    }
}
