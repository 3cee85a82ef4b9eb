package flowproof.formats.policy;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Misread;
import flowproof.formats.facts.FactLayout;
import flowproof.formats.facts.FactReader;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a policy's file of facts, which is often a spreadsheet's export. Facts that are lost or misread would take policies
 * with them, so this is stricter than Soufflé.
 */
final class FactSheets {
    /** A header is looked for in so many lines. */
    private static final int HEAD = 10;

    private FactSheets() {}

    static void read(String path, String text, Syntax.Directive input, Database facts) {
        String relation = input.relation().text();
        FactLayout stated = FactLayout.of(input);
        List<String> attributes = facts.relation(relation).schema().attributes();
        List<List<String>> head = text.lines()
                .limit(HEAD)
                .map(line -> cells(line, stated.delimiter()))
                .toList();
        List<String> titles =
                attributes.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        if (titles.size() > 1 && !text.contains(stated.delimiter())) {
            refuseOtherDelimiter(path, text);
        }
        if (stated.columns().isEmpty() && head.stream().anyMatch(row -> isPermuted(row, titles))) {
            throw new BadInput(
                    path,
                    "has its columns in another order than " + relation + "(" + String.join(", ", attributes) + ")");
        }
        int header = stated.headers() ? headerLine(head, titles) : 0;
        if (text.lines().skip(header).allMatch(line -> filled(cells(line, stated.delimiter())) == 0)) {
            throw new BadInput(
                    path, "has no facts, as if its export had failed; if there are none, leave out the .input");
        }
        new FactReader(path, text, new FactLayout(stated.delimiter(), true, false, stated.columns()))
                .read(facts, relation, FactSheets::symbol, (line, cells) -> line > header && filled(cells) > 0);
    }

    /** Counted from 1. It is the first line, unless only titles and empty rows stand above one that names the attributes. */
    private static int headerLine(List<List<String>> head, List<String> titles) {
        int above = (int) head.stream().takeWhile(row -> filled(row) <= 1).count();
        return titles.size() > 1 && above < head.size() && head.get(above).containsAll(titles) ? above + 1 : 1;
    }

    private static boolean isPermuted(List<String> row, List<String> titles) {
        return titles.size() > 1
                && row.containsAll(titles)
                && !row.subList(0, titles.size()).equals(titles);
    }

    private static void refuseOtherDelimiter(String path, String text) {
        for (String other : List.of("\t", ";", ",")) {
            if (text.contains(other)) {
                throw new BadInput(
                        path,
                        "is not parted by the delimiter of its .input; give delimiter=\"" + other.replace("\t", "\\t")
                                + "\" there");
            }
        }
    }

    /** A cell with an unseen character would equal no string of the policy. */
    private static String symbol(String cell) {
        String symbol = cell.replace('\u00a0', ' ').strip();
        if (symbol.chars().anyMatch(c -> Character.isISOControl(c) && !Character.isWhitespace(c))) {
            throw new Misread("a cell holds a control character, such as a terminal's colour code");
        }
        return symbol;
    }

    /** Roughly, for telling titles and headers. */
    private static List<String> cells(String line, String delimiter) {
        return Stream.of(line.split(Pattern.quote(delimiter), -1))
                .map(cell -> cell.replace('"', ' ').strip().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static long filled(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isBlank()).count();
    }
}
