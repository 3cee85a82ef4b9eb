package flowproof.engine.placement.search;

import flowproof.engine.diagram.Budget;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Mapping;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.TableGraph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Narrows a program that does not fit down to a few tables that do not fit even alone, by deleting tables while the
 * rest stays infeasible. The core is small, and within its time limit need not be minimal.
 */
final class InfeasibleCore {
    private static final Duration TIME = Duration.ofSeconds(10);
    private static final Duration TIME_FOR_ONE_TRY = Duration.ofSeconds(1);

    private InfeasibleCore() {}

    static Mapping.Refused of(Problem whole, Budget outer) {
        Chip chip = whole.chip();
        Budget budget = outer.within(TIME);
        boolean byBounds = whole.bounds().whole().stage() > chip.stages();
        Predicate<TableGraph> fails = program -> byBounds
                ? new Problem(program, chip).bounds().whole().stage() > chip.stages()
                : isRuledOut(program, chip, budget);
        // Small tables go first, and in large groups while that works.
        List<LogicalTable> candidates = whole.program().tables().stream()
                .sorted(Comparator.comparingLong(table -> table.entries() * (table.keyBits() + table.actionBits())))
                .toList();
        TableGraph core = whole.program();
        for (int size = Math.max(1, candidates.size() / 4); size > 0; size /= 2) {
            for (int from = 0; from < candidates.size() && !budget.isSpent(); from += size) {
                TableGraph smaller = core.without(candidates.subList(from, Math.min(candidates.size(), from + size)));
                core = smaller.tables().size() < core.tables().size() && fails.test(smaller) ? smaller : core;
            }
        }
        Bounds.Bound bound = new Problem(core, chip).bounds().whole();
        return new Mapping.Refused(
                byBounds
                        ? "it needs at least " + whole.fewestStages() + " stages, and the chip has " + chip.stages()
                        : "the search rules out every placement on the " + chip.stages() + " stages",
                Math.max(whole.fewestStages(), chip.stages() + 1L),
                core.tables().stream().map(LogicalTable::name).toList(),
                byBounds ? bound.reasons().get() : limits(core, chip, budget),
                Remedies.of(whole.program(), chip, core.tables(), outer.within(TIME)));
    }

    private static boolean isRuledOut(TableGraph program, Chip chip, Budget budget) {
        if (Remedies.greedily(program, chip, budget).isPresent()) {
            return false;
        }
        IntegerProgram.Result result = IntegerProgram.solve(
                new Problem(program, chip),
                Objective.STAGES,
                chip.stages(),
                OptionalLong.empty(),
                budget.within(TIME_FOR_ONE_TRY));
        return result.isSettled() && result.placement().isEmpty();
    }

    private static List<String> limits(TableGraph core, Chip chip, Budget budget) {
        List<String> reasons = new ArrayList<>(core.reduced().dependencies().stream()
                .map(each -> each.to() + " waits for " + each.from() + ": " + each.reason())
                .toList());
        core.users()
                .forEach((array, users) -> reasons.add(array + " lies in one stage with "
                        + users.stream()
                                .map(user -> core.tables().get(user).name())
                                .collect(Collectors.joining(" and "))));
        ChipModel.of(chip).relaxations().forEach((limit, roomier) -> Remedies.greedily(core, roomier, budget)
                .ifPresent(fits -> reasons.add("they run out of " + limit + ", and would fit with twice as much")));
        return reasons;
    }
}
