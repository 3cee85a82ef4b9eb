package flowproof.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Small parts of reports for a terminal. */
public final class Text {
    private Text() {}

    /** "1 rule", or "2 rules". */
    public static String count(long number, String noun) {
        return count(number, noun, noun + "s");
    }

    /** The same for a noun with another plural. */
    public static String count(long number, String one, String several) {
        return number + " " + (number == 1 ? one : several);
    }

    /** Rows with their columns aligned. */
    public static List<String> table(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        List<String> lines = new ArrayList<>();
        for (List<String> row : rows) {
            StringBuilder text = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                text.append(row.get(column))
                        .append(" ".repeat(widths[column] + 2 - row.get(column).length()));
            }
            lines.add(text.toString().stripTrailing());
        }
        return lines;
    }

    /** The paragraph that ends a verdict, or no lines if it assumes nothing. */
    public static List<String> assuming(List<String> assumptions) {
        List<String> lines = new ArrayList<>(assumptions.isEmpty() ? List.of() : List.of("", "Assuming that:"));
        assumptions.forEach(assumption -> lines.add("  - " + assumption));
        return lines;
    }
}
