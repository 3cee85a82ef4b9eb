package flowproof.engine.capacity;

import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.Dataflow;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides whether a pipeline can run a program: by the theorem, by counting classes, and last by exact search. */
public final class Fitting {
    private static final Duration SEARCH_TIME = Duration.ofSeconds(60);
    private static final Duration REMEDY_TIME = Duration.ofSeconds(1);

    private final Load load;
    private final Datapath pipeline;
    private final Theory theory;
    private final boolean isOpen;

    private Fitting(Load load, Datapath pipeline, Theory theory) {
        this.load = load;
        this.pipeline = pipeline;
        this.theory = theory;
        isOpen = !load.program().samples().isEmpty();
    }

    /** Throws {@link BadInput} if a table matches on a field that is neither a header nor the program's. */
    public static Fit decide(Load load, Datapath pipeline, Theory theory) {
        return decide(load, pipeline, theory, true);
    }

    static Fit decide(Load load, Datapath pipeline, Theory theory, boolean seeksRemedy) {
        for (Datapath.Key key : pipeline.tables().stream()
                .flatMap(table -> table.match().stream())
                .toList()) {
            if (load.program().fields().stream().noneMatch(field -> field.key().equals(key.key()))) {
                load.include(MatchField.ofHeader(key.name())
                        .or(() -> key.size().map(size -> new MatchField(key.name(), key.key(), size)))
                        .orElseThrow(() -> key.place()
                                .fault(key.name() + " is neither a header nor a field of "
                                        + load.program().name())));
            }
        }
        Fitting fitting = new Fitting(load, pipeline, theory);
        try {
            load.actions();
            return Refutation.of(load, pipeline)
                    .<Fit>map(fitting::forSample)
                    .or(fitting::byTheorem)
                    .orElseGet(() -> fitting.bySearch(seeksRemedy));
        } catch (LimitExceeded limit) {
            return new Fit.Undecided(limit.reason());
        }
    }

    private Optional<Fit> byTheorem() {
        for (Theorem.Design design : new Theorem(load, pipeline, theory)
                .designs(load.program().result(), pipeline.tables().get(0))) {
            Optional<Contents> contents =
                    Construction.of(load, pipeline, design).filter(Contents::isWithinLimits);
            if (contents.isPresent()) {
                contents.get().prove(load.program());
                String reason = isOpen
                        ? "the capacity theorem holds for any contents of the open maps, and tables built for a sample are proved equal to the program"
                        : "tables built from codewords are proved equal to the program";
                return Optional.of(new Fit.Fits(reason, contents.get(), true, design.derivation()));
            }
        }
        return Optional.empty();
    }

    private Fit bySearch(boolean seeksRemedy) {
        Set<String> keys = new LinkedHashSet<>(Dataflow.fields(load.program().result()));
        pipeline.tables().forEach(table -> keys.addAll(table.keys()));
        // Where entries are limited, two values of one class may have to take different ways.
        boolean isLimited =
                pipeline.tables().stream().anyMatch(table -> table.maxRules().isPresent());
        Optional<Grid> found = (isLimited && load.scope(keys).compareTo(BigInteger.valueOf(Grid.MOST_POINTS)) <= 0
                        ? Grid.of(load, keys, true)
                        : Optional.<Grid>empty())
                .or(() -> Grid.of(load, keys, false));
        if (found.isEmpty()) {
            return new Fit.Undecided(
                    "neither the theorem nor counting settles it, and the fields' classes have more than "
                            + Grid.MOST_POINTS + " combinations, too many to search");
        }
        Grid grid = found.get();
        Search.Result result = Search.run(
                grid,
                pipeline,
                Search.Counting.IN_FULL,
                theory.budget().timeLeft().orElse(SEARCH_TIME));
        if (result.contents().isPresent()) {
            result.contents().get().prove(load.program());
            return isOpen
                    ? new Fit.Undecided(
                            "a sample of the open maps fits, but the theorem does not show that all contents do; give the maps their real contents")
                    : new Fit.Fits(
                            "tables found by exact search are proved equal to the program",
                            result.contents().get(),
                            false,
                            List.of("the theorem does not apply, so "
                                    + grid.points().size() + " classes of packets were searched"));
        }
        boolean isWeighted = isLimited
                && IntStream.range(0, grid.points().size()).anyMatch(point -> !grid.weight(point, List.copyOf(keys))
                        .equals(BigInteger.ONE));
        if (result.impossible()
                && (!isWeighted
                        || Search.run(
                                        grid,
                                        pipeline,
                                        Search.Counting.AT_LEAST,
                                        theory.budget().timeLeft().orElse(SEARCH_TIME))
                                .impossible())) {
            String reason = "an exact search of all table contents finds none that gives each of "
                    + grid.points().size() + " classes of packets its action";
            return forSample(changes()
                    .filter(change -> seeksRemedy
                            && Search.run(grid, pipeline.with(change.getKey()), Search.Counting.IN_FULL, REMEDY_TIME)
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
                                            load.program().result())) + " would be")));
        }
        return new Fit.Undecided(
                "the exact search did not settle it: its time ran out, or only some ways of counting entries stay within the limits; a longer --timeout may help");
    }

    /** The smallest changes of one table, and each in words. */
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
