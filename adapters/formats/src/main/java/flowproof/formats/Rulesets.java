package flowproof.formats;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.text.BadInput;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.util.Optional;

/** Reads OpenFlow rulesets for a Java program. A fault in the input is a {@link BadInput}. */
public final class Rulesets {
    private Rulesets() {}

    /** Reads a file of any OpenFlow format, packed or not. Its ports must be numbers, or be listed in it. */
    public static Ruleset read(java.nio.file.Path file) {
        return Source.read(file.toString(), Rulesets::read);
    }

    /** Reads text in any OpenFlow format. The name stands for it in messages. */
    public static Ruleset parse(String name, String text) {
        return Source.readText(name, text, Rulesets::read);
    }

    /** Reads a packet in flow syntax, such as {@code in_port=1,tcp,tp_dst=80}. */
    public static Packet packet(String text) {
        return FlowSyntax.packet(text);
    }

    /** Reads a match in flow syntax. */
    public static Match match(String text) {
        return FlowSyntax.match(text);
    }

    private static Ruleset read(Source source) throws IOException {
        RulesetBuilder builder = new RulesetBuilder(
                new PortNames(), warning -> System.getLogger("flowproof").log(System.Logger.Level.WARNING, warning));
        builder.read(source, Format.of(source));
        Ruleset ruleset = builder.build(source.name(), Optional.empty());
        if (builder.hasUnlistedPorts()) {
            throw new BadInput(source.name(), "gives ports by name; put the output of ovs-ofctl show above the flows");
        }
        return ruleset;
    }
}
