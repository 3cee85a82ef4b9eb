package flowproof.engine.equivalence;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Threads;
import flowproof.engine.equivalence.context.AppliedSiteRules;
import flowproof.engine.equivalence.context.ComparisonContext;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.equivalence.witness.Counterexample;
import flowproof.engine.equivalence.witness.SpotCheck;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.diff.TableDiffs;
import flowproof.engine.pipeline.setting.Setting;
import flowproof.engine.site.SiteRules;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Decides whether two rulesets give every packet the same outcome, in every state of the switch. */
public final class Equivalence {
    private Equivalence() {}

    /** The two ways to a verdict, which must agree. */
    public enum Method {
        /** Runs both pipelines on sets of packets. */
        DIRECT,
        /** Multiplies each out into one table with canonical actions. For plain OpenFlow 1.3. */
        FLATTEN
    }

    /** How to compare. Start from {@link #defaults}. */
    public static final class Options {
        private Dialect dialect = Dialect.OVS;
        private Match scope = Match.ANY;
        private int mostDifferences = 10;
        private Budget budget = Budget.standard();

        private Method method = Method.DIRECT;
        private DatalogEngine engine = DatalogEngine.EMBEDDED;

        private Consumer<String> progress = stage -> {};

        private List<SiteRules> rules = List.of();

        private Optional<Consumer<String>> warnings = Optional.empty();

        private Options() {}

        /** Is told of each site rule that names nothing in either ruleset, or that excuses nothing. */
        public Options warnings(Consumer<String> value) {
            warnings = Optional.of(value);
            return this;
        }

        /** A site's own equivalence rules. They apply in this order. */
        public Options rules(List<SiteRules> value) {
            rules = List.copyOf(value);
            return this;
        }

        /** Gets a few words now and then on what is being done. */
        public Options progress(Consumer<String> value) {
            progress = value;
            return this;
        }

        public Options method(Method value) {
            method = value;
            return this;
        }

        public Options engine(DatalogEngine value) {
            engine = value;
            return this;
        }

        public static Options defaults() {
            return new Options();
        }

        public Options dialect(Dialect value) {
            dialect = value;
            return this;
        }

        /** Asks only about the arriving packets that match. */
        public Options scope(Match value) {
            scope = value;
            return this;
        }

        public Options mostDifferences(int value) {
            if (value < 1) {
                throw new IllegalArgumentException("at least one difference must be told");
            }
            mostDifferences = value;
            return this;
        }

        public Options budget(Budget value) {
            budget = value;
            return this;
        }

        public Match scope() {
            return scope;
        }

        public int mostDifferences() {
            return mostDifferences;
        }

        public Budget budget() {
            return budget;
        }
    }

    /**
     * One ruleset as a comparison with any of its peers sees it. Listed ports are numbered in the order of their names.
     */
    public static Pipeline amongPeers(Ruleset ruleset, Dialect dialect, List<SiteRules> rules, Theory theory) {
        if (!rules.isEmpty()) {
            return new AppliedSiteRules(
                            ruleset,
                            ruleset,
                            dialect,
                            rules.stream().map(SiteRules::betweenPeers).toList(),
                            theory)
                    .coarsened();
        }
        SortedMap<Long, String> inOrder = new TreeMap<>();
        ruleset.ports().names().values().stream().sorted().forEach(name -> inOrder.put(inOrder.size() + 1L, name));
        Ruleset peer = new Ruleset(
                "", List.of(), Map.of(), 0, Set.of(), new PortListing(inOrder, Set.of()), ruleset.meters(), List.of());
        return Pipeline.of(ruleset, Setting.forComparison(ruleset, peer, false, dialect));
    }

    public static Verdict compare(Ruleset a, Ruleset b) {
        return compare(a, b, Options.defaults());
    }

    /** A budget that is spent or cancelled gives the differences found so far, or else {@link Verdict.Undecided}. */
    public static Verdict compare(Ruleset a, Ruleset b, Options options) {
        try {
            return lowerAndDecide(a, b, options);
        } catch (LimitExceeded limit) {
            // Outside the methods themselves, a site's rules and the check of a proof use the budget too.
            return new Verdict.Undecided(List.of(), List.of(limit.reason()));
        }
    }

    private static Verdict lowerAndDecide(Ruleset a, Ruleset b, Options options) {
        Theory theory = new Theory(options.engine, options.budget);
        AppliedSiteRules site = new AppliedSiteRules(a, b, options.dialect, options.rules, theory);
        List<Pipeline> lowered = Threads.both(() -> site.lower(true), () -> site.lower(false));
        Findings<Counterexample> findings = new Findings<>(options.mostDifferences);
        Assumptions.note(a, b, options.scope, site, findings);
        Verdict verdict =
                decide(lowered.stream().map(site::withoutIgnoredTraffic).toList(), site, options, theory, findings);
        options.warnings.ifPresent(warnings -> {
            site.agreements()
                    .warnings(List.of(a), List.of(b), !(verdict instanceof Verdict.Undecided))
                    .forEach(warnings);
            IgnoredTrafficCheck.find(lowered, site, options.scope, theory).forEach(warnings);
        });
        return verdict;
    }

    private static Verdict decide(
            List<Pipeline> pipelines,
            AppliedSiteRules site,
            Options options,
            Theory theory,
            Findings<Counterexample> findings) {
        Pipeline first = pipelines.get(0);
        Pipeline second = pipelines.get(1);
        TableDiffs diffs = new TableDiffs();
        try {
            ComparisonContext context =
                    new ComparisonContext(first, second, site, options.scope, diffs, theory, options.progress);
            switch (options.method) {
                case DIRECT -> DirectMethod.compare(context, options.scope, findings);
                case FLATTEN -> FlatteningMethod.compare(context, options.scope, findings);
            }
        } catch (LimitExceeded limit) {
            findings.doubt(limit.reason());
        }
        site.agreements().assumptions().forEach(findings::assume);
        if (findings.provesEquivalence()) {
            SpotCheck.check(first, second, options.scope, diffs.unmatchedRules(), site::judge);
        }
        return Verdicts.of(findings, first, second, site, theory.budget());
    }
}
