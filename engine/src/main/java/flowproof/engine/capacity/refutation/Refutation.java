package flowproof.engine.capacity.refutation;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.diagram.LimitExceeded;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tries the counting arguments in turn. Each is a necessary condition for any table contents, so each uses the exact τ:
 * its upper bound τ_G could only prove a fit.
 */
public final class Refutation {
    /**
     * Up to so many tables, every subset is tried as a cut. Beyond it, each prefix of the pipeline is, and each table
     * with those whose registers reach it.
     */
    private static final int FEW_TABLES = 6;

    private final Datapath pipeline;

    private final Set<String> read;

    private Refutation(ComputationalLoad load, Datapath pipeline) {

        this.pipeline = pipeline;
        read = load.sampleDependencies(load.program().function());
    }

    /** If larger tables are known to be enough, no register or jump is a bottleneck, and only entries are counted. */
    public static Optional<Fit.DoesNotFit> of(ComputationalLoad load, Datapath pipeline, boolean onlyLacksEntries) {
        Refutation search = new Refutation(load, pipeline);
        if (pipeline.tables().stream().noneMatch(Stage::egress)) {
            return Optional.of(new Fit.DoesNotFit(
                    "no table may give an action", List.of(), "make the last table an egress table"));
        }
        List<String> unmatched = search.read.stream()
                .filter(key -> !keys(pipeline.tables()).contains(key))
                .toList();
        if (!unmatched.isEmpty()) {
            return Optional.of(new Fit.DoesNotFit(
                    "the action depends on " + load.names(unmatched) + ", which no table matches",
                    List.of(),
                    "match on " + load.names(unmatched) + " in an egress table"));
        }
        Stream<Supplier<Optional<Fit.DoesNotFit>>> arguments = Stream.concat(
                search.groups()
                        .filter(group -> !onlyLacksEntries)
                        .map(group -> () -> new Bottleneck(load, pipeline, group).refute(search.read)),
                new EntryCounts(load, pipeline, search.read).arguments());
        return arguments
                .flatMap(argument -> {
                    try {
                        return argument.get().stream();
                    } catch (LimitExceeded tooLarge) {
                        // Another argument may need a smaller diagram. If time is up, the caller's next step says so.
                        return Stream.empty();
                    }
                })
                .findFirst();
    }

    private Stream<List<Stage>> groups() {
        List<Stage> tables = pipeline.tables();
        Stream<List<Stage>> groups = tables.size() <= FEW_TABLES
                ? IntStream.range(1, 1 << tables.size()).mapToObj(mask -> tables.stream()
                        .filter(table -> (mask >> tables.indexOf(table) & 1) == 1)
                        .toList())
                : Stream.concat(
                        tables.stream().map(this::withRegisterSources),
                        IntStream.range(1, tables.size()).mapToObj(end -> tables.subList(0, end)));
        return groups.sorted(Comparator.comparingInt(List::size));
    }

    private List<Stage> withRegisterSources(Stage table) {
        Set<Stage> group = new HashSet<>(Set.of(table));
        table.reads().forEach(other -> group.addAll(withRegisterSources(pipeline.table(other))));
        return pipeline.tables().stream().filter(group::contains).toList();
    }

    static Set<String> keys(List<Stage> tables) {
        return tables.stream().flatMap(table -> table.keys().stream()).collect(Collectors.toSet());
    }
}
