package flowproof.engine.placement.search;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import flowproof.engine.diagram.Budget;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.Rounding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The integer program of Jose et al. on CP-SAT. A table gets variables only for the stages that the bounds leave it, and
 * a dependency says that all of the first table's entries lie before any stage in which the second has begun.
 */
final class IntegerProgram {

    private final Problem problem;
    private final Objective objective;
    private final int horizon;
    private final CpModel model = new CpModel();
    private final List<ChipModel.Encoding> stages = new ArrayList<>();
    private final List<NavigableMap<Integer, TableInStage>> stays = new ArrayList<>();

    /** A table in a stage: whether it lies there, how much of it does, and whether it has begun by then or goes on until then. */
    private record TableInStage(BoolVar isHere, LinearExpr entries, BoolVar hasBegun, BoolVar goesOn) {}

    /**
     * What a search found.
     *
     * @param isSettled whether no placement within the limits is better, or none exists
     * @param bound no placement within the limits has a better value
     */
    record Result(Optional<Placement> placement, boolean isSettled, OptionalLong bound) {}

    private IntegerProgram(Problem problem, Objective objective, int horizon) {
        this.problem = problem;
        this.objective = objective;
        this.horizon = horizon;
    }

    /** Looks within the first so many stages for the best placement that is better than the value, if one is given. */
    static Result solve(Problem problem, Objective objective, int horizon, OptionalLong toBeat, Budget budget) {
        if (problem.fewestStages() > horizon
                || IntStream.range(0, problem.size())
                        .anyMatch(table -> problem.bounds().end(table) + problem.tail(table) > horizon)) {
            return new Result(Optional.empty(), true, OptionalLong.empty());
        }
        Loader.loadNativeLibraries();
        return new IntegerProgram(problem, objective, horizon).solve(toBeat, budget);
    }

    private Result solve(OptionalLong toBeat, Budget budget) {
        IntStream.rangeClosed(1, horizon)
                .forEach(stage -> stages.add(problem.chipModel().encode(model, stage)));
        IntStream.range(0, problem.size()).forEach(this::addTable);
        problem.program().users().values().forEach(this::keepTogether);
        limitPlaces(LogicalTable.Matching.CONDITIONAL, problem.chip().conditionals());
        limitPlaces(LogicalTable.Matching.KEYLESS, problem.chip().keylessTables());
        Map<Chip.Memory, LinearExpr> used = new LinkedHashMap<>();
        stages.forEach(stage -> used.putAll(stage.finish()));
        LinearArgument value = value(used);
        if (objective.isMaximised()) {
            toBeat.ifPresent(other -> model.addGreaterThan(value, other));
            model.maximize(value);
        } else {
            toBeat.ifPresent(other -> model.addLessThan(value, other));
            model.minimize(value);
        }
        CpSolver solver = new CpSolver();
        // One worker gives the same placement in every run, and here is faster than several that take turns.
        solver.getParameters().setNumWorkers(1);
        CpSolverStatus status = budget.supervise(() -> solver.solve(model), solver::stopSearch);
        if (status == CpSolverStatus.MODEL_INVALID) {
            throw new IllegalStateException(model.validate());
        }
        boolean isFound = status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE;
        return new Result(
                isFound ? Optional.of(placement(solver)) : Optional.empty(),
                status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.INFEASIBLE,
                isFound ? OptionalLong.of(Math.round(solver.bestObjectiveBound())) : OptionalLong.empty());
    }

    private void addTable(int place) {
        LogicalTable table = problem.table(place);
        boolean grows = objective.table().equals(Optional.of(table.name()));
        long needed = table.hasKey()
                ? Rounding.ceiling(table.entries(), problem.chipModel().grain())
                : 1;
        NavigableMap<Integer, TableInStage> own = new TreeMap<>();
        for (int stage = problem.bounds().start(place); stage <= horizon - problem.tail(place); stage++) {
            BoolVar isHere = model.newBoolVar("");
            LinearExpr entries = stages.get(stage - 1).add(table, grows ? Integer.MAX_VALUE : needed, isHere);
            TableInStage stay = new TableInStage(
                    isHere, table.hasKey() ? entries : isHere.build(), model.newBoolVar(""), model.newBoolVar(""));
            model.addImplication(isHere, stay.hasBegun());
            model.addImplication(isHere, stay.goesOn());
            if (!own.isEmpty()) {
                model.addImplication(own.lastEntry().getValue().hasBegun(), stay.hasBegun());
                model.addImplication(stay.goesOn(), own.lastEntry().getValue().goesOn());
            }
            if (stage <= problem.bounds().end(place)) {
                model.addEquality(stay.goesOn(), 1);
            }
            if (stage > horizon - problem.height(place)) {
                model.addEquality(stay.hasBegun(), 1);
            }
            own.put(stage, stay);
        }
        stays.add(own);
        model.addLinearConstraint(entries(own), needed, grows ? Integer.MAX_VALUE : needed);
        own.forEach((stage, stay) -> {
            // What is not done before a stage goes on in it. This ties the order of the tables to their sizes.
            model.addGreaterOrEqual(
                    LinearExpr.newBuilder().add(entries(own.headMap(stage))).addTerm(stay.goesOn(), needed), needed);
            model.addGreaterOrEqual(
                    LinearExpr.newBuilder()
                            .add(entries(own.tailMap(stage, false)))
                            .addTerm(stay.hasBegun(), needed),
                    needed);
            problem.incoming(place).forEach((before, dependency) -> Optional.ofNullable(
                            stays.get(before).ceilingEntry(stage + 1 - problem.gap(dependency)))
                    .ifPresent(late -> model.addImplication(
                            stay.hasBegun(), late.getValue().goesOn().not())));
        });
    }

    private void keepTogether(List<Integer> tables) {
        Map<Integer, BoolVar> chosen = new TreeMap<>();
        tables.forEach(table -> stays.get(table)
                .forEach((stage, stay) -> model.addImplication(
                        stay.isHere(), chosen.computeIfAbsent(stage, unused -> model.newBoolVar("")))));
        model.addAtMostOne(chosen.values().toArray(BoolVar[]::new));
    }

    private static LinearExpr entries(Map<Integer, TableInStage> some) {
        return LinearExpr.sum(some.values().stream().map(TableInStage::entries).toArray(LinearArgument[]::new));
    }

    private void limitPlaces(LogicalTable.Matching kind, int most) {
        IntStream.rangeClosed(1, horizon)
                .forEach(stage -> model.addLessOrEqual(
                        LinearExpr.sum(IntStream.range(0, stays.size())
                                .filter(table -> problem.table(table).matching() == kind)
                                .mapToObj(table -> stays.get(table).get(stage))
                                .filter(Objects::nonNull)
                                .map(TableInStage::isHere)
                                .toArray(BoolVar[]::new)),
                        most));
    }

    private LinearArgument value(Map<Chip.Memory, LinearExpr> used) {
        return switch (objective.aim()) {
            case STAGES -> stageCount();
            case MEMORY -> LinearExpr.sum(used.values().toArray(LinearArgument[]::new));
            case LATENCY -> latency();
            case SPARE -> {
                LinearExprBuilder spare = LinearExpr.newBuilder();
                objective
                        .table()
                        .ifPresentOrElse(
                                name -> spare.addTerm(
                                        entries(stays.get(requireNonNull(
                                                problem.program().places().get(name)))),
                                        problem.chipModel().grain()),
                                () -> problem.chip().memories().forEach(memory -> {
                                    long bits = (long) memory.rows() * memory.width();
                                    spare.add(bits * memory.blocks())
                                            .addTerm(used.getOrDefault(memory, LinearExpr.constant(0)), -bits);
                                }));
                yield spare;
            }
        };
    }

    private IntVar stageCount() {
        IntVar count = model.newIntVar(problem.fewestStages(), horizon, "");
        for (int table = 0; table < stays.size(); table++) {
            LinearExprBuilder end = LinearExpr.newBuilder().add(stays.get(table).firstKey() - 1L + problem.tail(table));
            stays.get(table).values().forEach(stay -> end.add(stay.goesOn()));
            model.addLessOrEqual(end, count);
        }
        return count;
    }

    private IntVar latency() {
        Chip.Cycles cycles = problem.chip().cycles();
        long most = (long) horizon * Math.max(cycles.stage(), cycles.match());
        List<IntVar> times = Stream.generate(() -> model.newIntVar(0, most, ""))
                .limit(horizon)
                .toList();
        IntStream.range(1, horizon)
                .forEach(i ->
                        model.addGreaterOrEqual(times.get(i), LinearExpr.affine(times.get(i - 1), 1, cycles.stage())));
        IntVar total = model.newIntVar(problem.fewestCycles(), most + cycles.last(), "");
        List<IntVar> ends = new ArrayList<>();
        for (int table = 0; table < stays.size(); table++) {
            IntVar start = model.newIntVar(0, most, "");
            IntVar end = model.newIntVar(0, most, "");
            model.addLessOrEqual(LinearExpr.affine(start, 1, (problem.span(table) - 1) * cycles.stage()), end);
            stays.get(table).forEach((stage, stay) -> {
                model.addLessOrEqual(start, times.get(stage - 1)).onlyEnforceIf(stay.hasBegun());
                model.addGreaterOrEqual(end, times.get(stage - 1)).onlyEnforceIf(stay.goesOn());
            });
            problem.incoming(table)
                    .forEach((before, dependency) -> model.addGreaterOrEqual(
                            start, LinearExpr.affine(ends.get(before), 1, problem.delay(dependency))));
            model.addGreaterOrEqual(total, LinearExpr.affine(end, 1, cycles.last()));
            ends.add(end);
        }
        return total;
    }

    private Placement placement(CpSolver solved) {
        List<Piece> pieces = new ArrayList<>(
                stages.stream().flatMap(stage -> stage.pieces(solved).stream()).toList());
        for (int place = 0; place < stays.size(); place++) {
            LogicalTable table = problem.table(place);
            stays.get(place).entrySet().stream()
                    .filter(stay -> !table.hasKey()
                            && solved.booleanValue(stay.getValue().isHere()))
                    .forEach(stay -> pieces.add(Piece.keyless(table, stay.getKey())));
        }
        return problem.placement(pieces, objective.table());
    }
}
