package flowproof.engine.placement.search;

import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * List scheduling: fills one stage after another, first with the tables that have the longest chains of dependencies
 * after them.
 */
final class GreedyPlacement {
    private GreedyPlacement() {}

    /** The plain order for the seed 0, and a randomised one for any other. Empty if the chip runs out of stages. */
    static Optional<Placement> place(Problem problem, int seed) {
        int[] notBefore = new int[problem.size()];
        Optional<List<Piece>> pieces = fill(problem, seed, notBefore);
        while (pieces.isPresent() && delaysUsers(problem, pieces.get(), notBefore)) {
            pieces = fill(problem, seed, notBefore);
        }
        return pieces.map(found -> problem.placement(found, Optional.empty()));
    }

    /** Where the users of an array lie in several stages, they all wait for the last of these next time. */
    private static boolean delaysUsers(Problem problem, List<Piece> pieces, int[] notBefore) {
        boolean delays = false;
        for (List<Integer> users : problem.program().users().values()) {
            Set<String> names =
                    users.stream().map(user -> problem.table(user).name()).collect(Collectors.toSet());
            IntSummaryStatistics stages = pieces.stream()
                    .filter(piece -> names.contains(piece.table()))
                    .mapToInt(Piece::stage)
                    .summaryStatistics();
            if (stages.getMin() < stages.getMax()) {
                users.forEach(user -> notBefore[user] = Math.max(notBefore[user], stages.getMax()));
                delays = true;
            }
        }
        return delays;
    }

    private static Optional<List<Piece>> fill(Problem problem, int seed, int[] notBefore) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        double noise = seed == 0 ? 0 : 4 * random.nextDouble();
        double[] urgency = IntStream.range(0, problem.size())
                .mapToDouble(table -> problem.height(table) + noise * random.nextGaussian())
                .toArray();
        boolean isThrifty = seed == 0 || random.nextBoolean();
        List<Integer> waiting = IntStream.range(0, urgency.length)
                .boxed()
                .sorted(Comparator.comparingDouble(table -> -urgency[table]))
                .collect(Collectors.toCollection(ArrayList::new));
        long[] left = problem.program().tables().stream()
                .mapToLong(LogicalTable::entries)
                .toArray();
        int[] ends = new int[left.length];
        List<Piece> pieces = new ArrayList<>();
        for (int stage = 1; stage <= problem.chip().stages() && !waiting.isEmpty(); stage++) {
            ChipModel.Shelf shelf = problem.chipModel().shelf(stage);
            Map<LogicalTable.Matching, Integer> places = new EnumMap<>(Map.of(
                    LogicalTable.Matching.CONDITIONAL,
                    problem.chip().conditionals(),
                    LogicalTable.Matching.KEYLESS,
                    problem.chip().keylessTables()));
            BitSet tried = new BitSet();
            for (OptionalInt next = ready(problem, waiting, tried, ends, stage);
                    next.isPresent();
                    next = ready(problem, waiting, tried, ends, stage)) {
                int place = next.getAsInt();
                LogicalTable table = problem.table(place);
                tried.set(place);
                List<Piece> taken = places.getOrDefault(table.matching(), 1) == 0 || stage < notBefore[place]
                        ? List.of()
                        : shelf.take(table, left[place], isThrifty);
                pieces.addAll(taken);
                left[place] -= taken.stream().mapToLong(Piece::entries).sum();
                if (!taken.isEmpty() && left[place] == 0) {
                    places.computeIfPresent(table.matching(), (kind, free) -> free - 1);
                    ends[place] = stage;
                    waiting.remove(Integer.valueOf(place));
                }
            }
        }
        return waiting.isEmpty() ? Optional.of(pieces) : Optional.empty();
    }

    private static OptionalInt ready(Problem problem, List<Integer> waiting, BitSet tried, int[] ends, int stage) {
        return waiting.stream()
                .mapToInt(table -> table)
                .filter(table -> !tried.get(table)
                        && problem.incoming(table).entrySet().stream()
                                .allMatch(before -> ends[before.getKey()] > 0
                                        && ends[before.getKey()] + problem.gap(before.getValue()) <= stage))
                .findFirst();
    }
}
