package flowproof.formats.openflow;

import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Ruleset;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what ovs-ofctl prints and takes: flows, groups and port listings, mixed in any order. */
final class OfctlReader {
    private static final Pattern HEADER = Pattern.compile(
            "((?:NXST|OFPST|OFPT)_[A-Z_]+)(?: reply)?(?: \\(OF1\\.(\\d)\\))? \\(xid=0[xX]\\p{XDigit}+\\):(.*)");
    private static final Pattern HEADER_DETAIL =
            Pattern.compile("(flags=\\[more]|dpid:\\p{XDigit}+|frags=normal[ \\w=]*)?");
    private static final Pattern PORT = Pattern.compile("(\\d+|LOCAL)\\((.*)\\): addr:\\S+");
    private static final Pattern LISTING_DETAIL =
            Pattern.compile("(n_tables|capabilities|actions|config|state|current|advertised|supported|peer|speed):.*");
    private static final Pattern PORT_BLOCK = Pattern.compile("\\bNO_(FWD|RECV|RECV_STP|PACKET_IN)\\b");
    private static final Pattern COMMAND = Pattern.compile(
            "((?:flow |group )?(add|modify|delete|add_or_mod|insert_bucket|remove_bucket)(?:_strict)?)[ ,].*");

    private final RulesetBuilder ruleset;
    private final Source source;
    private final FlowParser flows;
    private final GroupParser groups;
    private boolean inListing;
    private long listed;
    private String lastHeader = "";
    private int continuedAt;

    OfctlReader(RulesetBuilder ruleset, Source source) {
        this.ruleset = ruleset;
        this.source = source;
        ActionParser actions = new ActionParser(ruleset.names());
        flows = new FlowParser(ruleset.names(), actions);
        groups = new GroupParser(ruleset.names(), actions);
    }

    void read() throws IOException {
        for (Lines lines = new Lines(source); lines.next(); ) {
            String whole = withoutComment(lines.text());
            String line = whole.strip();
            try {
                if (!line.isEmpty()) {
                    read(line, whole.indexOf(line) + 1, lines);
                }
            } catch (Misread fault) {
                if (!Lines.isPrompt(lines.text().strip())) {
                    ruleset.faults().add(lines.fault(fault.column(), fault.reason()));
                }
            }
        }
        if (continuedAt > 0) {
            ruleset.faults()
                    .add(
                            source.name(),
                            continuedAt,
                            "this reply says that more follow, and none does: the dump is cut off");
        }
    }

    private void read(String line, int column, Lines lines) {
        if (line.startsWith("NXST_") || line.startsWith("OFP")) {
            header(line, column, lines.number());
            return;
        }
        if (!line.contains("actions=") && readListing(line, lines.number())) {
            return;
        }
        if (line.startsWith("ovs-ofctl:") || line.startsWith("ovs-vsctl:") || line.contains(": command not found")) {
            throw new Misread(column, "this is an error message, so the capture failed");
        }
        // A dump spells no actions as "drop", where a person may write nothing.
        boolean lacksActions =
                line.endsWith("=") && (line.contains("duration=") || (!lines.isTerminated() && !lastHeader.isEmpty()));
        if (lacksActions || (!lines.isTerminated() && line.endsWith(","))) {
            throw new Misread(column + line.length() - 1, "the line is cut off");
        }
        int start = afterCommand(line, column);
        String text = line.substring(start);
        if (text.startsWith("group_id=") || text.startsWith("type=")) {
            ruleset.add(
                    groups.parse(Token.split(text, column + start), new Origin(source.name(), lines.number(), text)));
        } else {
            ruleset.add(flows.parse(text, column + start, source.name(), lines.number()));
        }
    }

    private void header(String line, int column, int number) {
        Matcher header = HEADER.matcher(line);
        if (!header.matches()) {
            throw new Misread(column, "this is no whole reply header; the capture may have failed or be cut off");
        }
        String rest = header.group(3).strip();
        boolean isMore = rest.equals("flags=[more]");
        if (continuedAt > 0 && !header.group(1).equals(lastHeader)) {
            throw new Misread(column, "the reply above says that more follow, and none does: that dump is cut off");
        }
        lastHeader = header.group(1);
        continuedAt = isMore ? number : 0;
        inListing = false;
        switch (header.group(1)) {
            case "NXST_FLOW", "OFPST_FLOW" -> {
                ruleset.sawFlowTable();
                if (header.group(2) == null) {
                    ruleset.add(Ruleset.Gap.VLAN_PUSH);
                }
                if (header.group(2) == null || header.group(2).compareTo("3") < 0) {
                    ruleset.add(Ruleset.Gap.METERS);
                }
            }
            case "NXST_GROUP_DESC", "OFPST_GROUP_DESC" -> {}
            case "OFPT_FEATURES_REPLY", "OFPST_PORT_DESC" -> inListing = true;
            case "OFPT_GET_CONFIG_REPLY" -> {
                if (!rest.startsWith("frags=normal")) {
                    throw new Misread(column, "only the normal handling of fragments has a model");
                }
            }
            default ->
                throw new Misread(
                        column, header.group(1) + " is no dump of flows, groups or ports, so the capture failed");
        }
        if (!HEADER_DETAIL.matcher(rest).matches()) {
            throw new Misread(
                    column + line.lastIndexOf(rest), "a rule or an error stands on the line of a reply header");
        }
    }

    private boolean readListing(String line, int number) {
        Matcher port = PORT.matcher(line);
        if (port.matches()) {
            inListing = true;
            listed = port.group(1).equals("LOCAL") ? Ports.LOCAL : Literals.longOf(port.group(1), 32);
            ruleset.names().listPort(port.group(2), listed);
            ruleset.listing().names().put(listed, port.group(2));
            return true;
        }
        if (inListing && line.startsWith("config:")) {
            readPortSettings(line, number);
        }
        return inListing && LISTING_DETAIL.matcher(line).matches();
    }

    private void readPortSettings(String line, int number) {
        if (line.contains("NO_FLOOD")) {
            ruleset.listing().unflooded().add(listed);
        }
        PORT_BLOCK
                .matcher(line)
                .results()
                .forEach(setting ->
                        ruleset.warn(source.name() + ":" + number + ": port " + Ports.name(listed) + " is set to "
                                + setting.group() + ", which has no model; its rules are read as if it were not"));
    }

    /** A file for add-flows may start a line with a command. Only {@code add} describes a ruleset by itself. */
    private static int afterCommand(String line, int column) {
        Matcher command = "afgmdir".indexOf(line.charAt(0)) >= 0 ? COMMAND.matcher(line) : null;
        if (command == null || !command.matches()) {
            return 0;
        }
        if (!command.group(2).equals("add")) {
            throw new Misread(
                    column,
                    "'" + command.group(1)
                            + "' changes a ruleset and does not state one; load the file into a switch and dump it");
        }
        return line.length() - line.substring(command.end(1) + 1).stripLeading().length();
    }

    private static String withoutComment(String line) {
        boolean quoted = false;
        for (int at = line.indexOf('#') < 0 ? line.length() : 0; at < line.length(); at++) {
            quoted ^= line.charAt(at) == '"';
            if (line.charAt(at) == '#' && !quoted) {
                return line.substring(0, at);
            }
        }
        return line;
    }
}
