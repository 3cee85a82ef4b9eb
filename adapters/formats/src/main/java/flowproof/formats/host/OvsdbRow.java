package flowproof.formats.host;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** A bridge, port or interface of the database, with its columns as ovs-vsctl prints them. */
final class OvsdbRow {
    private static final String ATOM = "\"(?:[^\"\\\\]|\\\\.)*+\"|[^\\s\",=\\[\\]{}]++";
    private static final Pattern MEMBER = Pattern.compile(ATOM);
    private static final Pattern PAIR = Pattern.compile("(" + ATOM + ")=(" + ATOM + ")");
    private static final int LAST_VLAN = 4095;

    private final String name;
    private final Map<String, Cell> cells = new HashMap<>();
    private final Map<String, OvsdbRow> members = new LinkedHashMap<>();

    /** The fault that a value gets holds its place. */
    record Cell(String value, Diagnostic place) {
        BadInput refusal(String why) {
            return new BadInput(List.of(new Diagnostic(place.file(), place.line(), 1, why, place.source())));
        }
    }

    OvsdbRow(String name) {
        this.name = name;
    }

    static String unquoted(String atom) {
        return atom.length() > 1 && atom.startsWith("\"") && atom.endsWith("\"")
                ? atom.substring(1, atom.length() - 1).replaceAll("\\\\(.)", "$1")
                : atom;
    }

    String name() {
        return name;
    }

    /** The ports of a bridge, or the interfaces of a port. */
    Map<String, OvsdbRow> members() {
        return members;
    }

    void set(String column, Cell cell) {
        cells.put(column, cell);
    }

    boolean has(String column) {
        return cells.containsKey(column);
    }

    /** Empty if the column is. */
    String text(String column) {
        return set(column).stream().findFirst().orElse("");
    }

    List<String> set(String column) {
        return MEMBER.matcher(value(column))
                .results()
                .map(atom -> unquoted(atom.group()))
                .toList();
    }

    Map<String, String> map(String column) {
        Map<String, String> pairs = new HashMap<>();
        PAIR.matcher(value(column))
                .results()
                .forEach(pair -> pairs.put(unquoted(pair.group(1)), unquoted(pair.group(2))));
        return pairs;
    }

    Set<Integer> vlans(String column) {
        Set<Integer> vlans = new TreeSet<>();
        for (String id : set(column)) {
            if (!id.matches("\\d{1,4}") || Integer.parseInt(id) > LAST_VLAN) {
                throw refusal(column, id + " is no VLAN from 0 to " + LAST_VLAN);
            }
            vlans.add(Integer.parseInt(id));
        }
        return vlans;
    }

    /** For a column that it has. */
    BadInput refusal(String column, String why) {
        return Objects.requireNonNull(cells.get(column)).refusal(why);
    }

    private String value(String column) {
        Cell cell = cells.get(column);
        return cell == null ? "" : cell.value();
    }
}
