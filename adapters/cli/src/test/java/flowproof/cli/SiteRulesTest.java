package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteRulesTest {
    private static final Path EXAMPLES = Run.ROOT.resolve("examples/site-rules");
    private static final String IMPORTS = "import flowproof.engine.site.*\n";

    @TempDir
    Path folder;

    private Run compare(String a, String b, String rulesFile, String rules) throws IOException {
        return Run.of(
                "equiv",
                Run.file(folder, "a", a),
                Run.file(folder, "b", b),
                "--rules",
                Run.file(folder, rulesFile, rules));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "flood.drl | output:2,output:3 | output:3",
                "aggregate.drl | output:2 | output:3",
                "mirror.drl | output:1,output:48 | output:48",
                "queues.drl | set_queue:5,output:4 | set_queue:5,output:3",
                "vlans.drl | dl_vlan=120 | dl_vlan=20",
                "vlans.drl | 4216 | 4116",
                "site.dl | mod_nw_tos:32 | mod_nw_ttl:32"
            })
    void anExampleExcusesItsPairAndNoRealFault(String rules, String right, String wrong) throws IOException {
        Path after = EXAMPLES.resolve(rules.replaceAll("\\..*", ".flows"));
        Run excused = Run.of("equiv", EXAMPLES.resolve("edge.flows"), after, "--rules", EXAMPLES.resolve(rules));
        assertThat(excused.out()).startsWith("equivalent").contains("site rule: ", rules + ":");
        Path faulty = Run.file(folder, "faulty", Files.readString(after).replace(right, wrong));
        assertThat(Run.of("equiv", EXAMPLES.resolve("edge.flows"), faulty, "--rules", EXAMPLES.resolve(rules))
                        .out())
                .startsWith("different");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "dscp | 01,dec_ttl,output:1 | 01,dec_ttl,mod_nw_tos:32,output:1",
                "dscp | output:48 | mod_nw_tos:32,output:48",
                "next-hops | 00:02,dec_ttl | 00:01,dec_ttl",
                "next-hops | dec_ttl,output:2 | output:2",
                "mirror-vlan | clone(mod_vlan_vid:99,output:48) | mod_vlan_vid:99,output:48",
                "mirror-vlan | clone(mod_vlan_vid:99,output:48), | ''"
            })
    void aRuleOnOutputsExcusesNothingJustOutsideItsScope(String name, String right, String wrong) throws IOException {
        String faulty = Files.readString(EXAMPLES.resolve(name + ".flows")).replace(right, wrong);
        String rules = Files.readString(EXAMPLES.resolve(name + ".dl"));
        assertThat(compare(Files.readString(EXAMPLES.resolve("router.flows")), faulty, "r.dl", rules)
                        .out())
                .startsWith("different");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ignored_port(\"controler\"). | neither ruleset has a port controler",
                "ignored(x) :- leaves_on(x, \"77\"). | neither ruleset has a port 77",
                "ignored_port(p) :- port(_, p, \"tap\"). | derives nothing",
                "ignored_field(\"nw_ttl\"). | has excused no difference",
                "ignored_traffic(\"arp\"). | has excused no difference",
                "ignored_cookie(\"0x8\"). | names no flow",
                "renumbered(\"dl_vlan\", \"5\", \"6\"). | no flow of either ruleset names that"
            })
    void aRuleThatDoesNothingGetsAWarning(String idle, String warning) throws IOException {
        Run run = compare(
                "ip actions=output:1",
                "ip actions=mod_nw_tos:32,output:1\ncookie=0x7,tcp,priority=40000 actions=drop",
                "r.dl",
                "ignored_field(\"ip_dscp\"). ignored_cookie(\"0x4/0x4\").\n" + idle);
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("r.dl:2: ", warning).doesNotContain("r.dl:1");
    }

    @Test
    void aFieldThatSteersNormalIsNotExcused() throws IOException {
        String rules = "ignored_field(\"dl_vlan\"). ignored_field(\"ip_dscp\").";
        String before = "ip,dl_vlan=10 actions=NORMAL";
        assertThat(compare(before, "ip,dl_vlan=10 actions=mod_vlan_vid:20,NORMAL", "r.dl", rules)
                        .status())
                .isEqualTo(1);
        assertThat(compare(before, "ip,dl_vlan=10 actions=mod_nw_tos:32,NORMAL", "r.dl", rules)
                        .status())
                .isZero();
    }

    @Test
    void aRenumberedSubnetTakesItsConnectionsAndTranslationsAlong() throws IOException {
        String rules = "renumbered(f, \"10.1.0.0/24\", \"10.2.0.0/24\") :- f = \"nw_src\" ; f = \"nw_dst\".";
        String before =
                "ip,nw_src=10.1.0.0/25 actions=ct(commit,table=1,nat(dst=10.1.0.9))\ntable=1,ip,nw_dst=10.1.0.9 actions=output:1";
        assertThat(compare(before, before.replace("10.1.", "10.2."), "r.dl", rules)
                        .status())
                .isZero();
        assertThat(compare(
                                before,
                                before.replace("nw_src=10.1.", "nw_src=10.2.").replace("nw_dst=10.1.", "nw_dst=10.2."),
                                "r.dl",
                                rules)
                        .status())
                .isEqualTo(1);
    }

    @Test
    void firstPacketsOfHostsAreComparedUnderTheRules() throws IOException {
        Path before = Run.ROOT.resolve("examples/host/compute-1");
        Path after = Files.createDirectory(folder.resolve("after"));
        try (Stream<Path> files = Files.list(before)) {
            for (Path file : files.toList()) {
                Files.writeString(
                        after.resolve(file.getFileName()),
                        Files.readString(file).replace("actions=output:2", "actions=mod_nw_tos:32,output:2"));
            }
        }
        Path own = Run.file(
                folder, "r.dl", "excused(x, y, \"ip_dscp\") :- leaves_on(x, \"web-1\"), leaves_on(y, \"web-1\").");
        Path other = Run.file(folder, "s.dl", Files.readString(own).replace("web-1", "web-2"));
        assertThat(Run.of("equiv", before, after, "--first-packets", "--rules", own)
                        .out())
                .startsWith("equivalent")
                .contains("site rule: excused");
        Run idle = Run.of("equiv", before, after, "--first-packets", "--rules", other);
        assertThat(idle.out()).startsWith("different");
        assertThat(idle.err()).contains("has excused no difference");
    }

    @Test
    void anAuditDoesNotExcuseTheSameFlowUnderAnotherCookie() throws IOException {
        Path fleet = Files.createDirectory(folder.resolve("fleet"));
        String usual = "priority=1,ip actions=output:1\n";
        Run.file(fleet, "a.flows", usual + "cookie=0xaa,priority=9,tcp actions=drop");
        Run.file(fleet, "b.flows", usual + "cookie=0xbb,priority=9,tcp actions=drop");
        Run.file(fleet, "c.flows", usual);
        assertThat(Run.of("audit", fleet, "--rules", Run.file(folder, "r.dl", "ignored_cookie(\"0xaa\")."))
                        .out())
                .contains("2 groups", ": a, c\n");
    }

    @Test
    void droolsTestsPrefixesAndMasks() throws IOException {
        String rules = IMPORTS
                + "rule net when Arrival(has(\"nw_src\", \"10.0.0.0/8\")) $o : Output(has(\"tcp_dst\", \"0x10/0xfff0\")) then delete($o); end";
        assertThat(compare("tcp,nw_src=10.9.0.0/16,tp_dst=22 actions=output:2", "actions=drop", "r.drl", rules)
                        .status())
                .isZero();
        assertThat(compare("tcp,nw_src=10.0.0.0/7,tp_dst=22 actions=output:2", "actions=drop", "r.drl", rules)
                        .status())
                .isEqualTo(1);
    }

    @Test
    void aSwitchThatWasNotMigratedDiffersFromItself() throws IOException {
        Path edge = EXAMPLES.resolve("edge.flows");
        assertThat(Run.of("equiv", edge, edge, "--rules", EXAMPLES.resolve("vlans.drl"))
                        .status())
                .isEqualTo(1);
        String oneSided = IMPORTS + "rule b when Switch(side == \"b\") $o : Output(isTo(1)) then delete($o); end";
        assertThat(compare("actions=output:1", "actions=output:1", "r.drl", oneSided)
                        .status())
                .isEqualTo(1);
    }

    @Test
    void renumberedPortsAreTranslatedBothWays() throws IOException {
        String rules = "renumbered(\"in_port\", \"1\", \"11\"). renumbered(\"in_port\", \"2\", \"12\").";
        String before = "in_port=1 actions=output:2\nin_port=2 actions=in_port,controller";
        assertThat(compare(before, "in_port=11 actions=output:12\nin_port=12 actions=in_port,controller", "r.dl", rules)
                        .status())
                .isZero();
        assertThat(compare(before, "in_port=11 actions=output:2\nin_port=12 actions=in_port,controller", "r.dl", rules)
                        .status())
                .isEqualTo(1);
        assertThat(compare(before, before, "r.dl", rules + " renumbered(\"in_port\", \"3\", \"12\").")
                        .err())
                .contains("needs a counterpart of its own");
    }

    @Test
    void aDatalogRuleCanGoByTheNamesOfPorts() throws IOException {
        String listing =
                "OFPST_PORT_DESC reply (xid=0x2):\n 1(uplink): addr:02:00:00:00:00:01\n 9(tap-ids): addr:02:00:00:00:00:09\n";
        Run run = compare(
                listing + "actions=output:1",
                listing + "actions=output:1,output:9",
                "r.dl",
                "\nignored_port(p) :- port(_, p, name), match(\"tap-.*\", name).\nignored_port(\"7\").");
        assertThat(run.out())
                .startsWith("equivalent")
                .contains("ignored_port(\"9\"), by " + folder.resolve("r.dl") + ":2")
                .doesNotContain("\"7\"");
    }

    @Test
    void aFieldOfOneProtocolExcusesNoOther() throws IOException {
        String ssh = IMPORTS + "rule ssh when $o : Output(has(\"tcp_dst\", 22)) then delete($o); end";
        for (String protocol : List.of("tcp", "udp")) {
            int status = protocol.equals("tcp") ? 0 : 1;
            assertThat(compare(
                                    protocol + " actions=output:2",
                                    protocol + " actions=mod_tp_dst:9,output:2",
                                    "r.dl",
                                    "ignored_field(\"tcp_dst\").")
                            .status())
                    .isEqualTo(status);
            assertThat(compare(protocol + ",tp_dst=22 actions=output:2", "actions=drop", "r.drl", ssh)
                            .status())
                    .isEqualTo(status);
        }
        assertThat(compare("actions=drop", "actions=drop", "r.dl", "renumbered(\"tcp_dst\", \"80\", \"8080\").")
                        .err())
                .contains("tp_dst stands for all");
        assertThat(compare(
                                "ip actions=output:2",
                                "ip actions=mod_nw_ecn:3,output:2",
                                "r.dl",
                                "ignored_field(\"nw_tos\").")
                        .status())
                .isEqualTo(1);
    }

    @Test
    void aRuleSeesEveryValueOfAField() throws IOException {
        String rules = IMPORTS
                + "rule odd when $o : Output(value(\"ip_dscp\") %% 2 == 1 && value(\"ip_dscp\") != %d) then delete($o); end";
        String before = "ip actions=output:1";
        String after = before + "\npriority=40000,ip,ip_dscp=37 actions=drop";
        assertThat(compare(before, after, "r.drl", rules.formatted(35)).status())
                .isZero();
        assertThat(compare(before, after, "r.drl", rules.formatted(37)).out()).contains("ip_dscp=37");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "r.drl | rule x when Outpt() then end | r.drl:2: ",
                "r.drl | rule x when Output( then end | r.drl:2: ",
                "r.drl | rule x when Output() then nothing(); end | r.drl:2: ",
                "r.drl | rule spin when $o : Output() then delete($o); insert($o.to(2)); end | r.drl:2: the rule \"spin\" never stops firing",
                "r.drl | rule \"typo\" when Output(has(\"vlam\", 1)) then end | r.drl:2: the rule \"typo\" failed: vlam is no field",
                "r.dl | ignored_prot(\"1\"). | r.dl:2:1: the relation ignored_prot is not declared",
                "r.dl | ignored_field(\"reg0\"). | r.dl:2:1: reg0 is no field",
                "r.dl | ignored_port(\"0x\"). | r.dl:2:14: ",
                "r.dl | excused(x, x, \"dscp\") :- sent(x, _). | r.dl:2:15: dscp is no field",
                "r.dl | ignored(x) :- carries(x, \"tp_dst=22\"). | r.dl:2:26: in \"tp_dst=22\"",
                "r.dl | ignored(x) :- carries(x, m), m != \"ip\". | r.dl:2:26: what carries tests must be written out",
                "r.dl | ignored_traffic(\"tcp\") :- arrives(\"ip\"). | r.dl:2:1: ignored_traffic holds for all packets alike",
                "r.dl | ignored_cookie(\"0xaa/\"). | r.dl:2:1: a cookie is",
                "r.dl | renumbered(\"nw_dst\", \"10.1.0.0/24\", \"10.2.0.0/16\"). | r.dl:2:1: a prefix can be renumbered only",
                "r.dl | rule x when then end | only from a file named *.drl"
            })
    void aBadRuleIsLocated(String file, String rule, String message) throws IOException {
        Run run = compare("actions=output:1", "actions=output:3", file, (file.endsWith("drl") ? IMPORTS : "\n") + rule);
        assertThat(run.err()).contains(message);
        assertThat(run.status()).isEqualTo(2);
    }
}
