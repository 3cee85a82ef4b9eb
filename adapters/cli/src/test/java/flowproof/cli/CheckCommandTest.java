package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

class CheckCommandTest {
    private static final Path EXAMPLE = Run.ROOT.resolve("examples/host");
    private static final Path HOST = EXAMPLE.resolve("compute-1");

    @TempDir
    Path folder;

    private Run check(Object host, String policy, Object... more) throws IOException {
        Stream<Object> arguments = Stream.of("check", host, "--rules", Run.file(folder, "policy.dl", policy));
        return Run.of(Stream.concat(arguments, Stream.of(more)).toArray());
    }

    @Test
    void aForbiddenPairComesWithItsPacketAndTheFlowThatLetsItThrough() {
        Run run = Run.of("check", HOST, "--rules", EXAMPLE.resolve("policy.dl"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out())
                .containsSubsequence(
                        "violated: 1 of 5 policies",
                        "only apps reach the database",
                        "1 of 6 pairs",
                        "br-int.flows:15 ",
                        "eth0 to db-1: in_port=1,tcp,dl_vlan=100",
                        "nw_src=10.0.0.21",
                        "holds: the lab is cut off");
    }

    @Test
    void aRequirementNeedsEveryPair() throws IOException {
        Run run = check(HOST, "require(\"all\", \"app-1|web-.*\", \"db-1\", \"tcp,tp_dst=5432\").", "--json");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out().replaceAll("\\s", ""))
                .contains("\"from\":\"web-1\"", "\"from\":\"web-2\"", "\"line\":16", "\"pairs\":3,\"failing\":2")
                .doesNotContain("\"from\":\"app-1\"");
    }

    @Test
    void aRuleDerivesViolationsFromTheAnswers() throws IOException {
        Run.file(folder, "tenant.facts", "web-1\tshop\r\nweb-2\tblog \r\napp-1\tshop\r\n");
        Run run = check(HOST, """
                .decl tenant(port: symbol, name: symbol)
                .input tenant
                violation(cat(t, " reaches ", u), a, b, "tcp") :- reaches(a, b, "tcp"), tenant(a, t), tenant(b, u), t != u.
                """, "--max-violations", 1);
        assertThat(run.out())
                .contains(
                        "violated: 2 of 2 policies",
                        "blog reaches shop",
                        "2 violations",
                        "and 1 more",
                        "web-2 to app-1: in_port=3");
    }

    @Test
    void whatHasNoAnswerNeverHolds() throws IOException {
        Path flows = Run.file(folder, "flows", "in_port=1,udp actions=group:7\nin_port=2 actions=output:1\n");
        for (String policy : List.of(
                "forbid(\"p\", \"1\", \"2\", \"ip\").",
                "require(\"p\", \"1\", \"2\", \"ip\").",
                "violation(\"p\", a, b, \"ip\") :- reaches(a, b, \"ip\"), a = \"1\".")) {
            Run run = check(flows, policy);
            assertThat(run.status()).as(policy).isEqualTo(3);
            assertThat(run.out()).contains("group 7");
        }
        assertThat(check(flows, "forbid(\"p\", \"1\", \"2\", \"tcp\").").status())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "forbid('p', 'eht0', 'db-1', 'ip'). | policy.dl:1:13: 'eht0' names no port",
                "forbid('p', 'web-*', 'db-1', 'ip'). | write .* for *",
                "forbid('p', 'web-(', 'db-1', 'ip'). | is no regular expression",
                "forbid('p', 'int-to-ex', 'db-1', 'ip'). | it is a patch port",
                "forbid('p', 'eth0', 'db-1', 'tp_dst=22'). | policy.dl:1:29: in 'tp_dst=22'",
                "forbid('p', 'eth0', 'db-1', 'reg0=1'). | reg0 is no header",
                "forbid('p', 'db-1', 'db-1', 'ip'). | states no policy",
                "// nothing | states no policy",
                "blocked('eth0', 'db-1', 'ip'). | cannot be added to",
                "violation('p', a, a, '') :- port(a, _, _, _), !reaches(a, 'db-1', ''). | write blocked for !reaches",
                "violation('p', a, b, m) :- reaches(a, b, m). | derive ask",
                "forbid('p', b, a, 'udp') :- reaches(a, b, 'tcp'). | cannot depend on reaches"
            })
    void aPolicyThatCouldPassByMistakeIsRefused(String policy, String message) throws IOException {
        Run run = check(HOST, policy.replace('\'', '"'));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message.replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "port,role;\"app-1\",\"app\";\"db-1\",\"db\" | 1 | eth0 to db-1",
                "role,port;app,app-1;db,db-1 | 2 | another order",
                "port,role | 2 | has no facts"
            })
    void aSpreadsheetIsNotMisreadIntoNoPolicy(String rows, int status, String message) throws IOException {
        Run.file(folder, "roles.csv", rows.replace(';', '\n'));
        Run run = check(HOST, Files.readString(EXAMPLE.resolve("policy.dl")));
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.out() + run.err()).contains(message);
    }

    @Test
    void aRuleThatDerivesNothingGetsAWarning() throws IOException {
        Run run = check(HOST, """
                forbid("ssh", "br-ex:.*", "br-int:[2-5]", "tcp,tp_dst=22").
                forbid("tunnels", p, "db-1", "") :- port(p, _, _, "tunnel").
                """);
        assertThat(run.out()).contains("holds: 1 policy", "8 pairs");
        assertThat(run.err()).contains("policy.dl:2: \"tunnels\" speaks of no two ports");
    }

    @Test
    void namesStayTextInThePageAndInJunit() throws Exception {
        Path page = folder.resolve("page.html");
        Path junit = folder.resolve("junit.xml");
        check(HOST, """
                forbid("<script>x</script>", "eth0", "web-1", "tcp").
                forbid("ssh", "eth0", "web-1", "tcp,tp_dst=22").
                """, "--html", page, "--junit", junit);
        assertThat(Files.readString(page))
                .contains("&lt;script&gt;x", "tp_dst=443")
                .doesNotContain("<script>x");
        Document xml =
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(junit.toFile());
        assertThat(xml.getElementsByTagName("testcase").getLength()).isEqualTo(2);
        assertThat(xml.getDocumentElement().getAttribute("failures")).isEqualTo("1");
        assertThat(xml.getElementsByTagName("failure").item(0).getTextContent()).contains("<script>x", "eth0 to web-1");
    }
}
