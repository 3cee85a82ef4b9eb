package flowproof.api;

import flowproof.drools.RuleFiles;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.SiteRules;
import flowproof.report.flows.ChangesView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Whether two switches or hosts send the same frames for the first packet of each connection. */
public final class FirstPacketsAnswer extends Answer {
    private final FirstPackets.Result result;
    private final PortNames unlisted;

    /** How the second side departs from the first. */
    public enum Kind {
        /** Only the second delivers the traffic. */
        NEWLY_DELIVERED,
        /** Only the first does. */
        NO_LONGER_DELIVERED,
        /** Both do, and the frames differ. */
        DELIVERED_OTHERWISE
    }

    /**
     * Pairs of ports between which the same services have changed in the same way.
     *
     * @param kind how they have changed
     * @param services such as {@code tcp,tp_dst=22}
     * @param pairs the receivers of each sender
     * @param before one such packet on the first side
     * @param after the same on the second
     */
    public record DeliveryChange(
            Kind kind, List<String> services, Map<String, List<String>> pairs, PacketTrace before, PacketTrace after) {}

    private FirstPacketsAnswer(QuestionWorker worker, ChangesView view, PortNames unlisted) {
        super(worker, view, view.result().verdict());
        result = view.result();
        this.unlisted = unlisted;
    }

    /** All that were found. There may be more if there are {@link #reasons}. */
    public List<DeliveryChange> changes() {
        Inspector first = new Inspector(result.hosts().get(0), unlisted);
        Inspector second = new Inspector(result.hosts().get(1), unlisted);
        return result.changes().stream()
                .map(change -> new DeliveryChange(
                        Kind.valueOf(change.kind().name()),
                        List.copyOf(change.services()),
                        Collections.unmodifiableMap(change.pairs()),
                        first.trace(change.example().before().trace()),
                        second.trace(change.example().after().trace())))
                .toList();
    }

    /** What the answer takes for granted. */
    public List<String> assumptions() {
        return List.copyOf(result.assumptions());
    }

    /** Why some packets could not be compared. */
    public List<String> reasons() {
        return List.copyOf(result.reasons());
    }

    /** The options of {@link Flowproof#equivFirstPackets}. */
    public static final class Question {
        private final Settings settings;
        private final Dataplane a;
        private final Dataplane b;
        private final List<String> rules = new ArrayList<>();
        private String match = "";
        private int mostDifferences = 10;

        Question(Settings settings, Dataplane a, Dataplane b) {
            this.settings = settings;
            this.a = a;
            this.b = b;
        }

        /** Compares only the packets that arrive like this, in flow syntax. */
        public Question match(String value) {
            match = value;
            return this;
        }

        /** Adds a file of a site's own equivalence rules, in Datalog or for Drools. A Drools file is code, and is run. */
        public Question rules(Path file) {
            rules.add(file.toString());
            return this;
        }

        /** Has the report show the evidence for this many changes, and not for 10. */
        public Question maxDifferences(int most) {
            mostDifferences = Checks.positive(most, "--max-differences");
            return this;
        }

        /** Compares the two. */
        public FirstPacketsAnswer ask() {
            a.checkNumberedLike(b);
            return settings.run(worker -> {
                Host first = a.host();
                Host second = b.host();
                MatchParser parser = Checks.parser(first, a.portNames(), settings.warnings);
                Match traffic = Checks.arriving(parser, match);
                List<SiteRules> site = rules.isEmpty() ? List.of() : RuleFiles.read(rules, parser);
                FirstPackets.Result result = FirstPackets.compare(
                        first, second, traffic, settings.dialect, site, worker.theory(), settings.progress);
                result.warnings().forEach(settings.warnings);
                return new FirstPacketsAnswer(
                        worker, new ChangesView(result, settings.dialect, mostDifferences), a.portNames());
            });
        }
    }
}
