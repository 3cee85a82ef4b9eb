package flowproof.engine.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatalogRulesTest {
    private final List<String> warnings = new ArrayList<>();

    /** In the rules, a quote stands for a double quote. */
    private Verdict compare(Ruleset a, Ruleset b, String rules) {
        SiteRules site = new DatalogRules(
                List.of("r.dl"),
                (from, name) -> Optional.of(Map.entry(name, rules.replace('\'', '"'))),
                new MatchParser());
        return Equivalence.compare(
                a, b, Equivalence.Options.defaults().rules(List.of(site)).warnings(warnings::add));
    }

    private Verdict compare(String a, String b, String rules) {
        return compare(FlowSyntax.ruleset("a", a), FlowSyntax.ruleset("b", b), rules);
    }

    private void assertExcusesOnly(String rules, String before, String excused, String faulty) {
        assertThat(compare(before, excused, rules)).isInstanceOf(Verdict.Equivalent.class);
        assertThat(compare(before, faulty, rules)).isInstanceOf(Verdict.Different.class);
    }

    @Test
    void aFieldThatSteersNormalIsNotExcused() {
        assertExcusesOnly(
                "ignored_field('dl_vlan'). ignored_field('ip_dscp').",
                "ip,dl_vlan=10 actions=NORMAL",
                "ip,dl_vlan=10 actions=mod_nw_tos:32,NORMAL",
                "ip,dl_vlan=10 actions=mod_vlan_vid:20,NORMAL");
    }

    @Test
    void aFieldExcusesNoOtherThatSharesItsBits() {
        assertExcusesOnly(
                "ignored_field('tcp_dst').",
                "ip actions=output:2",
                "ip actions=output:2\npriority=40000,tcp actions=mod_tp_dst:9,output:2",
                "ip actions=output:2\npriority=40000,udp actions=mod_tp_dst:9,output:2");
        assertExcusesOnly(
                "ignored_field('nw_tos').",
                "ip actions=output:2",
                "ip actions=mod_nw_tos:32,output:2",
                "ip actions=mod_nw_ecn:3,output:2");
    }

    @Test
    void aRenumberedSubnetTakesItsConnectionsAndTranslationsAlong() {
        String before =
                "ip,nw_src=10.1.0.0/25 actions=ct(commit,table=1,nat(dst=10.1.0.9))\ntable=1,ip,nw_dst=10.1.0.9 actions=output:1";
        assertExcusesOnly(
                "renumbered(f, '10.1.0.0/24', '10.2.0.0/24') :- f = 'nw_src' ; f = 'nw_dst'.",
                before,
                before.replace("10.1.", "10.2."),
                before.replace("nw_src=10.1.", "nw_src=10.2.").replace("nw_dst=10.1.", "nw_dst=10.2."));
    }

    @Test
    void renumberedPortsAreTranslatedBothWays() {
        assertExcusesOnly(
                "renumbered('in_port', '1', '11'). renumbered('in_port', '2', '12').",
                "in_port=1 actions=output:2\nin_port=2 actions=in_port,controller",
                "in_port=11 actions=output:12\nin_port=12 actions=in_port,controller",
                "in_port=11 actions=output:2\nin_port=12 actions=in_port,controller");
    }

    @Test
    void aRuleCanGoByTheNamesOfPortsAndIsCitedIfUsed() {
        PortListing ports = new PortListing(new TreeMap<>(Map.of(1L, "uplink", 9L, "tap-ids")), Set.of());
        Verdict verdict = compare(
                FlowSyntax.ruleset("a", "actions=output:1").withPorts(ports),
                FlowSyntax.ruleset("b", "actions=output:1,output:9").withPorts(ports),
                "\nignored_port(p) :- port(_, p, name), match('tap-.*', name).\nignored_port('7').");
        assertThat(verdict).isInstanceOf(Verdict.Equivalent.class);
        assertThat(String.join("\n", verdict.assumptions()))
                .contains("ignored_port(\"9\"), by r.dl:2")
                .doesNotContain("\"7\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "ignored_port('controler'). | neither ruleset has a port controler",
                "ignored(x) :- leaves_on(x, '77'). | neither ruleset has a port 77",
                "ignored_port(p) :- port(_, p, 'tap'). | derives nothing",
                "ignored_field('nw_ttl'). | has excused no difference",
                "ignored_traffic('arp'). | has excused no difference",
                "ignored_cookie('0x8'). | names no flow",
                "renumbered('dl_vlan', '5', '6'). | no flow of either ruleset names that"
            })
    void aRuleThatDoesNothingGetsAWarning(String idle, String warning) {
        Verdict verdict = compare(
                "ip actions=output:1",
                "ip actions=mod_nw_tos:32,output:1\ncookie=0x7,tcp,priority=40000 actions=drop",
                "ignored_field('ip_dscp'). ignored_cookie('0x4/0x4').\n" + idle);
        assertThat(verdict).isInstanceOf(Verdict.Equivalent.class);
        assertThat(String.join("\n", warnings)).contains("r.dl:2: ", warning).doesNotContain("r.dl:1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "ignored_prot('1'). | r.dl:2:1: the relation ignored_prot is not declared",
                "ignored_field('reg0'). | r.dl:2:1: reg0 is no field",
                "ignored_port('0x'). | r.dl:2:14: ",
                "excused(x, x, 'dscp') :- sent(x, _). | r.dl:2:15: dscp is no field",
                "ignored(x) :- carries(x, 'tp_dst=22'). | r.dl:2:26: in \"tp_dst=22\"",
                "ignored(x) :- carries(x, m), m != 'ip'. | r.dl:2:26: what carries tests must be written out",
                "ignored_traffic('tcp') :- arrives('ip'). | r.dl:2:1: ignored_traffic holds for all packets alike",
                "ignored_cookie('0xaa/'). | r.dl:2:1: a cookie is",
                "renumbered('nw_dst', '10.1.0.0/24', '10.2.0.0/16'). | r.dl:2:1: a prefix can be renumbered only",
                "renumbered('tcp_dst', '80', '8080'). | tp_dst stands for all",
                "renumbered('in_port', '2', '12'). renumbered('in_port', '3', '12'). | needs a counterpart of its own"
            })
    void aBadRuleIsRefused(String rule, String message) {
        assertThatThrownBy(() -> compare("actions=output:1", "actions=output:3", "\n" + rule))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }
}
