package flowproof.api;

import flowproof.drools.RuleFiles;
import flowproof.engine.equivalence.BridgeSettings;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.fib.Fib;
import flowproof.engine.fib.FibEquivalence;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.report.flows.VerdictView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Whether two switches, or two routing tables, treat every packet alike. */
public final class EquivAnswer extends Answer {
    private final VerdictView view;
    private final Verdict numbered;
    private final Dataplane a;
    private final Dataplane b;

    /**
     * The evidence for one difference, as values.
     *
     * @param difference the traffic, the state that it needs and the two outcomes, in words
     * @param packet one packet that is treated differently
     * @param flowsOfA the flows that it meets in the first switch and that the second lacks; none, if the second has only added some
     * @param flowsOfB likewise in the second
     */
    public record Counterexample(Difference difference, Frame packet, List<Flow> flowsOfA, List<Flow> flowsOfB) {}

    private EquivAnswer(QuestionWorker worker, VerdictView view, Verdict numbered, Dataplane a, Dataplane b) {
        super(worker, view, view.comparison().word());
        this.view = view;
        this.numbered = numbered;
        this.a = a;
        this.b = b;
    }

    /** The verdict, with its assumptions and its differences or reasons. */
    public Verdict verdict() {
        return view.comparison().verdict();
    }

    /** One for each difference of the verdict. */
    public List<Counterexample> counterexamples() {
        if (!(numbered instanceof Verdict.Different different)) {
            return List.of();
        }
        Optional<Inspector> first = a.isRoutes() ? Optional.empty() : Optional.of(new Inspector(a));
        Optional<Inspector> second = b.isRoutes() ? Optional.empty() : Optional.of(new Inspector(b));
        List<Counterexample> all = new ArrayList<>();
        for (Difference each : different.differences()) {
            all.add(new Counterexample(
                    view.comparison().differences().get(all.size()),
                    first.map(side -> side.arrival(each.packet()))
                            .orElseGet(() -> new Frame("", Inspector.packet(each.packet()))),
                    first.map(side -> side.flows(each.a().causes())).orElse(List.of()),
                    second.map(side -> side.flows(each.b().causes())).orElse(List.of())));
        }
        return List.copyOf(all);
    }

    /** What else to ask, if only what the switches store differs. The text has it too, and the JSON does not. */
    public Optional<String> advice() {
        return view.advice();
    }

    /** The options of {@link Flowproof#equiv}. */
    public static final class Question {
        private static final Set<Slot> READ_BY_ROUTES = Set.of(Slots.ETH_TYPE, Slots.IPV4_DST, Slots.IPV6_DST);

        private final Settings settings;
        private final Dataplane a;
        private final Dataplane b;
        private final List<String> rules = new ArrayList<>();
        private String match = "";
        private Optional<String> table = Optional.empty();
        private int mostDifferences = 10;
        private Equivalence.Method method = Equivalence.Method.DIRECT;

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

        /** Of routes, compares only this table, VRF or BGP peer. */
        public Question table(String name) {
            table = Optional.of(name);
            return this;
        }

        /** Tells at most this many causes, and not 10. */
        public Question maxDifferences(int most) {
            mostDifferences = Checks.positive(most, "--max-differences");
            return this;
        }

        /** Chooses another way to the verdict than the direct one. */
        public Question method(Equivalence.Method value) {
            method = value;
            return this;
        }

        /** Compares the two. */
        public EquivAnswer ask() {
            if (a.isRoutes() != b.isRoutes()) {
                throw new BadInput(
                        a.isRoutes() ? a.name() : b.name(),
                        "holds routes, which cannot be compared with the flows in "
                                + (a.isRoutes() ? b.name() : a.name())
                                + ": a route names a next hop, and nothing says which port and MAC address that is");
            }
            return settings.run(worker -> {
                Equivalence.Options options = Equivalence.Options.defaults()
                        .dialect(settings.dialect)
                        .mostDifferences(mostDifferences)
                        .budget(worker.budget())
                        .method(method)
                        .engine(settings.engine)
                        .progress(settings.progress);
                return a.isRoutes() ? compareRoutes(worker, options) : compareFlows(worker, options);
            });
        }

        private EquivAnswer compareFlows(QuestionWorker worker, Equivalence.Options options) {
            Forwarding.Flows first = a.flows();
            Forwarding.Flows second = b.flows();
            if (table.isPresent()) {
                throw new BadInput(
                        "--table", "chooses a routing table; for flows, --entry-table says where packets start");
            }
            a.checkNumberedLike(b);
            RulesetBuilder.checkComparable(first.reader(), second.reader(), a.name(), b.name());
            MatchParser parser = first.reader().matches().copy(settings.warnings);
            options.scope(Checks.arriving(parser, match));
            if (!rules.isEmpty()) {
                options.rules(RuleFiles.read(rules, parser)).warnings(settings.warnings);
            }
            Verdict verdict = Equivalence.compare(first.ruleset(), second.ruleset(), options);
            if (a.asBridge().isPresent() && b.asBridge().isPresent()) {
                verdict = BridgeSettings.qualify(
                        verdict, a.asBridge().get(), b.asBridge().get());
            }
            return answer(
                    worker, verdict, Optional.of(settings.dialect), Narration.ports(first.ruleset(), second.ruleset()));
        }

        private EquivAnswer compareRoutes(QuestionWorker worker, Equivalence.Options options) {
            if (!rules.isEmpty()) {
                throw new BadInput("--rules", "site rules are about ports and fields, and FIBs have only next hops");
            }
            options.scope(Checks.match(new MatchParser(), match, READ_BY_ROUTES::contains, "is not read by a FIB"));
            return answer(
                    worker, FibEquivalence.compare(chosen(a), chosen(b), options), Optional.empty(), PortListing.NONE);
        }

        private Fib chosen(Dataplane routes) {
            Fib fib = routes.routes().orElseThrow();
            return table.map(fib::only).orElse(fib);
        }

        private EquivAnswer answer(
                QuestionWorker worker, Verdict verdict, Optional<Dialect> dialect, PortListing ports) {
            if (verdict instanceof Verdict.Different different) {
                different.warnings().forEach(settings.warnings);
            }
            NamedVerdict named = NamedVerdict.of(a.name(), b.name(), verdict, a.portNames()::restore, ports);
            return new EquivAnswer(worker, new VerdictView(named, dialect), verdict, a, b);
        }
    }
}
