package flowproof.junit;

import static flowproof.junit.ForwardingAssertions.assertCannotReach;
import static flowproof.junit.ForwardingAssertions.assertEquivalent;
import static flowproof.junit.ForwardingAssertions.assertKeepsTo;
import static flowproof.junit.ForwardingAssertions.assertReaches;
import static flowproof.junit.ForwardingAssertions.assertSameFirstPackets;
import static flowproof.junit.ForwardingAssertions.assertStatus;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.api.Answer;
import flowproof.api.Dataplane;
import flowproof.api.Flowproof;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.AssertionFailedError;

class ForwardingAssertionsTest {
    private static final Flowproof FLOWPROOF = Flowproof.create();
    private static final String FIREWALL = """
            priority=20,in_port=web-1,tcp,tp_dst=5432 actions=output:db
            priority=10,tcp actions=drop
            """;

    private static Dataplane bridge(Flowproof flowproof, String flows) {
        return flowproof
                .host("hv")
                .bridge("br0")
                .port(1, "web-1")
                .port(2, "web-2")
                .port(3, "db")
                .flows(flows)
                .build();
    }

    private static Dataplane bridge(String flows) {
        return bridge(FLOWPROOF, flows);
    }

    @Test
    void aDifferenceFailsWithItsPacketAndItsFlow() {
        assertEquivalent(bridge(FIREWALL), bridge("in_port=1,tcp,tp_dst=5432 actions=output:3"));
        assertSameFirstPackets(bridge(FIREWALL), bridge("in_port=1,tcp,tp_dst=5432 actions=ct(commit),output:3"));
        Dataplane changed = bridge(FIREWALL.replace("5432", "5433"));
        assertThatThrownBy(() -> assertEquivalent(bridge(FIREWALL), changed))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContainingAll("should be equivalent", "different", "tp_dst=5433", "br0:1");
        assertThatThrownBy(() -> assertSameFirstPackets(bridge(FIREWALL), changed))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContainingAll("newly delivered", "5433");
    }

    @Test
    void everyPairOfAGlobMustReach() {
        assertReaches(bridge(FIREWALL), "web-1", "db", "tcp,tp_dst=5432");
        assertThatThrownBy(() -> assertReaches(bridge(FIREWALL), "web-*", "db", "tcp,tp_dst=5432"))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContainingAll("1 of 2 pairs: web-2 to db", "unreachable", "br0:2");
    }

    @Test
    void onePairThatReachesIsEnoughToFail() {
        assertCannotReach(bridge(FIREWALL), "web-*", "db", "udp");
        assertThatThrownBy(() -> assertCannotReach(bridge(FIREWALL), "web-*", "db", "tcp"))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContainingAll("web-1 to db", "tp_dst=5432", "br0:1");
    }

    @Test
    void anUndecidedAnswerFailsEitherWay() {
        Dataplane hurried = bridge(FLOWPROOF.withBudget(Budget.standard().withCancellation(() -> true)), FIREWALL);
        assertThatThrownBy(() -> assertCannotReach(hurried, "web-2", "db", ""))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContaining("undecided");
        assertThatThrownBy(() -> assertCannotReach(hurried, "web-*", "db", "udp"))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContaining("undecided");
        assertThatThrownBy(() -> assertReaches(hurried, "web-1", "db", ""))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContaining("undecided");
    }

    @Test
    void aMisspeltPortIsAnErrorAndNoPass() {
        assertThatThrownBy(() -> assertCannotReach(bridge(FIREWALL), "wbe-*", "db", ""))
                .isInstanceOf(BadInput.class);
    }

    @Test
    void aQuestionHasTheSettingsOfItsDataplane() {
        Flowproof spec = FLOWPROOF.withDialect(Dialect.SPEC);
        assertThatThrownBy(() -> assertEquivalent(bridge(spec, FIREWALL), bridge(spec, "")))
                .hasMessageContaining("dialect spec");
    }

    @Test
    void aPolicyFailsWithItsViolations(@TempDir Path folder) throws IOException {
        Path policy = Files.writeString(
                folder.resolve("policy.dl"), "forbid(\"db is private\", \"web-.*\", \"db\", \"ip\").");
        assertKeepsTo(bridge("arp actions=NORMAL"), policy);
        assertThatThrownBy(() -> assertKeepsTo(bridge(FIREWALL), policy))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessageContainingAll("violated: db is private", "web-1 to db");
    }

    @Test
    void anyAnswerCanBeAsserted() {
        Answer untidy = FLOWPROOF
                .lint(bridge(FIREWALL + "priority=5,tcp,tp_dst=22 actions=output:db"))
                .ask();
        assertStatus(Answer.Status.NO, untidy);
        assertThatThrownBy(() -> assertStatus(Answer.Status.YES, untidy)).hasMessageContaining("shadowed");
    }

    @Test
    void trafficThatOpensNoConnectionIsNotProvedBlockedByThatAlone() {
        String tracked = "ip actions=ct(table=1)\ntable=1,ip actions=output:db\n";
        for (String traffic : List.of("icmp,icmp_type=0", "ip,nw_frag=yes", "tcp,tcp_flags=+syn+ack")) {
            assertThatThrownBy(() -> assertCannotReach(bridge(tracked), "web-1", "db", traffic))
                    .hasMessageContainingAll("undecided", "--any-state");
            assertThatThrownBy(() -> assertCannotReach(bridge(tracked), "web-*", "db", traffic))
                    .hasMessageContaining("undecided");
            assertCannotReach(bridge(tracked + "priority=40000," + traffic + " actions=drop"), "web-*", "db", traffic);
        }
    }

    @Test
    void luckInATieIsNoWayThrough() {
        Dataplane tied = bridge("priority=5,ip actions=drop\npriority=5,tcp actions=output:db");
        assertThatThrownBy(() -> assertReaches(tied, "web-1", "db", "tcp")).hasMessageContaining("hangs on a tie");
        assertThatThrownBy(() -> assertReaches(tied, "web-*", "db", "tcp")).hasMessageContaining("hangs on a tie");
        assertThatThrownBy(() -> assertCannotReach(tied, "web-1", "db", "tcp"))
                .isInstanceOf(AssertionFailedError.class);
        assertReaches(
                bridge("priority=5,ip actions=mod_nw_tos:4,output:db\npriority=5,tcp actions=output:db"),
                "web-*",
                "db",
                "tcp");
        assertReaches(
                bridge("group_id=1,type=select,bucket=output:web-2,bucket=output:db\ntcp actions=group:1"),
                "web-1",
                "db",
                "tcp");
    }
}
