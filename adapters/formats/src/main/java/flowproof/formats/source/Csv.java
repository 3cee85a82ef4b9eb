package flowproof.formats.source;

import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Writes tables for spreadsheets. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+@-].*|[\\t\\r].*");

    private Csv() {}

    /** A text that a spreadsheet would compute gets an apostrophe before it. */
    public static String line(List<?> cells) {
        return CSVFormat.RFC4180.format(cells.stream()
                        .map(cell -> cell instanceof String text
                                        && FORMULA.matcher(text).matches()
                                ? "'" + text
                                : cell)
                        .toArray())
                + "\r\n";
    }
}
