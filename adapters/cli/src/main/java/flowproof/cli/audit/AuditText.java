package flowproof.cli.audit;

import flowproof.audit.Report;
import flowproof.cli.common.Console;
import flowproof.cli.common.Status;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.formats.text.VerdictText;
import flowproof.report.AuditView;
import flowproof.report.Text;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

/** An audit for a terminal: the totals, then what needs attention, and then what was checked. */
final class AuditText {
    private static final int MOST_SHOWN = 20;
    private static final int MOST_IN_FULL = 4;
    private static final int MOST_CONCERNS = 5;

    private final AuditView view;
    private final Console console;

    private AuditText(Report report, Console console) {
        view = new AuditView(report);
        this.console = console;
    }

    static void print(Report report, int status, Console console) {
        new AuditText(report, console).print(status);
    }

    private void print(int status) {
        List<Report.Entry> urgent = view.needingAttention();
        boolean isClean = urgent.isEmpty() && view.unchecked().isEmpty();
        console.headline(
                status == Status.YES && !isClean ? Status.UNDECIDED : status, view.headline(), ": " + view.totals());
        section("Switches that need attention", urgent, this::print);
        section(
                "Accepted",
                view.report().switches().stream()
                        .flatMap(entry -> entry.concerns().stream()
                                .filter(Report.Concern::accepted)
                                .map(AuditText::line))
                        .toList(),
                (line, isInFull) -> console.line(line));
        section("Accepted, but no longer found", view.report().stale(), (line, isInFull) -> console.line("  " + line));
        section(
                "Checked against",
                List.copyOf(view.checks().entrySet()),
                (check, isInFull) -> console.line("  " + check.getKey() + ": "
                        + (check.getKey().equals("nothing")
                                ? AuditView.some(view.unchecked())
                                        + " (only linted; give an intent or a policy, or audit again with --store)"
                                : Text.count(check.getValue(), "switch", "switches"))));
        section(
                "Families",
                view.families(),
                (family, isInFull) -> console.line("  " + family.family() + ": " + AuditView.some(family.members())
                        + ": " + AuditView.describe(family)));
        section("Groups", view.groups(), (group, isInFull) -> print(group, isInFull && urgent.isEmpty()));
    }

    private void print(Report.Entry entry, boolean isInFull) {
        List<Report.Concern> concerns = AuditView.open(entry);
        concerns.stream().limit(MOST_CONCERNS).forEach(concern -> {
            console.line(line(concern));
            AuditView.packets(entry, concern).forEach(packet -> console.line("     for example " + packet));
        });
        if (concerns.size() > MOST_CONCERNS) {
            console.line("    and " + (concerns.size() - MOST_CONCERNS) + " more");
        }
        concerns.stream()
                .map(concern -> AuditView.evidence(entry, concern))
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(comparison -> {
                    if (isInFull) {
                        details(comparison);
                    } else {
                        comparison.differences().stream()
                                .limit(1)
                                .forEach(cause -> console.line("     for example " + cause.packet()));
                    }
                });
    }

    private static String line(Report.Concern concern) {
        return "  " + concern.name() + (concern.label().equals("stray") ? " " : ": " + concern.label() + ": ")
                + concern.text();
    }

    private void print(Report.Group group, boolean isInFull) {
        console.line("  " + group.group() + ": " + AuditView.some(group.members())
                + (group.distinct() ? "" : " (not told apart from all earlier groups)"));
        group.assumptions().forEach(assumption -> console.line("     assuming that " + assumption));
        NamedVerdict difference = group.difference();
        if (difference != null) {
            console.line("     against group " + group.nearest() + ": " + VerdictText.summary(difference));
            if (isInFull) {
                details(difference);
            }
        }
    }

    private <T> void section(String title, List<T> items, BiConsumer<T, Boolean> printer) {
        if (!items.isEmpty()) {
            console.line("");
            console.line(title + ":");
        }
        for (int i = 0; i < Math.min(items.size(), MOST_SHOWN); i++) {
            printer.accept(items.get(i), i < MOST_IN_FULL);
        }
        if (items.size() > MOST_SHOWN) {
            console.line("  and " + (items.size() - MOST_SHOWN) + " more; --html, --csv and --json have all");
        }
    }

    /** The first difference, without its heading. */
    private void details(NamedVerdict comparison) {
        VerdictText.lines(comparison).stream()
                .skip(2)
                .takeWhile(line -> !line.isEmpty())
                .forEach(line -> console.line("  " + line));
    }
}
