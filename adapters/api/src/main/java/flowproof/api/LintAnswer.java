package flowproof.api;

import flowproof.engine.lint.Finding;
import flowproof.engine.lint.HostLint;
import flowproof.engine.lint.Lint;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Origin;
import flowproof.report.flows.LintView;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The dead, ambiguous and wasteful flows of a switch or a host. It is a yes if the checks that were made found none. */
public final class LintAnswer extends Answer {
    private final Lint lint;
    private final Dataplane dataplane;

    /** How much a problem matters, in rising order. */
    public enum Severity {
        /** The flows could be fewer or plainer. */
        INFO,
        /** A flow probably does not do what its author meant. */
        WARNING,
        /** Some packets loop, use a group that is missing, or have no defined outcome. */
        ERROR
    }

    /**
     * One finding.
     *
     * @param kind such as {@code shadowed}
     * @param severity how much it matters
     * @param origin where it is
     * @param reason what is wrong, in words
     * @param flows the flow at the origin, if it is one, and then the others that the reason names
     * @param packet one that shows it, if there is any
     */
    public record Problem(
            String kind, Severity severity, Origin origin, String reason, List<Flow> flows, Optional<Frame> packet) {}

    private LintAnswer(QuestionWorker worker, Lint lint, Dataplane dataplane) {
        super(worker, new LintView(lint, dataplane.portNames()), lint.findings().isEmpty() ? Status.YES : Status.NO);
        this.lint = lint;
        this.dataplane = dataplane;
    }

    /** In the order of the report. */
    public List<Problem> problems() {
        Inspector inspector = new Inspector(dataplane);
        return lint.findings().stream()
                .map(finding -> new Problem(
                        finding.kind(),
                        Severity.valueOf(finding.severity().name()),
                        finding.origin(),
                        finding.reason(),
                        inspector.flows(Stream.concat(Stream.of(finding.origin()), finding.related().stream())
                                .toList()),
                        finding.packet().map(packet -> inspector.arrival(packet, finding.origin()))))
                .toList();
    }

    /** The checks that could not be made, each with its reason. */
    public List<String> leftOut() {
        return List.copyOf(lint.leftOut());
    }

    /** The options of {@link Flowproof#lint}. */
    public static final class Question {
        private final Settings settings;
        private final Dataplane dataplane;
        private Severity least = Severity.INFO;

        Question(Settings settings, Dataplane dataplane) {
            this.settings = settings;
            this.dataplane = dataplane;
        }

        /** Leaves out the findings below this. */
        public Question severity(Severity value) {
            least = value;
            return this;
        }

        /** Makes the checks. */
        public LintAnswer ask() {
            return settings.run(worker -> {
                Lint lint = dataplane
                        .whole()
                        .map(host -> HostLint.of(host, settings.dialect, worker.theory()))
                        .orElseGet(() -> Lint.of(dataplane.flows().ruleset(), settings.dialect, worker.theory()));
                return new LintAnswer(worker, lint.atLeast(Finding.Severity.valueOf(least.name())), dataplane);
            });
        }
    }
}
