package flowproof.engine.capacity.fitting;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.refutation.Refutation;
import flowproof.engine.classifier.Registers;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.DataflowGraph;
import java.math.BigInteger;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides whether a pipeline realizes a program. The capacity theorem is only a sufficient condition, so it is one of
 * four methods: a {@link Refutation} by counting, the {@link Theorem}, {@link DecisionPartitioning}, and last an {@link
 * ExactSearch}. All contents go through {@link ContentsProof}.
 *
 * <p>An open map may hold anything. A program that has one fits only by the theorem, whose bounds hold for all
 * contents, and is refuted by the sample as a counterexample.
 */
public final class Fitting {
    private static final Duration SEARCH_TIME = Duration.ofSeconds(60);
    private static final Duration REMEDY_TIME = Duration.ofSeconds(1);

    private final ComputationalLoad load;
    private final Datapath pipeline;
    private final Theory theory;
    private final boolean isOpen;

    private Fitting(ComputationalLoad load, Datapath pipeline, Theory theory) {
        this.load = load;
        this.pipeline = pipeline;
        this.theory = theory;
        isOpen = !load.program().samples().isEmpty();
    }

    /** Throws {@link BadInput} if a table matches on a field that is neither a header nor the program's. */
    public static Fit decide(ComputationalLoad load, Datapath pipeline, Theory theory) {
        return decide(load, pipeline, theory, true);
    }

    static Fit decide(ComputationalLoad load, Datapath pipeline, Theory theory, boolean seeksRemedy) {
        load.include(pipeline);
        try {
            return new Fitting(load, pipeline, theory).decide(seeksRemedy);
        } catch (LimitExceeded limit) {
            return new Fit.Undecided(limit.reason());
        }
    }

    /** Codewords suit exact tables. Masks and priorities are better used in the order in which the program was written. */
    private Fit decide(boolean seeksRemedy) {
        DecisionPartitioning partitioning = new DecisionPartitioning(load, pipeline);
        boolean hasWildcards =
                pipeline.tables().stream().anyMatch(table -> table.matching() != Datapath.Matching.EXACT);
        Supplier<Optional<Fit>> inOwnOrder =
                () -> isOpen ? Optional.empty() : partitioning.contents().map(this::partitioned);
        Supplier<Optional<Fit>> byCounting = () -> {
            load.actions();
            return Refutation.of(load, pipeline, partitioning.leastOverfull().isPresent())
                    .map(this::forSample);
        };
        Optional<Fit> found = hasWildcards
                ? inOwnOrder.get().or(byCounting).or(this::byTheorem)
                : byCounting.get().or(this::byTheorem).or(inOwnOrder);
        Fit fit = found.orElseGet(() -> bySearch(seeksRemedy));
        return partitioning
                .leastOverfull()
                .map(contents -> withSufficientSizes(fit, contents))
                .orElse(fit);
    }

    private Fit partitioned(Contents contents) {
        ContentsProof.check(load, contents, load.order());
        List<String> derivation = pipeline.tables().stream()
                .filter(table -> contents.entryCount(table).signum() > 0)
                .map(table -> table.name() + " decides by "
                        + contents.tableContents(table).decision().keys().stream()
                                .map(key -> Registers.isRegister(key)
                                        ? "the " + key
                                        : load.field(key).name())
                                .collect(Collectors.joining(", ")))
                .toList();
        return new Fit.Fits(
                "tables that follow the program's own tests are proved equal to it", contents, false, derivation);
    }

    /** Adds the table sizes that would be enough, which contents that were too large have shown. */
    private Fit withSufficientSizes(Fit fit, Contents contents) {
        List<Stage> overfull = pipeline.tables().stream()
                .filter(table -> !contents.tableContents(table).isWithin(table))
                .toList();
        String enough = overfull.stream()
                .map(table -> contents.entryCount(table) + " rules in " + table.name())
                .collect(Collectors.joining(" and "));
        if (fit instanceof Fit.Undecided && !overfull.isEmpty()) {
            return new Fit.Undecided("the smallest contents that were found need " + enough
                    + ", which is more than there is room for;" + " no count shows that fewer cannot do");
        }
        return fit instanceof Fit.DoesNotFit no && !overfull.isEmpty()
                ? new Fit.DoesNotFit(
                        no.reason(), no.bottleneck(), no.remedy() + "; " + enough + " would do", no.derivation())
                : fit;
    }

    private Optional<Fit> byTheorem() {
        for (Theorem.Realization realization : new Theorem(load, pipeline, theory)
                .realizations(load.program().function(), pipeline.tables().get(0))) {
            Optional<Contents> contents =
                    construct(realization).filter(found -> found.overfull().isEmpty());
            if (contents.isPresent()) {
                ContentsProof.check(load, contents.get(), CodewordConstruction.order(realization));
                String reason = isOpen
                        ? "the capacity theorem holds for any contents of the open maps, and tables built for a sample are proved equal to the program"
                        : "tables built from codewords are proved equal to the program";
                return Optional.of(new Fit.Fits(reason, contents.get(), true, realization.derivation()));
            }
        }
        return Optional.empty();
    }

    private Optional<Contents> construct(Theorem.Realization realization) {
        try {
            return CodewordConstruction.of(load, pipeline, realization);
        } catch (LimitExceeded tooLarge) {
            theory.budget().checkTime();
            return Optional.empty();
        }
    }

    private Fit bySearch(boolean seeksRemedy) {
        Set<String> keys =
                new LinkedHashSet<>(DataflowGraph.fields(load.program().function()));
        pipeline.tables().forEach(table -> keys.addAll(table.keys()));
        // Where entries are limited, two values of one class may have to take different ways.
        boolean isLimited =
                pipeline.tables().stream().anyMatch(table -> table.maxRules().isPresent());
        Optional<PacketClasses> found = (isLimited
                                && load.scope(keys).compareTo(BigInteger.valueOf(PacketClasses.MOST_POINTS)) <= 0
                        ? PacketClasses.of(load, keys, true)
                        : Optional.<PacketClasses>empty())
                .or(() -> PacketClasses.of(load, keys, false));
        if (found.isEmpty()) {
            return new Fit.Undecided(
                    "neither the theorem nor counting settles it, and the fields' classes have more than "
                            + PacketClasses.MOST_POINTS + " combinations, too many to search");
        }
        PacketClasses classes = found.get();
        ExactSearch.Result result = ExactSearch.run(
                classes,
                pipeline,
                ExactSearch.Counting.IN_FULL,
                theory.budget().timeLeft().orElse(SEARCH_TIME));
        if (result.contents().isPresent()) {
            ContentsProof.check(load, result.contents().get(), classes.space().keys());
            return isOpen
                    ? new Fit.Undecided(
                            "a sample of the open maps fits, but the theorem does not show that all contents do; give the maps their real contents")
                    : new Fit.Fits(
                            "tables found by exact search are proved equal to the program",
                            result.contents().get(),
                            false,
                            List.of("the theorem does not apply, so "
                                    + classes.points().size() + " classes of packets were searched"));
        }
        boolean isWeighted = isLimited
                && IntStream.range(0, classes.points().size())
                        .anyMatch(point ->
                                !classes.weight(point, List.copyOf(keys)).equals(BigInteger.ONE));
        if (result.impossible()
                && (!isWeighted
                        || ExactSearch.run(
                                        classes,
                                        pipeline,
                                        ExactSearch.Counting.AT_LEAST,
                                        theory.budget().timeLeft().orElse(SEARCH_TIME))
                                .impossible())) {
            String reason = "an exact search of all table contents finds none that gives each of "
                    + classes.points().size() + " classes of packets its action";
            return forSample(changes()
                    .filter(change -> seeksRemedy
                            && ExactSearch.run(
                                            classes,
                                            pipeline.with(change.getKey()),
                                            ExactSearch.Counting.IN_FULL,
                                            REMEDY_TIME)
                                    .contents()
                                    .isPresent())
                    .findFirst()
                    .map(change ->
                            new Fit.DoesNotFit(reason, List.of(change.getKey().name()), change.getValue()))
                    .orElse(new Fit.DoesNotFit(
                            reason,
                            List.of(),
                            "no change of one table's size or reads is enough; an egress table that matches on "
                                    + load.names(load.sampleDependencies(
                                            load.program().function())) + " would be")));
        }
        return new Fit.Undecided(
                "the exact search did not settle it: its time ran out, or only some ways of counting entries stay within the limits; a longer --timeout may help");
    }

    /** The candidates for a remedy: each smallest change of one table, with its description. */
    private Stream<Map.Entry<Stage, String>> changes() {
        List<Stage> tables = pipeline.tables();
        return Stream.of(
                        tables.stream()
                                .filter(pipeline::isRead)
                                .map(table -> Map.entry(
                                        table.sized(table.bits() + 1, table.maxRules()),
                                        table.name() + " needs " + (table.bits() + 1) + " register bits, not "
                                                + table.bits())),
                        tables.stream()
                                .filter(table -> table.maxRules().isPresent())
                                .map(table -> Map.entry(
                                        table.sized(table.bits(), Optional.empty()),
                                        table.name() + " needs more than "
                                                + table.maxRules().orElseThrow() + " rules")),
                        tables.stream().flatMap(table -> tables.stream()
                                .filter(other -> other.bits() > 0
                                        && pipeline.after(other).contains(table.name())
                                        && !table.reads().contains(other.name()))
                                .map(other -> Map.entry(
                                        table.reading(other.name()),
                                        "let " + table.name() + " read the register of " + other.name()))))
                .flatMap(Function.identity());
    }

    private Fit forSample(Fit.DoesNotFit refusal) {
        return isOpen
                ? new Fit.DoesNotFit(
                        "with the sample of the open maps, " + refusal.reason(),
                        refusal.bottleneck(),
                        refusal.remedy(),
                        refusal.derivation())
                : refusal;
    }
}
