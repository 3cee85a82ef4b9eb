package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Misread;
import java.util.Optional;

/**
 * Makes models of text in the syntax of ovs-ofctl. A fault in the text is a {@link BadInput}. Dumps, with their reply
 * headers and port listings, are for the readers of files.
 */
public final class FlowSyntax {
    private FlowSyntax() {}

    /**
     * Reads a flow or a group from each line that is not blank. A {@code #} starts a comment, and ports must be numbers.
     *
     * @param name stands for the text in messages
     */
    public static Ruleset ruleset(String name, String text) {
        RulesetAssembler assembler = new RulesetAssembler(new PortNames(), warning -> {});
        RuleParser parser = new RuleParser(assembler);
        int number = 0;
        for (String line : text.lines().toList()) {
            number++;
            String rule = RuleParser.withoutComment(line).strip();
            try {
                if (!rule.isEmpty()) {
                    parser.read(rule, name, number, line.indexOf(rule) + 1);
                }
            } catch (Misread fault) {
                assembler.faults().add(new Diagnostic(name, number, fault.column(), fault.reason(), line));
            }
        }
        Ruleset ruleset = assembler.build(name, Optional.empty());
        if (assembler.names().usesUnlisted()) {
            throw new BadInput(name, "gives ports by name, where numbers are needed");
        }
        return ruleset;
    }

    /** Reads a match, such as {@code tcp,nw_dst=10.0.0.0/8}. */
    public static Match match(String text) {
        return new MatchParser().match(text, "match");
    }

    /** Reads a packet, such as {@code in_port=1,tcp,tp_dst=80}. Fields that it does not name are zero. */
    public static Packet packet(String text) {
        return new MatchParser().packet(text, "packet");
    }
}
