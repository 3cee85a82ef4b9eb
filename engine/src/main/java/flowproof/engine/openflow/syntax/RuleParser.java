package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.Misread;

/** Reads a flow or a group, whichever a line holds. */
public final class RuleParser {
    private final RulesetAssembler ruleset;
    private final FlowParser flows;
    private final GroupParser groups;

    public RuleParser(RulesetAssembler ruleset) {
        this.ruleset = ruleset;
        ActionParser actions = new ActionParser(ruleset.names());
        flows = new FlowParser(ruleset.names(), actions);
        groups = new GroupParser(ruleset.names(), actions);
    }

    /** Whether a word names what a switch counts or keeps for a flow, such as {@code n_packets}. */
    public static boolean isCounter(String word) {
        return FlowParser.COUNTERS.contains(word);
    }

    /** A line up to its first {@code #} outside quotes. */
    public static String withoutComment(String line) {
        boolean quoted = false;
        for (int at = line.indexOf('#') < 0 ? line.length() : 0; at < line.length(); at++) {
            quoted ^= line.charAt(at) == '"';
            if (line.charAt(at) == '#' && !quoted) {
                return line.substring(0, at);
            }
        }
        return line;
    }

    /** Whether a text has the syntax of a whole flow or group. */
    public static boolean isRule(String text) {
        RuleParser parser = new RuleParser(new RulesetAssembler(new PortNames(), warning -> {}));
        try {
            if (text.contains("group_id=")) {
                parser.groups.parse(FlowToken.split(text, 1), new Origin("", 0, ""));
            } else {
                parser.flows.parse(text, 1, "", 0);
            }
            return true;
        } catch (Misread fault) {
            return false;
        }
    }

    /** Adds the rule to the ruleset, or throws {@link Misread}. The text starts at a column of its line. */
    public void read(String text, String file, int line, int column) {
        if (text.startsWith("group_id=") || text.startsWith("type=")) {
            ruleset.add(groups.parse(FlowToken.split(text, column), new Origin(file, line, text)));
        } else {
            ruleset.add(flows.parse(text, column, file, line));
        }
    }
}
