package flowproof.engine.placement.search;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Budget;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Mapping;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.PlacementCheck;
import flowproof.engine.placement.TableGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/** Places tables: greedily first, and with the solver only if the bounds leave room for better. */
public final class Mapper {
    private static final int GREEDY_TRIES = 200;

    private Mapper() {}

    /** When the budget's time is up, the best placement so far is returned with its bound. */
    public static Mapping map(TableGraph program, Chip chip, Objective objective, Budget budget) {
        Optional<Mapping.Refused> byState = SharedState.refusal(program, chip);
        if (byState.isPresent()) {
            return byState.get();
        }
        for (LogicalTable table : program.tables()) {
            Optional<String> misfit = Problem.misfit(table, chip);
            if (misfit.isPresent()) {
                return new Mapping.Refused(
                        table.name() + " does not fit even alone: " + misfit.get(),
                        chip.stages() + 1L,
                        List.of(table.name()),
                        List.of(),
                        Remedies.of(program, chip, List.of(table), budget));
            }
        }
        Problem problem = new Problem(program, chip);
        long bound = bound(problem, objective);
        Optional<Placement> greedy = GreedyPlacement.place(problem, 0);
        Optional<Placement> best = objective
                .table()
                .map(name -> withLargestTable(problem, name, bound, budget))
                .orElseGet(() -> bestGreedy(problem, objective, bound, budget));
        OptionalLong found =
                best.stream().mapToLong(placement -> placement.value(objective)).findAny();
        if (found.isEmpty() || found.getAsLong() != bound) {
            IntegerProgram.Result result =
                    IntegerProgram.solve(problem, objective, horizon(chip, objective, found), found, budget);
            best = result.placement().isPresent() ? result.placement() : best;
            if (best.isEmpty()) {
                return result.isSettled()
                        ? InfeasibleCore.of(problem, budget)
                        : new Mapping.Unsettled(
                                "no placement was found in time, and none was ruled out; a longer --timeout may help",
                                problem.fewestStages());
            }
            long proved = result.isSettled()
                    ? best.get().value(objective)
                    : result.bound().orElse(bound);
            return placed(problem, objective, best.get(), objective.isBetter(proved, bound) ? bound : proved, greedy);
        }
        return placed(problem, objective, best.orElseThrow(), bound, greedy);
    }

    /** What the program needs and the chip's model has no limit for. */
    public static Optional<String> unchecked(TableGraph program, Chip chip) {
        return Optional.of(
                        "a FlexPipe chip has no memory for registers, counters or meters in its file, so their sizes are not checked")
                .filter(unused -> chip instanceof Chip.FlexPipe
                        && program.tables().stream()
                                .anyMatch(table -> table.directBits() > 0
                                        || !table.arrays().isEmpty()));
    }

    /** The best of many greedy orders. */
    static Optional<Placement> bestGreedy(Problem problem, Objective objective, long bound, Budget budget) {
        Optional<Placement> best = Optional.empty();
        long value = 0;
        for (int seed = 0;
                seed < GREEDY_TRIES
                        && problem.fewestStages() <= problem.chip().stages()
                        && (best.isEmpty() || value != bound)
                        && (seed == 0 || !budget.isSpent());
                seed++) {
            Optional<Placement> placement = GreedyPlacement.place(problem, seed);
            if (placement.isPresent()
                    && (best.isEmpty() || objective.isBetter(placement.get().value(objective), value))) {
                best = placement;
                value = placement.get().value(objective);
            }
        }
        return best;
    }

    private static Optional<Placement> withLargestTable(Problem problem, String name, long bound, Budget budget) {
        LongFunction<Optional<Placement>> sized =
                entries -> Remedies.greedily(problem.program().sized(name, entries), problem.chip(), budget);
        long own = problem.program().table(name).orElseThrow().entries();
        return sized.apply(Math.max(own, Remedies.largest(bound, entries -> sized.apply(entries)
                        .isPresent())))
                .map(placement -> new Placement(problem.program(), problem.chip(), placement.pieces()));
    }

    private static long bound(Problem problem, Objective objective) {
        Chip chip = problem.chip();
        long smallestBlock = chip.memories().stream()
                .mapToLong(memory -> (long) memory.rows() * memory.width())
                .min()
                .orElse(0);
        return switch (objective.aim()) {
            case STAGES -> problem.fewestStages();
            case MEMORY -> problem.bounds().blocks();
            case LATENCY -> problem.fewestCycles();
            case SPARE ->
                objective
                        .table()
                        .map(name -> requireNonNull(problem.program().places().get(name)))
                        .map(place -> IntStream.rangeClosed(
                                        problem.bounds().start(place), chip.stages() - problem.tail(place))
                                .mapToLong(stage -> problem.chipModel().most(problem.table(place), stage))
                                .sum())
                        .orElseGet(() -> new Placement(problem.program(), chip, List.of()).value(objective)
                                - smallestBlock * problem.bounds().blocks());
        };
    }

    /** No better placement needs more stages. */
    private static int horizon(Chip chip, Objective objective, OptionalLong found) {
        long stages = found.isEmpty()
                ? chip.stages()
                : switch (objective.aim()) {
                    case STAGES -> found.getAsLong() - 1;
                    case LATENCY ->
                        1
                                + (found.getAsLong() - 1 - chip.cycles().last())
                                        / chip.cycles().stage();
                    default -> chip.stages();
                };
        return (int) Math.min(stages, chip.stages());
    }

    private static Mapping placed(
            Problem problem, Objective objective, Placement placement, long bound, Optional<Placement> greedy) {
        List<String> faults = PlacementCheck.faults(placement);
        long value = placement.value(objective);
        if (!faults.isEmpty() || objective.isBetter(value, bound)) {
            throw new IllegalStateException("a placement of " + value + " " + objective.unit() + ", with the bound "
                    + bound + ", fails its check: " + faults);
        }
        long fewest = objective.equals(Objective.STAGES) ? bound : problem.fewestStages();
        List<String> reasons =
                new ArrayList<>(problem.bounds().whole().reasons().get());
        if (fewest > problem.bounds().whole().stage()) {
            reasons.add("that alone would allow " + problem.bounds().whole().stage()
                    + " stages, but the tables compete for them, and the search rules out fewer than " + fewest);
        }
        return new Mapping.Placed(
                placement,
                value,
                bound,
                fewest,
                greedy.stream().mapToLong(plain -> plain.value(objective)).findAny(),
                reasons);
    }
}
