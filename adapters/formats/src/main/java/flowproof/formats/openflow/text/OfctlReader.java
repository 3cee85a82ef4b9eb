package flowproof.formats.openflow.text;

import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.openflow.syntax.RuleParser;
import flowproof.engine.openflow.syntax.RulesetAssembler;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.openflow.text.DumpLine.Kind;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what ovs-ofctl prints and takes: flows, groups, meters and port listings of one switch, mixed in any order. */
public final class OfctlReader {
    private static final Pattern HEADER = Pattern.compile(
            "((?:NXST|OFPST|OFPT)_[A-Z_]+)(?: reply)?(?: \\(OF1\\.(\\d)\\))? \\(xid=0[xX]\\p{XDigit}+\\):(.*)");
    private static final Pattern HEADER_DETAIL =
            Pattern.compile("(flags=\\[more]|dpid:\\p{XDigit}+|frags=normal[ \\w=]*)?");
    private static final Pattern PORT = Pattern.compile("(\\d+|LOCAL)\\((.*)\\): addr:\\S+");
    /** As bridge/dump-flows prints a flow that OpenFlow cannot see, since its priority is beyond 16 bits. */
    private static final Pattern HIDDEN = Pattern.compile("duration=\\d+s, .*, priority=(18\\d{4}|15790320),");

    private static final String FAIL_OPEN = "15790320";
    private static final Pattern PORT_BLOCK = Pattern.compile("\\bNO_(FWD|RECV|RECV_STP|PACKET_IN)\\b");
    private static final Pattern COMMAND = Pattern.compile(
            "((?:flow |group )?(add|modify|delete|add_or_mod|insert_bucket|remove_bucket)(?:_strict)?)[ ,].*");

    private final RulesetAssembler ruleset;
    private final String file;
    private final RuleParser rules;
    private int hidden;
    private long listed;
    private String lastHeader = "";
    private int continuedAt;

    public OfctlReader(RulesetAssembler ruleset, String file) {
        this.ruleset = ruleset;
        this.file = file;
        rules = new RuleParser(ruleset);
    }

    public void read(List<DumpLine> lines) {
        // Rules may name the ports of a listing that stands below them.
        for (DumpLine line : lines) {
            if (line.kind() == Kind.PORT) {
                attempt(line, () -> readListing(line.text(), line.number()));
            }
        }
        String margin = null;
        for (int at = 0; at < lines.size(); at++) {
            DumpLine line = lines.get(at);
            if (line.kind() != Kind.FAULT && line.kind() != Kind.HEADER && line.kind() != Kind.PORT) {
                margin = margin == null ? line.margin() : margin;
                if (!margin.equals(line.margin())) {
                    ruleset.faults()
                            .add(
                                    line.fault(
                                            file,
                                            1,
                                            "this line is quoted or marked otherwise than the first rule, so they may be of two rulesets"));
                    continue;
                }
            }
            read(lines, at);
        }
        List<DumpLine> ofOnos =
                lines.stream().filter(line -> line.kind() == Kind.ONOS).toList();
        if (!ofOnos.isEmpty()) {
            new OnosText(ruleset, file).read(ofOnos);
        }
        if (hidden > 0) {
            ruleset.warn(file + ": left out " + hidden + " hidden flow" + (hidden == 1 ? "" : "s")
                    + " of in-band control, which send a controller's own traffic to NORMAL");
        }
        if (continuedAt > 0) {
            ruleset.faults()
                    .add(file, continuedAt, "this reply says that more follow, and none does: the dump is cut off");
        }
    }

    private void read(List<DumpLine> lines, int at) {
        DumpLine line = lines.get(at);
        switch (line.kind()) {
            case FLOW, GROUP -> attempt(line, () -> rule(line));
            case HEADER -> attempt(line, () -> header(line.text(), line.column(), line.number()));
            case METER -> attempt(line, () -> meter(lines, at));
            case FAULT -> ruleset.faults().add(line.fault(file, line.column(), line.text()));
            default -> {}
        }
    }

    private void attempt(DumpLine line, Runnable reading) {
        try {
            reading.run();
        } catch (Misread fault) {
            ruleset.faults().add(line.fault(file, fault.column(), fault.reason()));
        }
    }

    private void meter(List<DumpLine> lines, int at) {
        if (isBand(lines.get(at)) && at > 0 && lines.get(at - 1).kind() == Kind.METER) {
            return;
        }
        StringBuilder text = new StringBuilder(lines.get(at).text());
        for (int next = at + 1; next < lines.size() && isBand(lines.get(next)); next++) {
            text.append(' ').append(lines.get(next).text());
        }
        ruleset.addMeter(text.toString());
    }

    private static boolean isBand(DumpLine line) {
        return line.kind() == Kind.METER && !line.text().startsWith("meter=");
    }

    /** Whether this is one of Open vSwitch's own flows, which only bridge/dump-flows shows. */
    private boolean isInternal(String line, int column) {
        if (line.startsWith("table_id=254, duration=")) {
            ruleset.sawFlowTable();
            return true;
        }
        Matcher own = line.startsWith("duration=") ? HIDDEN.matcher(line) : null;
        if (own == null || !own.lookingAt()) {
            return false;
        }
        if (own.group(1).equals(FAIL_OPEN)) {
            throw new Misread(
                    column,
                    "the bridge has lost its controller, and this hidden flow sends every packet to NORMAL;"
                            + " remove the line to read the flows below it");
        }
        hidden++;
        return true;
    }

    private void rule(DumpLine rule) {
        String line = rule.text();
        int column = rule.column();
        if (isInternal(line, column)) {
            return;
        }
        // A dump spells no actions as "drop", where a person may write nothing.
        boolean lacksActions =
                line.endsWith("=") && (line.contains("duration=") || (!rule.isTerminated() && !lastHeader.isEmpty()));
        if (lacksActions || (!rule.isTerminated() && line.endsWith(","))) {
            throw new Misread(column + line.length() - 1, "the line is cut off");
        }
        int start = afterCommand(line, column);
        rules.read(line.substring(start), file, rule.number(), column + start);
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
            case "NXST_GROUP_DESC",
                    "OFPST_GROUP_DESC",
                    "OFPST_METER_CONFIG",
                    "OFPT_FEATURES_REPLY",
                    "OFPST_PORT_DESC" -> {}
            case "OFPT_GET_CONFIG_REPLY" -> {
                if (!rest.startsWith("frags=normal")) {
                    throw new Misread(column, "only the normal handling of fragments has a model");
                }
            }
            default ->
                throw new Misread(
                        column,
                        header.group(1) + " is no dump of flows, groups, meters or ports, so the capture failed");
        }
        if (!HEADER_DETAIL.matcher(rest).matches()) {
            throw new Misread(
                    column + line.lastIndexOf(rest), "a rule or an error stands on the line of a reply header");
        }
    }

    private void readListing(String line, int number) {
        Matcher port = PORT.matcher(line);
        if (port.matches()) {
            listed = port.group(1).equals("LOCAL") ? Ports.LOCAL : Literals.longOf(port.group(1), 32);
            ruleset.listPort(port.group(2), listed);
        } else if (line.startsWith("config:")) {
            readPortSettings(line, number);
        } else if (line.contains("): addr:")) {
            throw new Misread("this is no whole line of a port listing");
        }
    }

    private void readPortSettings(String line, int number) {
        if (line.contains("NO_FLOOD")) {
            ruleset.excludeFromFlood(listed);
        }
        PORT_BLOCK
                .matcher(line)
                .results()
                .forEach(setting -> ruleset.warn(file + ":" + number + ": port " + Ports.name(listed) + " is set to "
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
}
