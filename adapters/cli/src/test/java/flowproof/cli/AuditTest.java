package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditTest {
    private static final Path FLEET = Run.ROOT.resolve("examples/fleet");

    @TempDir
    Path folder;

    private static JsonNode audit(Object... arguments) throws IOException {
        Run run = Run.of(Stream.concat(Stream.of("audit", "--json"), Stream.of(arguments))
                .toArray());
        assertThat(run.status()).as(run.err()).isNotEqualTo(2);
        return new ObjectMapper().readTree(run.out());
    }

    private static List<String> each(JsonNode report, String... keys) {
        List<String> lines = new ArrayList<>();
        report.get("switches")
                .forEach(entry -> lines.add(Stream.of(keys)
                        .map(key -> entry.at("/" + key).asText())
                        .collect(Collectors.joining(" "))
                        .strip()));
        return lines;
    }

    private Path fleet(String... namesAndFlows) throws IOException {
        Path fleet = Files.createDirectories(folder.resolve("fleet"));
        for (int i = 0; i < namesAndFlows.length; i += 2) {
            Run.file(fleet, namesAndFlows[i], namesAndFlows[i + 1] + "\n");
        }
        return fleet;
    }

    @Test
    void findsExactlyThePlantedFaults() throws IOException {
        assertThat(each(audit(FLEET.resolve("fleet.yaml")), "name", "status", "group"))
                .containsExactly(
                        "dumps/leaf-1 ok 1",
                        "dumps/leaf-2 ok 1",
                        "dumps/leaf-3 ok 1",
                        "dumps/leaf-4 different 2",
                        "dumps/leaf-5 unreadable null",
                        "dumps/leaf-6 faulty 1",
                        "dumps/leaf-7 ok 3",
                        "dumps/spine-1 ok 4",
                        "dumps/spine-2 different 5");
    }

    @Test
    void groupsByBehaviourWhateverTheTables() throws IOException {
        Path fleet = fleet(
                "a.flows",
                "ip actions=mod_nw_ttl:9,output:1",
                "a.txt",
                "ip actions=goto_table:3\ntable=3,ip actions=mod_nw_ttl:9,output:1",
                "b",
                "ip actions=mod_nw_ttl:8,output:1",
                "c",
                "ip actions=write_actions(output:1),goto_table:2\ntable=2,ip actions=mod_nw_ttl:8",
                "d.flows",
                "ip actions=group:1",
                "d.groups",
                "group_id=1,type=indirect,bucket=actions=output:2",
                "e",
                "ip actions=output:2",
                "f",
                "ip actions=output:3");
        assertThat(each(audit(fleet), "name", "group"))
                .containsExactly("a.flows 1", "a.txt 1", "b 2", "c 2", "d 3", "e 3", "f 4");
        assertThat(Run.of("audit", fleet).status()).isZero();
        assertThat(audit(
                                fleet,
                                "--rules",
                                Run.file(folder, "r.dl", "same_port(\"2\", \"3\"). ignored_field(\"nw_ttl\")."))
                        .get("groups"))
                .hasSize(2);
    }

    @Test
    void aTableThatWasSeenBeforeHasItsOwnLinesAndItsOwnOrder() throws IOException {
        String routes = IntStream.rangeClosed(1, 9)
                .mapToObj(port -> "priority=5,in_port=" + port + " actions=output:20\n")
                .collect(Collectors.joining());
        String filter = ",in_port=2,ip actions=drop\n";
        Path fleet = fleet(
                "a",
                routes + "priority=4" + filter,
                "b",
                "priority=1" + filter + routes,
                "c",
                routes + "priority=6" + filter);
        assertThat(each(audit(fleet, "--jobs", 1), "group", "findings/0/place", "findings/0/reason"))
                .containsExactly(
                        "1 a:10 every packet that it matches goes to a:2",
                        "1 b:1 every packet that it matches goes to b:3",
                        "2");
    }

    @Test
    void aFlowThatWasLearnedDoesNotTieWithItsNextVersion() throws IOException {
        String learns =
                "actions=learn(table=1,priority=1,eth_dst=eth_src,output:NXM_OF_IN_PORT[]),goto_table:1\ntable=1,priority=1,";
        Path fleet =
                fleet("a", learns + "dl_dst=02:00:00:00:00:09 actions=output:2", "b", learns + "ip actions=output:2");
        assertThat(each(audit(fleet), "finding_counts/error")).containsExactly("", "1");
    }

    @Test
    void portsWithOnlyNamesAreNotTakenForEachOther() throws IOException {
        Path fleet = fleet(
                "a",
                "in_port=\"x\" actions=output:\"y\"",
                "b",
                "in_port=\"y\" actions=output:\"x\"",
                "c",
                "in_port=\"p\" actions=output:\"q\"");
        assertThat(audit(fleet).get("groups")).hasSize(3);
    }

    @Test
    void anExcuseForOneNameIsNotLentToItsGroup() throws IOException {
        Path fleet = fleet("a", "actions=output:2,output:7", "b", "actions=output:2,output:7", "c", "actions=output:2");
        Path rules = Run.file(folder, "r.dl", "ignored_port(\"7\") :- switch(_, \"a\").");
        assertThat(each(audit(fleet, "--rules", rules), "group")).containsExactly("1", "1", "2");
    }

    @Test
    void whatCannotBeToldIsUndecided() throws IOException {
        Path fleet = fleet("a", "actions=encap(ethernet),output:1", "b", "actions=output:1");
        assertThat(each(audit(fleet), "status")).containsExactly("ok", "undecided");
        assertThat(Run.of("audit", fleet).status()).isEqualTo(3);
        assertThat(each(audit(fleet, "--timeout", "0.000001"), "status")).containsOnly("undecided");
    }

    @Test
    void aPipelineLimitsFieldsAndPrograms() throws IOException {
        fleet(
                "s",
                "tcp,tp_dst=1 actions=goto_table:1\ntable=1,ip,nw_dst=10.0.0.0/8 actions=goto_table:2\ntable=2 actions=drop");
        Run.file(
                folder,
                "p.yaml",
                "tables: [{name: a, match: [srcIP], next: [b]}, {name: b, match: [dstIP], egress: true}]");
        Run.file(folder, "f.route", "def f(dstPort):\n    return Forward(1 if dstPort == 1 else 2)");
        JsonNode report =
                audit(Run.file(folder, "f.yaml", "switches: [{source: fleet/s, pipeline: p.yaml, programs: f.route}]"));
        assertThat(report.at("/switches/0/findings").findValuesAsText("kind"))
                .contains("does-not-fit", "field-not-matched", "mask-not-matched", "no-such-table");
        assertThat(Run.of("audit", Run.file(folder, "f.yaml", "switches:\n- {source: s, intend: x}"))
                        .err())
                .contains("f.yaml:2:3: 'intend' is not a key");
    }

    @Test
    void theNextAuditSaysWhatChangedAndReusesTheRest() throws IOException {
        Path store = folder.resolve("store");
        Path fleet = fleet("a", "ip actions=output:1", "b", "ip actions=output:1", "c", "ip actions=output:1");
        JsonNode first = audit(fleet, "--store", store);
        assertThat(Run.of("audit", fleet, "--store", store).err()).contains("reused 3 ");
        fleet(
                "a",
                "ip actions=goto_table:1\ntable=1 actions=output:1",
                "b",
                "ovs-ofctl: br0 is not a bridge or a socket",
                "c",
                "ip actions=output:2");
        JsonNode third = audit(fleet, "--store", store);
        assertThat(each(third, "status", "change/differences/0/b/outputs/0/to"))
                .containsExactly("ok", "unreadable", "ok port 2");
        assertThat(third.at("/switches/0/behaviour")).isEqualTo(first.at("/switches/0/behaviour"));
        fleet("b", "ip actions=output:3");
        assertThat(each(audit(fleet, "--store", store), "change/verdict")).containsExactly("", "different", "");
        assertThat(Run.of("query", "drifted(_, Switch, Run, _)", "--store", store, "--csv")
                        .out())
                .isEqualTo("Switch,Run\r\nb,4\r\nc,3\r\n");
    }

    @Test
    void namesStayTextInEveryReport() throws Exception {
        Path fleet = fleet("=cmd|' <script>\u0001&.flows", "ovs-ofctl: failed");
        Run.of("audit", fleet, "--csv", folder.resolve("r.csv"), "--junit", folder.resolve("r.xml"));
        assertThat(Files.readAllLines(folder.resolve("r.csv")).get(1)).startsWith("'=cmd");
        var cases = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("r.xml").toFile())
                .getElementsByTagName("error");
        assertThat(cases.item(0)
                        .getParentNode()
                        .getAttributes()
                        .getNamedItem("name")
                        .getNodeValue())
                .isEqualTo("=cmd|' <script>?&");
    }

    @Test
    void anAuditNamesWhatItsGroupsAssume(@TempDir Path fleet) throws IOException {
        Run.file(fleet, "misses.flows", "in_port=2 actions=output:1");
        Run.file(fleet, "drops.flows", "in_port=2 actions=output:1\npriority=0 actions=drop");
        assertThat(Run.of("audit", fleet).out())
                .contains("1 group", "assuming that no controller hears of table misses");
    }
}
