package flowproof.api;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import flowproof.souffle.Souffle;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The entry point: it reads and builds dataplanes, and starts questions.
 *
 * <p>It is immutable, and so are dataplanes and answers, so threads can share all three. Each question runs on a thread of its own,
 * with the deep stack that decision diagrams need, while the caller waits. Interrupting the caller cancels the question. A question
 * that is cancelled, or runs out of time or nodes, has an undecided answer, or else throws {@link LimitExceeded} if it has nothing to
 * show. Questions that run at once share the heap, so give each its part with {@link #withBudget}.
 */
public final class Flowproof {
    private final Settings settings;

    Flowproof(Settings settings) {
        this.settings = settings;
    }

    /** With the semantics of Open vSwitch and no time limit. Warnings go to the system logger {@code flowproof}. */
    public static Flowproof create() {
        return new Flowproof(Settings.defaults());
    }

    /** Follows Open vSwitch, or the OpenFlow specification, where the two differ. */
    public Flowproof withDialect(Dialect dialect) {
        return new Flowproof(settings.with(changed -> changed.dialect = dialect));
    }

    /** Limits each question's time, counted from when it is asked. */
    public Flowproof withTimeout(Duration timeout) {
        return new Flowproof(settings.with(changed -> changed.timeout = Optional.of(timeout)));
    }

    /** Limits the nodes of each question's diagrams, and can set a deadline for all questions or cancel them. */
    public Flowproof withBudget(Budget budget) {
        return new Flowproof(settings.with(changed -> changed.budget = budget));
    }

    /** Has Soufflé evaluate the Datalog rules. The program is a path, or a name to be found on the PATH. */
    public Flowproof withSouffle(String program) {
        return new Flowproof(settings.with(changed -> changed.engine = new Souffle(program)));
    }

    /** Sends warnings on the input here, from any thread. */
    public Flowproof withWarnings(Consumer<String> warnings) {
        return new Flowproof(settings.with(changed -> changed.warnings = warnings));
    }

    /** Sends a few words here now and then, from any thread, on what a long question is doing. */
    public Flowproof withProgress(Consumer<String> progress) {
        return new Flowproof(settings.with(changed -> changed.progress = progress));
    }

    /** Reads a file of flows or routes in any format, or a host from a folder of dumps or a sosreport. */
    public Dataplane read(Path path) {
        return reader(path.toString()).read();
    }

    /** Starts to read anything that the command line takes: also {@code -}, {@code ovs:}, {@code ovs:NAME} and {@code tcp:HOST:PORT}. */
    public DataplaneReader reader(String location) {
        return new DataplaneReader(settings, location);
    }

    /** Reads flows or routes from a text in any format. The name stands for it in reports. */
    public Dataplane parse(String name, String text) {
        return new DataplaneReader(settings, name).parse(text);
    }

    /** Takes a ruleset that a program has built, or that an answer holds. */
    public Dataplane of(Ruleset ruleset) {
        return Dataplane.of(ruleset, settings);
    }

    /** Starts to build a host, or a single bridge with its ports. */
    public HostBuilder host(String name) {
        return new HostBuilder(settings, name);
    }

    /** Do two switches, or two routing tables, treat every packet alike, in every state of the switch? */
    public EquivAnswer.Question equiv(Dataplane a, Dataplane b) {
        return new EquivAnswer.Question(settings, a, b);
    }

    /** Do two switches or hosts send the same frames for the first packet of each connection? They need share no structure. */
    public FirstPacketsAnswer.Question equivFirstPackets(Dataplane a, Dataplane b) {
        return new FirstPacketsAnswer.Question(settings, a, b);
    }

    /** What happens to one packet? It is in flow syntax, such as {@code in_port=1,tcp,tp_dst=80}, and its other fields are 0. */
    public TraceAnswer.Question trace(Dataplane dataplane, String packet) {
        return new TraceAnswer.Question(settings, dataplane, packet);
    }

    /** What happens to a packet that another answer has given, if it comes in on its port? */
    public TraceAnswer.Question trace(Dataplane dataplane, Frame packet) {
        boolean isNumber = packet.port().matches("\\d+|LOCAL");
        return trace(
                dataplane, "in_port=" + (isNumber ? packet.port() : '"' + packet.port() + '"') + "," + packet.fields());
    }

    /** Which route does an address take in each routing table? */
    public RouteAnswer.Question route(Dataplane routes, String address) {
        return new RouteAnswer.Question(settings, routes, address);
    }

    /** Which packets get from which port to which? */
    public ReachAnswer.Question reach(Dataplane dataplane) {
        return new ReachAnswer.Question(settings, dataplane);
    }

    /** Does a switch or a host keep to a policy on who may reach whom? */
    public CheckAnswer.Question check(Dataplane dataplane) {
        return new CheckAnswer.Question(settings, dataplane);
    }

    /** Which flows are dead, ambiguous or wasteful? */
    public LintAnswer.Question lint(Dataplane dataplane) {
        return new LintAnswer.Question(settings, dataplane);
    }

    /** Which single table forwards as a plain OpenFlow 1.3 pipeline does? */
    public FlattenAnswer.Question flatten(Dataplane dataplane) {
        return new FlattenAnswer.Question(settings, dataplane);
    }

    /** How much does a program need, or a pipeline offer? Of two pipelines, does one dominate? Files are as for {@link #fit}. */
    public CapacityAnswer.Question capacity(String... files) {
        return new CapacityAnswer.Question(settings, List.of(files));
    }

    /**
     * Can each pipeline run each routing program?
     *
     * @param files in any order: {@code .route} programs, and pipelines as YAML, as Table Type Patterns or by a name such as {@code
     *     example-dp}
     */
    public FitAnswer.Question fit(String... files) {
        return new FitAnswer.Question(settings, List.of(files));
    }

    /** Which OpenFlow rules implement a {@code .route} program? */
    public CompileAnswer.Question compile(Path program) {
        return new CompileAnswer.Question(settings, program);
    }

    /**
     * Where on a chip does each table of a P4 program go?
     *
     * @param tables logical tables in YAML, or the BMv2 JSON that p4c writes
     * @param target {@code rmt}, {@code flexpipe}, or a chip's YAML file
     */
    public MapAnswer.Question map(Path tables, String target) {
        return new MapAnswer.Question(settings, tables, target);
    }
}
