package flowproof.formats.openflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.testing.OpenVSwitch;
import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PortListingsTest {
    private static String listing(String... ports) {
        return "OFPST_PORT_DESC reply (OF1.3) (xid=0x2):\n"
                + Stream.of(ports)
                        .map(port -> " " + port + ": addr:02:00:00:00:00:01\n")
                        .collect(Collectors.joining());
    }

    private static Verdict compare(String a, String b) {
        return Equivalence.compare(Rulesets.parse("a", a), Rulesets.parse("b", b));
    }

    @Test
    void aBlockedPortGetsAWarning() {
        List<String> warnings = new ArrayList<>();
        RulesetBuilder builder = new RulesetBuilder(new PortNames(), warnings::add);
        Source.readText("a", listing("1(up)") + "     config:     NO_FWD\nactions=output:1", source -> {
            builder.read(source, Format.OFCTL);
            return builder;
        });
        assertThat(warnings).singleElement().asString().startsWith("a:3: port 1 is set to NO_FWD");
    }

    @Test
    void floodAndAllExpand() {
        String ports = listing("1(up)", "2(vm)") + "     config:     NO_FLOOD\n";
        assertThat(compare(ports + "actions=ALL", "actions=output:2,output:1")).isInstanceOf(Verdict.Equivalent.class);
        assertThat(compare(ports + "actions=FLOOD", "actions=output:1")).isInstanceOf(Verdict.Equivalent.class);
    }

    @Test
    void aLiveBridgeIsReadAndAFailedDumpIsAnError(@TempDir java.nio.file.Path folder) throws IOException {
        List<String> rules = List.of("group_id=1,type=all,bucket=output:2", "ip actions=write_actions(group:1)");
        try (OpenVSwitch ovs = new OpenVSwitch(folder)) {
            ovs.load(rules);
            assertThat(compare(LiveBridge.dump("ovs:br0", ovs.environment()), "ip actions=output:2"))
                    .isInstanceOf(Verdict.Equivalent.class);
            assertThatThrownBy(() -> LiveBridge.dump("ovs:missing", ovs.environment()))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContaining("failed with status");
        }
    }

    @Test
    void aListingNumbersThePortsThatRulesName() {
        String a = listing("1(up)", "2(vm)", "3(db)") + "in_port=1 actions=output:2,IN_PORT,controller";

        assertThat(compare(a, listing("2(up)", "3(vm)", "7(db)") + "in_port=up actions=output:vm,IN_PORT,controller"))
                .isInstanceOf(Verdict.Equivalent.class);
    }
}
