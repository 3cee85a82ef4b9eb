package flowproof.engine.capacity.fitting;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches all contents of a pipeline with CP-SAT. Each point of the {@link PacketClasses} has variables for its path
 * and its register bits. The constraints say that each table is a function: two points that arrive with the same key
 * make the same move. So the model grows with the square of the points.
 */
final class ExactSearch {
    private final PacketClasses classes;
    private final Datapath pipeline;
    private final Counting counting;
    private final CpModel model = new CpModel();
    private final List<Map<String, Visit>> visits = new ArrayList<>();
    private final Map<List<Object>, Literal> differences = new HashMap<>();
    private final List<Object> actions;

    /** How entries count against a table's limit. */
    enum Counting {
        /** One for each value in the classes of the point. This is an upper bound, so a solution is a fit. */
        IN_FULL,
        /**
         * One for a class, and none in a table with wildcards. This is a lower bound, so infeasibility refutes.
         */
        AT_LEAST
    }

    /** Contents; or none, and whether it is proved that there are none. */
    record Result(Optional<Contents> contents, boolean impossible) {}

    /**
     * A point at a table: whether it arrives, which next table it takes or else its action, and the bits that it
     * writes.
     */
    private record Visit(Literal arrives, List<BoolVar> successors, List<BoolVar> bits) {}

    private ExactSearch(PacketClasses classes, Datapath pipeline, Counting counting) {
        this.classes = classes;
        this.pipeline = pipeline;
        this.counting = counting;
        actions = classes.actions().stream().distinct().toList();
    }

    static Result run(PacketClasses classes, Datapath pipeline, Counting counting, Duration limit) {
        Loader.loadNativeLibraries();
        return new ExactSearch(classes, pipeline, counting).solve(limit);
    }

    private Result solve(Duration limit) {
        classes.points().forEach(point -> visits.add(way()));
        Budget budget = classes.load().budget();
        for (Stage table : pipeline.tables()) {
            if (budget.isSpent()) {
                return new Result(Optional.empty(), false);
            }
            constrain(table);
        }
        CpSolver solver = new CpSolver();
        // One worker gives the same contents in every run, and the model is too nearly pure logic to gain from a
        // relaxation.
        solver.getParameters()
                .setNumWorkers(1)
                .setLinearizationLevel(0)
                .setCpModelPresolve(false)
                .setMaxTimeInSeconds(limit.toMillis() / 1000.0);
        CpSolverStatus status = budget.supervise(() -> solver.solve(model), solver::stopSearch);
        if (status != CpSolverStatus.OPTIMAL && status != CpSolverStatus.FEASIBLE) {
            return new Result(Optional.empty(), status == CpSolverStatus.INFEASIBLE);
        }
        Optional<Contents> contents = Projection.of(
                classes.load(),
                classes.space(),
                pipeline,
                table -> classes.diagram(point -> {
                    Visit visit = visit(point, table);
                    int way = IntStream.range(0, visit.successors().size())
                            .filter(i -> solver.booleanValue(visit.successors().get(i)))
                            .findAny()
                            .orElse(-1);
                    int write = IntStream.range(0, visit.bits().size())
                            .map(i -> solver.booleanValue(visit.bits().get(i)) ? 1 << i : 0)
                            .sum();
                    return way < 0
                            ? Diagrams.FALSE
                            : classes.space()
                                    .terminal(
                                            way < table.next().size()
                                                    ? new Contents.Jump(
                                                            write, table.next().get(way))
                                                    : new Contents.Act(
                                                            classes.actions().get(point)));
                }));
        return new Result(contents.filter(found -> found.overfull().isEmpty()), false);
    }

    private Map<String, Visit> way() {
        Map<String, Visit> way = new HashMap<>();
        Map<String, List<Literal>> arrivals =
                new HashMap<>(Map.of(pipeline.tables().get(0).name(), List.of(model.trueLiteral())));
        for (Stage table : pipeline.tables()) {
            Visit visit = choices(model.newBoolVar(""), table);
            model.addExactlyOne(with(
                    arrivals.getOrDefault(table.name(), List.of()),
                    visit.arrives().not()));
            for (int i = 0; i < table.next().size(); i++) {
                arrivals.computeIfAbsent(table.next().get(i), unused -> new ArrayList<>())
                        .add(visit.successors().get(i));
            }
            way.put(table.name(), visit);
        }
        return way;
    }

    /** A register needs no more values than there are points, and is 0 unless the packet jumps on. */
    private Visit choices(Literal arrives, Stage table) {
        int width = pipeline.isRead(table)
                ? Math.min(
                        table.bits(),
                        BigInteger.valueOf(classes.points().size()).bitLength())
                : 0;
        Visit visit = new Visit(arrives, variables(table.next().size() + (table.egress() ? 1 : 0)), variables(width));
        model.addExactlyOne(with(visit.successors(), arrives.not()));
        visit.bits()
                .forEach(bit -> model.addBoolOr(
                        with(visit.successors().subList(0, table.next().size()), bit.not())));
        return visit;
    }

    private void constrain(Stage table) {
        Optional<BigInteger> limit = table.maxRules().filter(most -> table.matching() == Datapath.Matching.EXACT);
        Visit miss = choices(model.newBoolVar(""), table);
        List<BoolVar> missActions = variables(actions.size());
        model.addAtMostOne(List.<Literal>copyOf(missActions));
        LinearExprBuilder entries = LinearExpr.newBuilder();
        Map<List<Integer>, List<Integer>> earlier = new HashMap<>();
        for (int point = 0; point < visits.size(); point++) {
            Visit visit = visit(point, table);
            List<Integer> alike = earlier.computeIfAbsent(
                    table.keys().stream().map(classes.points().get(point)::get).toList(), unused -> new ArrayList<>());
            List<Literal> served = new ArrayList<>(List.of(visit.arrives().not()));
            for (int other : alike) {
                List<Literal> apart = new ArrayList<>(List.of(
                        visit.arrives().not(), visit(other, table).arrives().not()));
                for (String read : table.reads()) {
                    apart.add(differs(point, other, pipeline.table(read)));
                }
                requireSameMove(
                        apart,
                        visit,
                        visit(other, table),
                        table,
                        classes.actions().get(point).equals(classes.actions().get(other))
                                ? model.trueLiteral()
                                : model.falseLiteral());
                if (limit.isPresent()) {
                    BoolVar shares = model.newBoolVar("");
                    apart.forEach(reason -> model.addImplication(shares, reason.not()));
                    served.add(shares);
                }
            }
            alike.add(point);
            if (limit.isPresent()) {
                List<BoolVar> missOrOwnEntry = variables(2);
                requireSameMove(
                        List.of(missOrOwnEntry.get(0).not()),
                        visit,
                        miss,
                        table,
                        missActions.get(actions.indexOf(classes.actions().get(point))));
                served.addAll(missOrOwnEntry);
                model.addBoolOr(served);
                entries.addTerm(
                        missOrOwnEntry.get(1),
                        counting == Counting.AT_LEAST
                                ? 1
                                : capped(classes.weight(point, table.keys())
                                        .min(limit.get().add(BigInteger.ONE))));
            }
        }
        limit.filter(most -> most.bitLength() < 40).ifPresent(most -> model.addLessOrEqual(entries, most.longValue()));
    }

    /** Unless one of the reasons holds, the two visits make the same move. */
    private void requireSameMove(List<Literal> unless, Visit a, Visit b, Stage table, Literal sameAction) {
        for (int i = 0; i < a.successors().size(); i++) {
            model.addBoolOr(
                    with(unless, a.successors().get(i).not(), b.successors().get(i)));
        }
        if (table.egress()) {
            model.addBoolOr(with(unless, a.successors().get(table.next().size()).not(), sameAction));
        }
        for (int i = 0; i < a.bits().size(); i++) {
            model.addBoolOr(with(unless, a.bits().get(i).not(), b.bits().get(i)));
            model.addBoolOr(with(unless, a.bits().get(i), b.bits().get(i).not()));
        }
    }

    /** Whether two points have different values in a table's register. */
    private Literal differs(int point, int other, Stage table) {
        return differences.computeIfAbsent(List.of(point, other, table.name()), unused -> {
            BoolVar differs = model.newBoolVar("");
            List<BoolVar> inBit = variables(visit(point, table).bits().size());
            model.addBoolOr(with(inBit, differs.not()));
            for (int i = 0; i < inBit.size(); i++) {
                Literal a = visit(point, table).bits().get(i);
                Literal b = visit(other, table).bits().get(i);
                model.addBoolOr(List.of(inBit.get(i).not(), a, b));
                model.addBoolOr(List.of(inBit.get(i).not(), a.not(), b.not()));
                model.addBoolOr(List.of(differs, a.not(), b));
                model.addBoolOr(List.of(differs, a, b.not()));
            }
            return differs;
        });
    }

    private Visit visit(int point, Stage table) {
        return requireNonNull(visits.get(point).get(table.name()));
    }

    private List<BoolVar> variables(int count) {
        return Stream.generate(() -> model.newBoolVar("")).limit(count).toList();
    }

    private static long capped(BigInteger weight) {
        return weight.min(BigInteger.ONE.shiftLeft(41)).longValue();
    }

    private static List<Literal> with(List<? extends Literal> literals, Literal... more) {
        return Stream.concat(literals.stream(), Stream.of(more)).toList();
    }
}
