package example;

import static flowproof.junit.ForwardingAssertions.assertCannotReach;
import static flowproof.junit.ForwardingAssertions.assertEquivalent;
import static flowproof.junit.ForwardingAssertions.assertKeepsTo;
import static flowproof.junit.ForwardingAssertions.assertReaches;
import static flowproof.junit.ForwardingAssertions.assertStatus;
import static org.junit.jupiter.api.Assertions.assertEquals;

import example.Controller.Machine;
import flowproof.api.Answer;
import flowproof.api.Dataplane;
import flowproof.api.FirstPacketsAnswer;
import flowproof.api.Flowproof;
import flowproof.api.HostBuilder;
import flowproof.api.LintAnswer.Severity;
import flowproof.api.ReachAnswer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ControllerTest {
    private static final Flowproof FLOWPROOF = Flowproof.create();

    private static Controller machines() {
        return new Controller()
                .attach(new Machine("web-1", 1, "10.0.0.11", "web"))
                .attach(new Machine("web-2", 2, "10.0.0.12", "web"))
                .attach(new Machine("app-1", 3, "10.0.0.21", "app"))
                .attach(new Machine("db-1", 4, "10.0.0.31", "db"));
    }

    private static Controller threeTiers() {
        return machines().allow("web", "app", 8080).allow("app", "db", 5432);
    }

    /** The switch as the controller would program it. */
    private static Dataplane bridge(String name, Controller controller) {
        HostBuilder host = FLOWPROOF.host(name).bridge("br-int");
        controller.machines().forEach(machine -> host.port(machine.port(), machine.name()));
        return host.flows(controller.flows()).build();
    }

    @Test
    void eachTierReachesOnlyTheNext() {
        Dataplane bridge = bridge("three tiers", threeTiers());
        assertReaches(bridge, "web-*", "app-1", "tcp,tp_dst=8080");
        assertCannotReach(bridge, "web-*", "db-1", "");
        assertKeepsTo(bridge, Path.of("src/test/resources/tiers.dl"));
    }

    @Test
    void theOrderOfRulesDoesNotMatter() {
        Controller reversed = machines().allow("app", "db", 5432).allow("web", "app", 8080);
        assertEquivalent(bridge("three tiers", threeTiers()), bridge("reversed", reversed));
    }

    @Test
    void noFlowIsDeadOrAmbiguous() {
        assertStatus(
                Answer.Status.YES,
                FLOWPROOF
                        .lint(bridge("three tiers", threeTiers()))
                        .severity(Severity.WARNING)
                        .ask());
    }

    @Test
    void theDatabaseCanAnswer() {
        ReachAnswer answer =
                FLOWPROOF.reach(bridge("three tiers", threeTiers())).to("db-1").ask();
        ReachAnswer.Connection connection = answer.connections().get(0);
        assertEquals("10.0.0.21", connection.example().packet().text("nw_src"));
        assertEquals("app-1", connection.reply().orElseThrow().outputs().get(0).port());
    }

    @Test
    void aNewRuleOpensOnlyWhatItSays() {
        Dataplane before = bridge("before", threeTiers());
        Dataplane after = bridge("after", threeTiers().allow("app", "db", 22));
        FirstPacketsAnswer answer = FLOWPROOF.equivFirstPackets(before, after).ask();
        assertEquals(List.of(), answer.reasons());
        assertEquals(1, answer.changes().size(), answer::text);
        assertEquals(List.of("tcp,tp_dst=22"), answer.changes().get(0).services());
        assertEquals(Map.of("app-1", List.of("db-1")), answer.changes().get(0).pairs());
    }
}
