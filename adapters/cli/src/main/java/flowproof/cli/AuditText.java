package flowproof.cli;

import static java.util.Objects.requireNonNull;

import flowproof.audit.Contrast;
import flowproof.audit.Report;
import flowproof.report.ContrastText;
import flowproof.report.Pages;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An audit for a terminal: the totals, then what needs attention. */
final class AuditText {
    private static final int MOST_SHOWN = 20;
    private static final int MOST_IN_FULL = 3;
    private static final int MOST_MEMBERS = 4;

    private AuditText() {}

    static void print(Report report, int status, Console console) {
        console.headline(
                status,
                report.headline(),
                ": "
                        + Report.STATUSES.stream()
                                .filter(word -> report.count(word) > 0)
                                .map(word -> report.count(word) + " " + word)
                                .collect(Collectors.joining(", ")));
        section(
                "Switches that need attention",
                Pages.byUrgency(report).stream()
                        .filter(entry -> !entry.status().equals("ok"))
                        .toList(),
                console,
                (entry, isInFull) -> {
                    console.line("  " + entry.name() + ": " + entry.status() + ": " + entry.cause());
                    details(entry.intent(), isInFull, console);
                });
        section(
                "Changed since the last audit",
                report.switches().stream()
                        .filter(entry -> entry.change() != null)
                        .toList(),
                console,
                (entry, isInFull) -> {
                    console.line("  " + entry.name() + ": "
                            + requireNonNull(entry.change()).summary());
                    details(entry.change(), isInFull && entry.intent() == null, console);
                });
        section("Groups", report.groups(), console, (group, isInFull) -> {
            List<String> members = group.members();
            console.line("  " + group.group() + ": "
                    + String.join(", ", members.subList(0, Math.min(members.size(), MOST_MEMBERS)))
                    + (members.size() > MOST_MEMBERS ? " and " + (members.size() - MOST_MEMBERS) + " more" : ""));
            group.assumptions().forEach(assumption -> console.line("     assuming that " + assumption));
            if (group.difference() != null) {
                console.line("     against group " + group.nearest() + ": "
                        + group.difference().summary());
                details(
                        group.difference(),
                        isInFull && report.switches().stream().noneMatch(entry -> entry.intent() != null),
                        console);
            }
        });
    }

    private static <T> void section(String title, List<T> items, Console console, BiConsumer<T, Boolean> printer) {
        if (!items.isEmpty()) {
            console.line("");
            console.line(title + ":");
        }
        for (int i = 0; i < Math.min(items.size(), MOST_SHOWN); i++) {
            printer.accept(items.get(i), i <= MOST_IN_FULL);
        }
        if (items.size() > MOST_SHOWN) {
            console.line("  and " + (items.size() - MOST_SHOWN) + " more; --html, --csv and --json have all");
        }
    }

    /** The first difference, without its heading. */
    private static void details(@Nullable Contrast contrast, boolean isWanted, Console console) {
        ContrastText.lines(isWanted ? contrast : null).stream()
                .skip(2)
                .takeWhile(line -> !line.isEmpty())
                .forEach(line -> console.line("  " + line));
    }
}
