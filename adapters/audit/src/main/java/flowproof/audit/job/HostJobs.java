package flowproof.audit.job;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.PolicySource;
import flowproof.audit.fleet.RuleTexts;
import flowproof.audit.fleet.Storage;
import flowproof.engine.audit.Flaw;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.diagram.Budget;
import flowproof.engine.fingerprint.Fingerprint;
import flowproof.engine.host.Host;
import flowproof.engine.lint.HostLint;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.policy.Compliance;
import flowproof.engine.policy.PolicyCheck;
import flowproof.engine.site.SiteRules;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The jobs that see a host whole, or a switch as a host of one bridge. */
public final class HostJobs {
    private HostJobs() {}

    /** Looks at how a host's bridges are joined. */
    public record Wiring(Dump dump) implements Job<Wiring.Result> {
        /** The digest is of all that forwarding depends on beside the bridges' rules. */
        public record Result(String digest, List<Flaw> findings, List<String> notes) {}

        @Override
        public Result run(Storage storage, Budget budget) {
            List<String> notes = new ArrayList<>();
            Host host = dump.readHost(storage, notes::add);
            return new Result(
                    Fingerprint.ofWiring(host),
                    HostLint.loosePatches(host).stream()
                            .map(each -> new Flaw(
                                    each.severity().toString(),
                                    each.kind(),
                                    each.origin().file(),
                                    each.reason(),
                                    "",
                                    each.reason()))
                            .toList(),
                    notes);
        }

        @Override
        public List<Dump> loads() {
            return List.of(dump);
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of("wiring");
        }
    }

    /** Checks a policy. Its files of data are known only once it runs, so no result is reused. */
    public record Comply(Dump dump, PolicySource policy, Dialect dialect) implements Job<Compliance> {
        private static final int MOST_VIOLATIONS = 20;

        @Override
        public Compliance run(Storage storage, Budget budget) {
            return PolicyCheck.of(
                    dump.readHost(storage, warning -> {}),
                    policy.read(storage),
                    dialect,
                    new Theory(DatalogEngine.EMBEDDED, budget),
                    MOST_VIOLATIONS);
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

    /** Finds between which ports first packets are delivered otherwise than before. */
    public record Reachability(Dump before, Dump now, RuleTexts rules, Dialect dialect)
            implements Job<Reachability.Delta> {
        private static final int MOST_NAMED = 5;

        /** The reasons say why there may be more changes. */
        public record Delta(String verdict, List<ReachChange> changes, List<String> reasons) {}

        @Override
        public Delta run(Storage storage, Budget budget) {
            Host earlier = before.readHost(storage, warning -> {});
            RulesetBuilder reader = new RulesetBuilder(new PortNames(), warning -> {});
            earlier.ports().forEach(port -> reader.listPort(port.name(), port.number()));
            FirstPackets.Result result = FirstPackets.compare(
                    earlier,
                    now.readHost(storage, warning -> {}),
                    Match.ANY,
                    dialect,
                    rules.parse(reader).stream().map(SiteRules::betweenPeers).toList(),
                    new Theory(DatalogEngine.EMBEDDED, budget),
                    stage -> {});
            return new Delta(
                    result.verdict(),
                    result.changes().stream()
                            .map(change -> new ReachChange(
                                    change.kind().toString(),
                                    sentence(change),
                                    change.pairs(),
                                    change.services(),
                                    result.hosts()
                                            .get(1)
                                            .text(change.example().after().packet())))
                            .toList(),
                    result.reasons());
        }

        private static String sentence(Change change) {
            List<String> senders = List.copyOf(change.pairs().keySet());
            List<String> receivers = change.pairs().values().stream()
                    .flatMap(List::stream)
                    .distinct()
                    .toList();
            String verb =
                    switch (change.kind()) {
                        case NEWLY_DELIVERED -> " can reach ";
                        case NO_LONGER_DELIVERED -> " can no longer reach ";
                        case DELIVERED_OTHERWISE -> " can still reach ";
                    };
            String how = change.fields().isEmpty()
                    ? ", with another number of copies"
                    : ", with another " + String.join(" and ", change.fields());
            return some(senders) + verb + some(receivers) + " on " + some(change.services())
                    + (change.kind() == Change.Kind.DELIVERED_OTHERWISE ? how : "")
                    + (change.pairCount() == senders.size() * receivers.size()
                            ? ""
                            : " (" + change.pairCount() + " of those pairs)");
        }

        private static String some(List<String> names) {
            return Names.some(names, MOST_NAMED);
        }

        @Override
        public List<Dump> loads() {
            return List.of(before, now);
        }

        @Override
        public boolean isFinal(Delta result) {
            return result.reasons().isEmpty();
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of(List.of("reach", rules, dialect).toString());
        }
    }
}
