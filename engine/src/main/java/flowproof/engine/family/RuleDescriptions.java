package flowproof.engine.family;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.shape.Row;
import flowproof.engine.shape.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Describes rules by what they do, and never by their lines, so that a finding reads the same from one dump to the
 * next.
 */
final class RuleDescriptions {
    private RuleDescriptions() {}

    /** As in "the rule that drops tcp port 23". */
    static String rule(Row row) {
        return row.group()
                .map(group -> "the bucket of group " + group.id() + " with "
                        + ActionText.of(row.flow().actions()))
                .orElseGet(() -> "the rule " + purpose(row));
    }

    static String rules(List<Row> rows) {
        return rule(first(rows)) + more(rows);
    }

    /** Rules that the family has nothing like, with all that they do. */
    static String extra(List<Row> rows) {
        Row row = first(rows);
        boolean isTold = row.group().isPresent() || !purpose(row).startsWith("for ");
        return rule(row).replaceFirst("^the", "a")
                + (isTold ? "" : " (" + ActionText.of(row.flow().actions()) + ")")
                + more(rows);
    }

    /** The edit that puts some rows in the place of others, told by the words in which they differ. */
    static Edit change(List<Row> before, List<Row> after) {
        int at = before.indexOf(first(before));
        List<String> has = words(before.get(at));
        List<String> lacks = words(after.get(at));
        words(after.get(at)).forEach(has::remove);
        words(before.get(at)).forEach(lacks::remove);
        String where = " in " + rule(after.get(at)).replaceFirst("^the rule that drops", "the rule for") + more(before);
        if (has.isEmpty()) {
            return lacks.isEmpty()
                    ? Edit.putting(after, "has the actions" + where + " in another order or form", " than %s")
                    : Edit.putting(after, "lacks " + String.join(",", lacks) + where, Edit.THEY_HAVE);
        }
        return Edit.putting(
                after,
                "has " + String.join(",", has) + where,
                lacks.isEmpty()
                        ? Edit.THEY_LACK
                        : ", where %s have " + String.join(",", lacks).replace("%", "%%"));
    }

    private static Row first(List<Row> rows) {
        return Collections.min(rows, Comparator.comparing(row -> row.cells().toString()));
    }

    private static String more(List<Row> rows) {
        return rows.size() == 1 ? "" : " and " + (rows.size() - 1) + " more like it";
    }

    private static List<String> words(Row row) {
        List<String> words = new ArrayList<>(
                row.group().isPresent()
                        ? List.of()
                        : List.of("table=" + row.flow().table()));
        Stream.of(row.flow().match().toString().split(","))
                .filter(word -> !word.isEmpty())
                .forEach(words::add);
        row.flow().actions().forEach(action -> words.add(Rows.text(action)));
        if (row.flow().actions().isEmpty()) {
            words.add("drop");
        }
        row.group().ifPresent(group -> words.add(ActionText.of(group).replaceFirst("actions=.*", "")));
        return words;
    }

    private static String purpose(Row row) {
        String match = row.flow()
                .match()
                .toString()
                .replaceFirst("^(tcp6?|udp6?|sctp6?),(?:tp|udp|sctp)_dst=(\\d+)$", "$1 port $2");
        String traffic = (match.isEmpty() ? "all other packets" : match)
                + (row.flow().table() == 0 ? "" : " in table " + row.flow().table());
        List<Action> actions = row.flow().actions();
        if (actions.isEmpty()) {
            return "that drops " + traffic;
        }
        Action only = actions.get(0);
        if (actions.size() == 1 && only instanceof Action.Output to) {
            return "that sends " + traffic + " to " + (Ports.isOrdinary(to.port()) ? "port " : "")
                    + Ports.name(to.port());
        } else if (actions.size() == 1 && only instanceof Action.Controller) {
            return "that sends " + traffic + " to the controller";
        }
        return "for " + traffic;
    }
}
