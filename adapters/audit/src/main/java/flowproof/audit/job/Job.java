package flowproof.audit.job;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.RuleTexts;
import flowproof.audit.fleet.Storage;
import flowproof.engine.audit.GroupingOracle;
import flowproof.engine.audit.SwitchSummary;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.fingerprint.ForwardingChecksum;
import flowproof.engine.fingerprint.RuleSketch;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.site.SiteRules;
import flowproof.engine.text.BadInput;
import flowproof.formats.openflow.RulesetBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A unit of work that any worker can take. It goes there, and its result comes back, as JSON. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
@JsonSubTypes({
    @JsonSubTypes.Type(Job.Measure.class),
    @JsonSubTypes.Type(Job.Capture.class),
    @JsonSubTypes.Type(Job.Examine.class),
    @JsonSubTypes.Type(Job.Checksum.class),
    @JsonSubTypes.Type(Job.Replay.class),
    @JsonSubTypes.Type(HostJobs.Wiring.class),
    @JsonSubTypes.Type(HostJobs.Comply.class),
    @JsonSubTypes.Type(HostJobs.Reachability.class),
    @JsonSubTypes.Type(ConformanceJob.class),
    @JsonSubTypes.Type(Job.Compare.class),
    @JsonSubTypes.Type(PatternJobs.Infer.class),
    @JsonSubTypes.Type(PatternJobs.Check.class),
    @JsonSubTypes.Type(PatternJobs.Confirm.class)
})
public interface Job<R> {
    R run(Storage storage, Budget budget);

    /** The rulesets that it holds in memory. */
    List<Dump> loads();

    /** What its result depends on beside those and the product. Empty if the result must not be reused. */
    Optional<String> conditions();

    /** Whether more time could not change a result. */
    default boolean isFinal(R result) {
        return true;
    }

    /** Finds the digests and sizes of a ruleset's files, and the switches in them. */
    record Measure(Dump dump) implements Job<Measure.Result> {
        /** The bridges are none unless the dump holds several. */
        public record Result(Dump dump, List<String> bridges) {}

        @Override
        public Result run(Storage storage, Budget budget) {
            Dump measured = dump.measured(storage);
            // A dump that is too large to be examined must not fill the heap here.
            return new Result(
                    measured,
                    measured.isWholeHost() || Worker.canHold(measured.size()) ? measured.bridges(storage) : List.of());
        }

        @Override
        public List<Dump> loads() {
            return List.of();
        }

        @Override
        public Optional<String> conditions() {
            return Optional.empty();
        }
    }

    /** Packs a ruleset's files for the store. */
    record Capture(Dump dump) implements Job<Dump> {
        @Override
        public Dump run(Storage storage, Budget budget) {
            return dump.captured(storage);
        }

        @Override
        public List<Dump> loads() {
            return List.of(dump);
        }

        @Override
        public Optional<String> conditions() {
            return Optional.empty();
        }
    }

    /** Looks at one switch alone. Packets are followed through a large pipeline only on request. */
    record Examine(Dump dump, Dialect dialect, boolean follows) implements Job<SwitchSummary> {
        @Override
        public SwitchSummary run(Storage storage, Budget budget) {
            List<String> warnings = new ArrayList<>();
            Dump.Read read = dump.readAlone(storage, warnings::add);
            return SwitchSummary.of(read.ruleset(), read.names(), warnings, dialect, follows, budget);
        }

        @Override
        public List<Dump> loads() {
            return List.of(dump);
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of(List.of("examine", dialect, follows).toString());
        }
    }

    /** Finds a switch's {@link ForwardingChecksum}. */
    record Checksum(Dump dump, ForwardingChecksum.Detail detail, RuleTexts rules, Dialect dialect)
            implements Job<String> {
        @Override
        public String run(Storage storage, Budget budget) {
            Dump.Read read = dump.readAlone(storage, warning -> {});
            return ForwardingChecksum.of(
                    Equivalence.amongPeers(
                            read.ruleset(),
                            dialect,
                            rules.parse(read.reader()),
                            new Theory(DatalogEngine.EMBEDDED, budget)),
                    detail,
                    budget);
        }

        @Override
        public List<Dump> loads() {
            return List.of(dump);
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of(List.of("summarise", detail, rules, dialect).toString());
        }
    }

    /** Runs some packets, in flow syntax, through a switch. */
    record Replay(Dump dump, List<String> packets, Dialect dialect) implements Job<GroupingOracle.Outcomes> {
        @Override
        public GroupingOracle.Outcomes run(Storage storage, Budget budget) {
            Dump.Read read = dump.readAlone(storage, warning -> {});
            return GroupingOracle.Outcomes.of(
                    Pipeline.of(read.ruleset(), dialect),
                    RuleSketch.setting(read.ruleset(), read.names().all()),
                    packets.stream().map(text -> packet(text, read)).toList());
        }

        private static Optional<Packet> packet(String text, Dump.Read read) {
            try {
                return Optional.of(read.reader().packet(text, "a packet"));
            } catch (BadInput unknownPort) {
                return Optional.empty();
            }
        }

        @Override
        public List<Dump> loads() {
            return List.of(dump);
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of(List.of("replay", packets, dialect).toString());
        }
    }

    /** Compares two rulesets. Between peers, only the site rules apply that treat both sides alike. */
    record Compare(Dump a, Dump b, RuleTexts rules, boolean arePeers, Dialect dialect) implements Job<NamedVerdict> {
        private static final int MOST_DIFFERENCES = 3;

        @Override
        public NamedVerdict run(Storage storage, Budget budget) {
            PortNames names = new PortNames();
            Dump.Read first = a.read(storage, names, warning -> {});
            Dump.Read second = b.read(storage, names, warning -> {});
            try {
                RulesetBuilder.checkComparable(first.reader(), second.reader(), a.name(), b.name());
            } catch (BadInput unlike) {
                return NamedVerdict.undecided(
                        a.name(), b.name(), unlike.faults().get(0).toString());
            }
            List<SiteRules> site = rules.parse(first.reader());
            Equivalence.Options options = Equivalence.Options.defaults()
                    .dialect(dialect)
                    .budget(budget)
                    .mostDifferences(MOST_DIFFERENCES)
                    .rules(arePeers ? site.stream().map(SiteRules::betweenPeers).toList() : site);
            return NamedVerdict.of(
                    a.name(),
                    b.name(),
                    Equivalence.compare(first.ruleset(), second.ruleset(), options),
                    names::restore,
                    Narration.ports(first.ruleset(), second.ruleset()));
        }

        @Override
        public List<Dump> loads() {
            return List.of(a, b);
        }

        @Override
        public boolean isFinal(NamedVerdict result) {
            return !result.isUndecided();
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of(List.of("compare", rules, arePeers, dialect).toString());
        }
    }
}
