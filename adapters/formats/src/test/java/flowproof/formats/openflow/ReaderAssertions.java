package flowproof.formats.openflow;

import static flowproof.engine.testing.SameRules.assertSameRules;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import flowproof.formats.source.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;

/** What the tests of the readers share. */
public final class ReaderAssertions {
    /** What {@code ryu/make.py} builds. */
    public static final String RYU_SAMPLE = """
            priority=9,in_port=1,dl_vlan=5,ip,nw_dst=10.0.0.0/8 actions=meter:3,pop_vlan,\
            mod_dl_dst:0a:00:00:00:00:01,write_metadata:0x8000000000000000/0x8000000000000000,goto_table:1
            priority=8,in_port=LOCAL actions=controller:128
            table=1,priority=7,metadata=0x8000000000000000/0x8000000000000000 actions=clear_actions,write_actions(group:4)
            group_id=4,type=ff,bucket=weight:0,watch_port:2,output:2
            """;

    private ReaderAssertions() {}

    public static byte[] resource(String name) throws IOException {
        try (InputStream in = requireNonNull(ReaderAssertions.class.getResourceAsStream(name))) {
            return in.readAllBytes();
        }
    }

    public static Ruleset read(byte[] bytes) {
        return read(new ByteArrayInputStream(bytes));
    }

    public static Ruleset read(InputStream in) {
        return Source.read("in", in, source -> {
            RulesetBuilder builder = new RulesetBuilder(new PortNames(), warning -> {});
            builder.read(source, Format.of(source));
            return builder.build("in", Optional.empty());
        });
    }

    /** The bridge may be empty. */
    public static Ruleset read(String text, String bridge, List<String> warnings) {
        return Source.readText("in", text, source -> {
            RulesetBuilder builder = new RulesetBuilder(
                    new PortNames(), Optional.of(bridge).filter(name -> !name.isEmpty()), warnings::add);
            builder.read(source, Format.of(source));
            return builder.build("in", Optional.empty());
        });
    }

    public static void assertRules(Ruleset actual, String expected) {
        assertSameRules(actual, Rulesets.parse("expected", expected));
    }

    public static void assertRules(String text, String expected) {
        assertRules(Rulesets.parse("in", text), expected);
    }

    public static void assertRefused(String text, String message) {
        assertThatThrownBy(() -> Rulesets.parse("in", text))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    public static void assertRefused(byte[] bytes, String message) {
        assertThatThrownBy(() -> read(bytes)).isInstanceOf(BadInput.class).hasMessageContaining(message);
    }
}
