package flowproof.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.SiteRules;
import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleFilesTest {
    private static final Path EXAMPLES =
            Path.of(System.getProperty("flowproof.root", "../.."), "examples", "site-rules");

    private static List<SiteRules> read(Path file) {
        return RuleFiles.read(List.of(file.toString()), new MatchParser());
    }

    private static Verdict compare(String before, String after, List<SiteRules> rules) {
        return Equivalence.compare(
                Rulesets.read(EXAMPLES.resolve(before)),
                Rulesets.parse("after", after),
                Equivalence.Options.defaults().rules(rules));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "edge | flood.drl | output:2,output:3 | output:3",
                "edge | aggregate.drl | output:2 | output:3",
                "edge | mirror.drl | output:1,output:48 | output:48",
                "edge | queues.drl | set_queue:5,output:4 | set_queue:5,output:3",
                "edge | vlans.drl | dl_vlan=120 | dl_vlan=20",
                "edge | vlans.drl | 4216 | 4116",
                "edge | site.dl | mod_nw_tos:32 | mod_nw_ttl:32",
                "router | dscp.dl | 01,dec_ttl,output:1 | 01,dec_ttl,mod_nw_tos:32,output:1",
                "router | dscp.dl | output:48 | mod_nw_tos:32,output:48",
                "router | next-hops.dl | 00:02,dec_ttl | 00:01,dec_ttl",
                "router | next-hops.dl | dec_ttl,output:2 | output:2",
                "router | mirror-vlan.dl | clone(mod_vlan_vid:99,output:48) | mod_vlan_vid:99,output:48",
                "router | mirror-vlan.dl | clone(mod_vlan_vid:99,output:48), | ''"
            })
    void anExampleExcusesItsPairAndNoRealFault(String before, String file, String right, String wrong)
            throws IOException {
        List<SiteRules> rules = read(EXAMPLES.resolve(file));
        String after = Files.readString(EXAMPLES.resolve(file.replaceAll("\\..*", ".flows")));
        Verdict excused = compare(before + ".flows", after, rules);
        assertThat(excused).isInstanceOf(Verdict.Equivalent.class);
        assertThat(excused.assumptions())
                .anySatisfy(line -> assertThat(line).startsWith("site rule: ").contains(file + ":"));
        assertThat(compare(before + ".flows", after.replace(right, wrong), rules))
                .isInstanceOf(Verdict.Different.class);
    }

    @Test
    void aSwitchThatWasNotMigratedDiffersFromItself() throws IOException {
        assertThat(compare(
                        "edge.flows",
                        Files.readString(EXAMPLES.resolve("edge.flows")),
                        read(EXAMPLES.resolve("vlans.drl"))))
                .isInstanceOf(Verdict.Different.class);
    }

    @Test
    void codeRunsOnlyFromAFileThatIsNamedSo(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("r.dl"), "rule x when then end");
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("only from a file named *.drl");
    }
}
