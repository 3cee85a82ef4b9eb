package flowproof.formats.openflow;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.formats.Rulesets;
import flowproof.formats.source.Source;
import java.util.ArrayList;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Ports and tables that a dump gives by name. */
class NamedPortsAndTablesTest {
    private static Ruleset read(String text) {
        return ReaderAssertions.read(text, "", new ArrayList<>());
    }

    @Test
    void aQuestionMayGiveTheWholeNameAndNoUnknownOne() {
        RulesetBuilder builder = new RulesetBuilder(new PortNames(), warning -> {});
        Ruleset ruleset = Source.readText("in", "in_port=\"uplink-to-the-c\" actions=output:eth1", source -> {
            builder.read(source, Format.of(source));
            return builder.build("in", Optional.empty());
        });
        assertThat(builder.match("in_port=uplink-to-the-core", "match"))
                .isEqualTo(ruleset.flows().get(0).match());
        assertThatThrownBy(() -> builder.packet("in_port=eth2", "packet"))
                .hasMessageContaining("no rule names a port eth2");
        assertThatThrownBy(() -> Rulesets.match("in_port=eth2")).hasMessageContaining("eth2");
    }

    @Test
    void namesThatStartAlikeAreNeverOnePort() {
        String two = "in_port=uplink-to-the-core actions=1\nin_port=uplink-to-the-cloud actions=2\n";
        assertThat(read(two).flows()).hasSize(2);
        assertRefused(two + "in_port=uplink-to-the-c actions=3", "several ports");
        String port = " %d(uplink-to-the-c): addr:02:00:00:00:00:01\n";
        assertRefused(port.formatted(1) + two, "several ports");
        assertRefused(port.formatted(1) + port.formatted(2) + "actions=output:uplink-to-the-core", "several ports");
    }

    @Test
    void aListingMayFollowTheFlows() {
        ReaderAssertions.assertRules("actions=output:up\n 7(up): addr:02:00:00:00:00:01\n", "actions=output:7");
    }

    @Test
    void onlyALookAtANamedPortsNumberIsRefused() {
        String flows = "in_port=up actions=%s,goto_table:1\ntable=1,reg1=2 actions=output:reg1\n";
        assertThat(read(flows.formatted("load:2->reg1")).flows()).hasSize(2);
        assertThatThrownBy(() -> read(flows.formatted("move:in_port->reg1[0..15]")))
                .hasMessageContaining("--no-names");
    }

    @Test
    void packetsStartInTheTableThatNoOtherLooksUp() {
        String last = "table=Last, reg1=2 actions=output:1\n";
        Ruleset ruleset = read(last + "table=First, ip actions=ct(table=Last)\n");
        assertThat(ruleset.entryTable()).isEqualTo(ruleset.flows().get(1).table());
        assertRefused(last + "table=First, ip actions=drop\n", "--entry-table");
        assertRefused(last, "a part of a pipeline");
        assertRefused("table=Rule, ip actions=goto_table:Metric\n", "table Metric is looked up");
        assertRefused("table=Rule, ip actions=load:1->reg0\n", "writes registers");
    }
}
