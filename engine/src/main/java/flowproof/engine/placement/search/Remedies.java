package flowproof.engine.placement.search;

import flowproof.engine.diagram.Budget;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.PlacementCheck;
import flowproof.engine.placement.Rounding;
import flowproof.engine.placement.TableGraph;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** What would have to shrink for a program to fit. Each size that is named has been placed. */
final class Remedies {
    private static final int MOST_TABLES = 3;
    private static final int ORDERS = 8;
    private static final int WHOLE = 100;

    private Remedies() {}

    static List<String> of(TableGraph program, Chip chip, List<LogicalTable> conflict, Budget budget) {
        if (greedily(program.with(table -> table.hasKey() ? table.sized(1) : table), chip, budget)
                .isEmpty()) {
            return List.of("fewer entries are not enough: it takes fewer tables, narrower keys"
                    + (program.users().isEmpty() ? "" : ", smaller registers, counters and meters")
                    + " or a shorter chain of dependencies");
        }
        List<String> remedies = new ArrayList<>();
        for (LogicalTable table : conflict.stream()
                .filter(LogicalTable::hasKey)
                .sorted(Comparator.comparingLong(each -> -each.entries() * each.keyBits()))
                .toList()) {
            long size = remedies.size() == MOST_TABLES || budget.isSpent()
                    ? 0
                    : largest(table.entries(), entries -> greedily(program.sized(table.name(), entries), chip, budget)
                            .isPresent());
            if (size > 0) {
                remedies.add("it fits with --size " + table.name() + "=" + size + ", down from " + table.entries());
            }
        }
        long share = remedies.isEmpty()
                ? largest(WHOLE, percent -> greedily(
                                program.with(table -> table.sized(Rounding.ceiling(table.entries() * percent, WHOLE))),
                                chip,
                                budget)
                        .isPresent())
                : 0;
        return share > 0
                ? List.of("it fits with every table at " + share + "% of its size")
                : remedies.isEmpty() ? List.of("it fits with one entry in each table") : remedies;
    }

    /** By a few greedy orders. Nothing is no proof that there is none. */
    static Optional<Placement> greedily(TableGraph program, Chip chip, Budget budget) {
        if (program.tables().stream()
                .anyMatch(table -> Problem.misfit(table, chip).isPresent())) {
            return Optional.empty();
        }
        Problem problem = new Problem(program, chip);
        return IntStream.range(0, budget.isSpent() ? 1 : ORDERS)
                .boxed()
                .flatMap(seed -> GreedyPlacement.place(problem, seed).stream())
                .findFirst()
                .filter(placement -> PlacementCheck.faults(placement).isEmpty());
    }

    /** By bisection, a number up to the limit that passes the test; or 0. */
    static long largest(long limit, LongPredicate passes) {
        long low = 0;
        for (long high = limit; low < high; ) {
            long middle = (low + high + 1) / 2;
            if (passes.test(middle)) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
