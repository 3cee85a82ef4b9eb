package flowproof.api;

import flowproof.engine.interpreter.Scenario;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.pipeline.Pipeline;
import flowproof.formats.compile.TracedPackets;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.report.Text;
import flowproof.report.flows.TraceView;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What happens to one packet. It is undecided if that hangs on a tie, an action with no model or a quirk of Open vSwitch. */
public final class TraceAnswer extends Answer {
    private final Scenario.Exchange exchange;
    private final Dataplane dataplane;

    private TraceAnswer(QuestionWorker worker, TraceView view, Scenario.Exchange exchange, Dataplane dataplane) {
        super(worker, view, exchange.isCertain() ? Status.YES : Status.UNDECIDED);
        this.exchange = exchange;
        this.dataplane = dataplane;
    }

    /** The packet's own way. */
    public PacketTrace request() {
        return new Inspector(dataplane).trace(exchange.request());
    }

    /** With {@link Question#reply}, the way of each receiver's answer. */
    public List<PacketTrace> replies() {
        return exchange.replies().stream().map(new Inspector(dataplane)::trace).toList();
    }

    /** The options of {@link Flowproof#trace}. Without any, the switch has just started and all its ports are up. */
    public static final class Question {
        private final Settings settings;
        private final Dataplane dataplane;
        private final String fields;
        private final List<String> down = new ArrayList<>();
        private final List<String> nextStates = new ArrayList<>();
        private String frame = "";
        private int nth = 1;
        private String connection = "";
        private boolean withReply;

        Question(Settings settings, Dataplane dataplane, String fields) {
            this.settings = settings;
            this.dataplane = dataplane;
            this.fields = fields;
        }

        /** Takes the headers from hex digits, or from the nth packet of a pcap file, counted from 1. */
        public Question frame(String hexOrFile, int number) {
            frame = hexOrFile;
            nth = number;
            return this;
        }

        /** Takes a port for dead. */
        public Question down(String port) {
            down.add(port);
            return this;
        }

        /** Says what conntrack returns, such as {@code ct_state=trk|est,ct_mark=1}. */
        public Question ct(String match) {
            connection = match;
            return this;
        }

        /** Gives the ct_state of the next lookup that goes on to a table, such as {@code trk,est}. Call it once for each. */
        public Question ctNext(String flags) {
            nextStates.add(flags);
            return this;
        }

        /** Then traces the receiver's answer, through the connections and learned flows that the packet has left. */
        public Question reply() {
            withReply = true;
            return this;
        }

        /** Runs the packet. */
        public TraceAnswer ask() {
            return settings.run(worker -> dataplane
                    .whole()
                    .map(host -> run(
                            worker,
                            Pipeline.of(host, settings.dialect),
                            new RulesetBuilder(dataplane.portNames(), settings.warnings).matches()))
                    .orElseGet(() -> run(
                            worker,
                            Pipeline.of(dataplane.flows().ruleset(), settings.dialect),
                            dataplane.flows().reader().matches().copy(settings.warnings))));
        }

        private TraceAnswer run(QuestionWorker worker, Pipeline pipeline, MatchParser parser) {
            TracedPackets reader = new TracedPackets(parser, pipeline, settings.warnings);
            Packet packet = reader.packet(fields, frame, nth);
            Scenario scenario = new Scenario(
                    down.stream().map(reader::port).collect(Collectors.toSet()),
                    parser.match(connection, "--ct"),
                    nextStates.stream().map(reader::state).toList());
            Scenario.Exchange exchange = withReply
                    ? scenario.runWithReplies(pipeline, packet)
                    : new Scenario.Exchange(scenario.run(pipeline, packet), List.of());
            int lookups = exchange.request().steps(Trace.Tracked.class).size();
            if (lookups < nextStates.size()) {
                settings.warnings.accept("--ct-next is given " + nextStates.size() + " times, and the packet makes "
                        + Text.count(lookups, "such lookup"));
            }
            boolean lacksTtl = frame.isEmpty() && !fields.contains("ttl=") && !packet.isSet(Slots.IP_TTL.bits());
            TraceView view = new TraceView(exchange, withReply, pipeline, dataplane.portNames(), lacksTtl);
            return new TraceAnswer(worker, view, exchange, dataplane);
        }
    }
}
