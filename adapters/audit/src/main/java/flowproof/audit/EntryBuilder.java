package flowproof.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gathers what the stages find about one switch. The worst status stands. */
final class EntryBuilder {
    private final Fleet.Member member;
    private final List<Survey.Flaw> findings = new ArrayList<>();
    private final Map<String, Integer> counts = new TreeMap<>();
    private String status = "ok";
    private String cause = "";
    private String behaviour = "";
    private List<Report.Occupancy> tables = List.of();
    private List<String> notes = List.of();
    private @Nullable Integer group;
    private @Nullable String since;
    private @Nullable Contrast change;
    private @Nullable Contrast intent;

    EntryBuilder(Fleet.Member member) {
        this.member = member;
    }

    void mark(String worse, String why) {
        if (Report.STATUSES.indexOf(worse) < Report.STATUSES.indexOf(status)) {
            status = worse;
            cause = why;
        }
    }

    void intent(Contrast contrast) {
        intent = contrast;
        if (!contrast.is("equivalent")) {
            mark(contrast.verdict(), contrast.summary());
        }
    }

    void survey(Survey survey, Limits limits, int number, String name) {
        group = number;
        behaviour = name;
        tables = Limits.occupancy(survey, member.needs());
        notes = survey.notes();
        counts.putAll(survey.findingCounts());
        member.needs().ifPresent(needs -> findings.addAll(limits.flaws(survey, needs)));
        findings.forEach(flaw -> counts.merge(flaw.severity(), 1, Integer::sum));
        findings.addAll(survey.findings());
        findings.stream()
                .filter(flaw -> Set.of("error", "undecided").contains(flaw.severity()))
                .forEach(flaw -> mark(
                        flaw.severity().equals("error") ? "faulty" : "undecided",
                        flaw.place() + ": " + flaw.kind() + ": " + flaw.reason()));
    }

    void history(String firstSeen, Optional<Contrast> changed) {
        since = firstSeen;
        change = changed.orElse(null);
        changed.filter(contrast -> contrast.is("undecided"))
                .ifPresent(contrast ->
                        mark("undecided", "whether it has changed since the last audit: " + contrast.summary()));
    }

    Report.Entry build() {
        return new Report.Entry(
                member.name(),
                status,
                group,
                member.role(),
                cause,
                behaviour,
                since,
                change,
                intent,
                tables,
                findings,
                counts,
                notes);
    }
}
