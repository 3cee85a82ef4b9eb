package flowproof.engine.fingerprint;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.lint.Lint;
import flowproof.engine.lint.TableCache;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.testing.RandomRulesets;
import flowproof.engine.testing.RandomRulesets.Level;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FingerprintTest {
    private static final Budget BUDGET = Budget.standard().withMaxNodes(1_000_000);

    private static String fingerprint(Ruleset ruleset) {
        Pipeline pipeline = Pipeline.of(ruleset, Dialect.OVS);
        Fingerprint fingerprint = new Fingerprint();
        Lint.quick(pipeline, new Theory(DatalogEngine.EMBEDDED, BUDGET), new TableCache(), fingerprint);
        return fingerprint.of(pipeline, RuleSketch.of(ruleset, List.of()));
    }

    private static String invariant(Ruleset ruleset) {
        return ForwardingChecksum.of(Pipeline.of(ruleset, Dialect.OVS), ForwardingChecksum.Detail.FRAMES, BUDGET);
    }

    @ParameterizedTest
    @EnumSource(names = {"PLAIN", "EXTENDED"})
    void fingerprintsNeverJoinAndInvariantsNeverPartWrongly(Level level) {
        int joined = 0;
        int parted = 0;
        for (int seed = 0; seed < Integer.getInteger("flowproof.fingerprints", 100); seed++) {
            RandomRulesets random = new RandomRulesets(seed, level);
            List<String> lines = random.ruleset();
            Ruleset a = FlowSyntax.ruleset("a", String.join("\n", lines));
            Ruleset b = FlowSyntax.ruleset("b", String.join("\n", random.changed(lines)));
            Supplier<Verdict> verdict = () ->
                    Equivalence.compare(a, b, Equivalence.Options.defaults().budget(BUDGET));
            if (fingerprint(a).equals(fingerprint(b))) {
                assertThat(verdict.get()).as("seed %d", seed).isNotInstanceOf(Verdict.Different.class);
                joined++;
            }
            String first = invariant(a);
            String second = first.isEmpty() ? "" : invariant(b);
            if (!second.isEmpty() && !first.equals(second)) {
                assertThat(verdict.get()).as("seed %d", seed).isNotInstanceOf(Verdict.Equivalent.class);
                parted++;
            }
        }
        assertThat(Math.min(joined, parted)).isPositive();
    }

    @Test
    void aWriteOfWhatIsThereAlreadyLeavesTheInvariant() {
        Ruleset plain = FlowSyntax.ruleset("a", "in_port=2,ip,nw_ttl=5 actions=dec_ttl,in_port");
        assertThat(invariant(
                        FlowSyntax.ruleset("b", "in_port=2,ip,nw_ttl=5 actions=mod_nw_ttl:4,load:0->in_port,output:2")))
                .isEqualTo(invariant(plain));
        assertThat(invariant(FlowSyntax.ruleset("b", "in_port=2,ip,nw_ttl=5 actions=mod_nw_ttl:3,in_port")))
                .isNotEqualTo(invariant(plain));
    }

    /** Stores hold these names, so a change to how operations are spelt would make every switch seem to have changed. */
    @Test
    void aFingerprintKeepsItsValue() {
        assertThat(fingerprint(FlowSyntax.ruleset(
                        "a", "ip actions=clone(dec_ttl,output:2),resubmit(,1)\ntable=1 actions=NORMAL")))
                .startsWith("ebd3bde0f6e46c74cf8ff7ff");
    }

    @Test
    void metersCountWhereTheRulesThemselvesAreNamed() {
        // An undefined group is not known to equal itself, so no table's diagram can name the ruleset.
        Ruleset rules = FlowSyntax.ruleset("a", "ip actions=meter:1,output:2\narp actions=group:9");
        assertThat(fingerprint(withMeter(rules, "kbps bands=type=drop rate=1000")))
                .isNotEqualTo(fingerprint(withMeter(rules, "kbps bands=type=drop rate=1")));
    }

    private static Ruleset withMeter(Ruleset rules, String bands) {
        return new Ruleset(
                rules.name(),
                rules.flows(),
                rules.groups(),
                0,
                rules.gaps(),
                rules.ports(),
                Map.of(1L, bands),
                List.of());
    }
}
