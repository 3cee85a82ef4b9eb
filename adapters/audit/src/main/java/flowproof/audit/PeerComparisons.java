package flowproof.audit;

import static java.util.Objects.requireNonNull;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.RuleTexts;
import flowproof.audit.job.Job;
import flowproof.engine.audit.Grouping;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.fingerprint.ForwardingChecksum;
import flowproof.engine.openflow.Dialect;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The oracle for {@link Grouping}: runs its queries as jobs, and keeps the verdicts for the report. */
final class PeerComparisons implements flowproof.engine.audit.GroupingOracle {
    /** So many packets are replayed at most, so that the work stays linear in the fleet. */
    private static final int MOST_PACKETS = 1000;

    private final Map<String, ExaminedSwitch> switches;
    private final JobScheduler scheduler;
    private final RuleTexts rules;
    private final Dialect dialect;
    private final Map<Pair, NamedVerdict> comparisons = new LinkedHashMap<>();

    PeerComparisons(Map<String, ExaminedSwitch> switches, JobScheduler scheduler, RuleTexts rules, Dialect dialect) {
        this.switches = switches;
        this.scheduler = scheduler;
        this.rules = rules;
        this.dialect = dialect;
    }

    List<Grouping.Group> groups(List<List<ExaminedSwitch>> families) {
        Map<String, String> familyOf = new HashMap<>();
        families.forEach(family ->
                family.forEach(each -> familyOf.put(each.name(), family.get(0).name())));
        return Grouping.of(
                switches.values().stream()
                        .map(each -> new Grouping.Switch(
                                each.name(),
                                each.role(),
                                familyOf.getOrDefault(each.name(), ""),
                                fingerprint(each),
                                () -> each.summary().sketch().unpack().toArray(),
                                each.summary().isSmall()))
                        .toList(),
                this);
    }

    /** A fingerprint leaves out cookies, so where a rule goes by those, only the same files need no comparison. */
    private String fingerprint(ExaminedSwitch each) {
        return each.summary().fingerprint()
                + (rules.mayIgnoreCookies()
                        ? each.dump().files().stream().map(Dump.Part::digest).toList()
                        : "");
    }

    NamedVerdict comparison(Pair pair) {
        return requireNonNull(comparisons.get(pair));
    }

    ExaminedSwitch get(String name) {
        return requireNonNull(switches.get(name));
    }

    Job.Compare job(Dump a, Dump b) {
        return new Job.Compare(a, b, rules, true, dialect);
    }

    @Override
    public Map<Pair, Relation> compare(List<Pair> pairs) {
        Map<Pair, Job.Compare> jobs = new LinkedHashMap<>();
        pairs.forEach(pair ->
                jobs.put(pair, job(get(pair.first()).dump(), get(pair.second()).dump())));
        comparisons.putAll(scheduler.compare("comparing peers", jobs));
        return pairs.stream()
                .collect(Collectors.toMap(
                        pair -> pair,
                        pair -> Relation.valueOf(comparison(pair).word().toUpperCase(Locale.ROOT))));
    }

    @Override
    public Map<String, String> invariants(List<String> names, ForwardingChecksum.Detail detail) {
        return each(
                names, "telling groups apart", dump -> new Job.Checksum(dump, detail, rules, dialect), String.class);
    }

    /** Site rules may excuse what a packet shows, so with those only a comparison tells. */
    @Override
    public Map<String, Outcomes> replay(List<String> names) {
        List<String> packets = comparisons.values().stream()
                .flatMap(comparison -> comparison.differences().stream())
                .map(Difference::packet)
                .distinct()
                .limit(MOST_PACKETS)
                .toList();
        return packets.isEmpty() || !rules.files().isEmpty()
                ? Map.of()
                : each(names, "replaying packets", dump -> new Job.Replay(dump, packets, dialect), Outcomes.class);
    }

    private <R> Map<String, R> each(List<String> names, String stage, Function<Dump, Job<R>> job, Class<R> type) {
        Map<String, Job<R>> jobs = new LinkedHashMap<>();
        names.forEach(name -> jobs.put(name, job.apply(get(name).dump())));
        Map<String, R> values = new HashMap<>();
        scheduler.run(stage, jobs, type).forEach((name, done) -> done.value()
                .ifPresent(value -> values.put(name, value)));
        return values;
    }
}
