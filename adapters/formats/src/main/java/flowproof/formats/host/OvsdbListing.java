package flowproof.formats.host;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What Open vSwitch's database says of a host. {@code ovs-vsctl show} tells which bridge has which ports. The output of
 * {@code ovs-vsctl list} and of {@code ovs-appctl dpif/show} adds columns that it leaves out.
 */
final class OvsdbListing {
    private static final Pattern START =
            Pattern.compile("(?m)^\\h*(Bridge\\h+\\S+\\s+(Port|Controller|fail_mode:|datapath_type:)\\h"
                    + "|(_uuid|name)\\h{4,}: |\\S+@\\S+: hit:\\d+ )");
    private static final Pattern HEADING = Pattern.compile("(Bridge|Port|Interface|Controller|Manager)\\s+(\\S.*)");
    private static final Pattern COLUMN = Pattern.compile("([a-z_][a-z_0-9]*)(\\s*):\\s*(.*)");
    private static final Pattern UUID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}+){4}");
    private static final Pattern IN_DATAPATH = Pattern.compile("(\\S+) (\\d+)/(\\d+|none):.*");

    private final Map<String, OvsdbRow> bridges = new TreeMap<>();
    private final Map<String, OvsdbRow> ports = new HashMap<>();
    private final Map<String, OvsdbRow> interfaces = new HashMap<>();

    /** While a file is read: the rows of {@code show} that are open, outermost first, and the record of {@code list}. */
    private final List<OvsdbRow> open = new ArrayList<>();

    private final Map<String, OvsdbRow.Cell> listed = new HashMap<>();

    static boolean startsIn(String head) {
        return START.matcher(head).find();
    }

    /** Those that {@code show} has, with their ports as members. */
    Map<String, OvsdbRow> bridges() {
        Map<String, OvsdbRow> shown = new TreeMap<>(bridges);
        shown.values().removeIf(bridge -> bridge.members().isEmpty());
        return shown;
    }

    OvsdbListing read(Source source) throws IOException {
        source.expectText();
        Faults faults = new Faults();
        boolean isDatapath = false;
        for (Lines lines = new Lines(source); lines.next(); ) {
            String line = lines.text().strip();
            isDatapath |= line.matches("\\S+@\\S+: hit:\\d+ .*");
            if (isDatapath) {
                readDatapath(line, lines);
            } else if (!readLine(line, lines)) {
                faults.add(lines.fault(1, "this is no whole line of ovs-vsctl show or list"));
            }
        }
        endRecord();
        open.clear();
        faults.check();
        return this;
    }

    private void readDatapath(String line, Lines lines) {
        Matcher port = IN_DATAPATH.matcher(line);
        if (port.matches()) {
            interfaces
                    .computeIfAbsent(port.group(1), OvsdbRow::new)
                    .set("ofport", new OvsdbRow.Cell(port.group(2), lines.fault(1, "")));
        }
    }

    private boolean readLine(String line, Lines lines) {
        Matcher heading = HEADING.matcher(line);
        Matcher column = COLUMN.matcher(line);
        if (column.matches()) {
            return readColumn(column, new OvsdbRow.Cell(column.group(3), lines.fault(1, "")));
        }
        endRecord();
        if (heading.matches()) {
            return readHeading(heading.group(1), OvsdbRow.unquoted(heading.group(2)), lines);
        }
        return line.isEmpty() || line.startsWith("#") || UUID.matcher(line).matches() || Lines.isPrompt(line);
    }

    private boolean readColumn(Matcher column, OvsdbRow.Cell cell) {
        String name = column.group(1);
        if (!column.group(2).isEmpty() || !listed.isEmpty()) {
            if (listed.containsKey(name)) {
                endRecord();
            }
            listed.put(name, cell);
        } else if (!open.isEmpty()) {
            // A bridge's own columns may follow those of its controllers.
            open.get(open.size() - 1).set(name, cell);
        }
        return (!cell.value().startsWith("{") || cell.value().endsWith("}"))
                && (!cell.value().startsWith("[") || cell.value().endsWith("]"));
    }

    private boolean readHeading(String table, String name, Lines lines) {
        int depth = List.of("Bridge", "Port", "Interface").indexOf(table);
        if (depth < 0) {
            if (table.equals("Controller") && open.size() == 1) {
                open.get(0).set("Controller", new OvsdbRow.Cell(name, lines.fault(1, "")));
            }
            return true;
        } else if (depth > open.size()) {
            return false;
        }
        open.subList(depth, open.size()).clear();
        OvsdbRow row = List.of(bridges, ports, interfaces).get(depth).computeIfAbsent(name, OvsdbRow::new);
        if (row.has(table)) {
            throw new BadInput(
                    List.of(lines.fault(1, table + " " + name + " is shown twice; keep one output of ovs-vsctl show")));
        }
        row.set(table, new OvsdbRow.Cell(name, lines.fault(1, "")));
        if (depth > 0) {
            open.get(depth - 1).members().put(name, row);
        }
        open.add(row);
        return true;
    }

    /** A record does not say which table it is of, but its columns do. */
    private void endRecord() {
        OvsdbRow.Cell name = listed.get("name");
        Map<String, OvsdbRow> table = listed.containsKey("ofport")
                ? interfaces
                : listed.containsKey("vlan_mode") ? ports : listed.containsKey("datapath_type") ? bridges : null;
        if (name != null && table != null) {
            listed.forEach(table.computeIfAbsent(OvsdbRow.unquoted(name.value()), OvsdbRow::new)::set);
        }
        listed.clear();
    }
}
