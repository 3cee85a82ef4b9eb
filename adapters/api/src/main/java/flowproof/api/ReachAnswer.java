package flowproof.api;

import flowproof.engine.delivery.Matrix;
import flowproof.engine.delivery.Overview;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.BadInput;
import flowproof.formats.text.ReachText;
import flowproof.report.flows.ReachView;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Which packets get from which port to which. It is a yes if any pair is connected, and a no if it is proved that none is. Evidence
 * for further pairs is found when it is first wanted, so the answer keeps its diagrams, and each such call has the timeout anew.
 */
public final class ReachAnswer extends Answer {
    private final Overview overview;
    private final Supplier<Map<Matrix.Pair, Overview.Verdict>> byPair;
    private final Host host;
    private final PortNames unlisted;

    /**
     * A sender and a receiver.
     *
     * @param from the sending port
     * @param to the receiving port
     */
    public record Pair(String from, String to) {}

    /**
     * Traffic that gets from one port to another.
     *
     * @param pair the two ports
     * @param matches packets that all get there, in flow syntax with ranges and {@code !=}
     * @param example one of them, which the interpreter has run
     * @param reply the way of the receiver's answer to it, if it is of a kind that has one
     */
    public record Connection(Pair pair, List<String> matches, PacketTrace example, Optional<PacketTrace> reply) {}

    private ReachAnswer(
            QuestionWorker worker,
            ReachView view,
            Supplier<Map<Matrix.Pair, Overview.Verdict>> byPair,
            Host host,
            PortNames unlisted) {
        super(worker, view, view.text().verdict());
        overview = view.text().overview();
        this.byPair = byPair;
        this.host = host;
        this.unlisted = unlisted;
    }

    /**
     * Each pair that was asked about: a yes if it is connected, however ties between flows go, and a no if it is proved not to be. A
     * switch without a port listing has one more port, whose number no flow names, which stands for all others.
     *
     * @throws LimitExceeded if it is cancelled or runs out of time
     */
    public Map<Pair, Status> pairs() {
        Map<Pair, Status> statuses = new LinkedHashMap<>();
        worker.runWhole(byPair)
                .forEach((pair, verdict) -> statuses.put(
                        new Pair(pair.from().name(), pair.to().name()),
                        statusOf(verdict.name().toLowerCase(Locale.ROOT))));
        return Collections.unmodifiableMap(statuses);
    }

    /**
     * One for each pair that some packet can connect. Each costs a question of its own.
     *
     * @throws LimitExceeded if it is cancelled or runs out of time
     */
    public List<Connection> connections() {
        Inspector inspector = new Inspector(host, unlisted);
        return worker.runWhole(overview::allRoutes).stream()
                .map(route -> new Connection(
                        new Pair(route.from().name(), route.to().name()),
                        route.traffic().matches(),
                        inspector.trace(route.witness().trace()),
                        route.reply().map(reply -> inspector.trace(reply.trace()))))
                .toList();
    }

    /** For a no, a packet for each place at which the first pair's traffic ends, the furthest first. */
    public List<PacketTrace> deadEnds() {
        Inspector inspector = new Inspector(host, unlisted);
        return overview.deadEnds().stream()
                .map(end -> inspector.trace(end.witness().trace()))
                .toList();
    }

    /** What the answer takes for granted. */
    public List<String> assumptions() {
        return List.copyOf(overview.assumptions());
    }

    /** Why some pairs are undecided. */
    public List<String> reasons() {
        return List.copyOf(overview.reasons());
    }

    /** The options of {@link Flowproof#reach}. Without any, it asks about all first packets between any two ports. */
    public static final class Question {
        private final Settings settings;
        private final Dataplane dataplane;
        private final List<String> from = new ArrayList<>();
        private final List<String> to = new ArrayList<>();
        private String match = "";
        private boolean isAnyState;

        Question(Settings settings, Dataplane dataplane) {
            this.settings = settings;
            this.dataplane = dataplane;
        }

        /** Adds senders, by a port's name or number or by a glob. */
        public Question from(String ports) {
            from.add(ports);
            return this;
        }

        /** Adds receivers, likewise. A port is paired with itself only if it is the only one. */
        public Question to(String ports) {
            to.add(ports);
            return this;
        }

        /** Asks only about the packets that arrive like this, in flow syntax. */
        public Question match(String value) {
            match = value;
            return this;
        }

        /** Asks about every state of conntrack, learned flows and ports, and not only about first packets. */
        public Question anyState() {
            isAnyState = true;
            return this;
        }

        /** Finds the pairs. */
        public ReachAnswer ask() {
            return settings.runWithFollowUps(worker -> {
                Host host = dataplane
                        .host()
                        .including(Stream.concat(from.stream(), to.stream()).toList())
                        .withSparePort();
                Match traffic = Checks.arriving(Checks.parser(host, dataplane.portNames(), settings.warnings), match);
                if (traffic.constrains(Slots.IN_PORT)) {
                    throw new BadInput("--match", "names an ingress port; give that with --from");
                }
                List<OutsidePort> senders = ports(host, from);
                List<OutsidePort> receivers = ports(host, to);
                Reachability engine = new Reachability(host, settings.dialect, isAnyState, worker.budget());
                Overview overview = Overview.of(engine, senders, receivers, traffic, settings.progress);
                String title = host.name() + (match.isEmpty() ? "" : ", " + match);
                ReachView view = new ReachView(title, new ReachText(overview, host), engine, traffic);
                return new ReachAnswer(
                        worker,
                        view,
                        () -> overview.byPair(engine, senders, receivers, traffic),
                        host,
                        dataplane.portNames());
            });
        }

        private static List<OutsidePort> ports(Host host, List<String> patterns) {
            return patterns.isEmpty()
                    ? host.ports()
                    : patterns.stream()
                            .flatMap(pattern -> host.ports(pattern).stream())
                            .distinct()
                            .toList();
        }
    }
}
