package flowproof.engine.placement.search;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Rounding;
import flowproof.engine.placement.TableGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lower bounds on the stage in which each table can start and end. One is the critical path of its dependencies. The
 * other is the stages that its ancestors fill, by their demand for each resource.
 */
final class Bounds {
    private static final int MOST_NAMED = 5;

    private final List<LogicalTable> tables;
    private final List<ChipModel.Resource> resources;
    private final long[][] demands;
    private final List<Bound> starts = new ArrayList<>();
    private final List<Bound> ends = new ArrayList<>();
    private final Bound whole;

    /** A stage, and the reasons why it can be no earlier one. They are worded only if someone asks. */
    record Bound(long stage, Supplier<List<String>> reasons) {
        Bound then(long later, Supplier<String> reason) {
            return new Bound(later, () -> Stream.concat(reasons.get().stream(), Stream.of(reason.get()))
                    .toList());
        }

        Bound orLater(Bound other) {
            return other.stage > stage ? other : this;
        }
    }

    /** Every table must fit some stage at least in part. */
    Bounds(TableGraph program, Chip chip, ChipModel chipModel) {
        tables = program.tables();
        resources = new ArrayList<>(chipModel.resources());
        resources.add(new ChipModel.Resource(
                "places for conditionals",
                chip.conditionals(),
                table -> table.matching() == LogicalTable.Matching.CONDITIONAL ? 1 : 0));
        resources.add(new ChipModel.Resource(
                "places for keyless tables",
                chip.keylessTables(),
                table -> table.matching() == LogicalTable.Matching.KEYLESS ? 1 : 0));
        demands = resources.stream()
                .map(resource -> tables.stream().mapToLong(resource.demand()).toArray())
                .toArray(long[][]::new);
        List<BitSet> notLater = new ArrayList<>();
        List<BitSet> earlier = new ArrayList<>();
        for (SortedMap<Integer, Dependency> incoming : program.incoming()) {
            int own = starts.size();
            LogicalTable table = tables.get(own);
            notLater.add(new BitSet());
            earlier.add(new BitSet());
            Bound start = new Bound(1, () -> List.of(table.name() + " starts in stage 1"));
            for (Map.Entry<Integer, Dependency> before : incoming.entrySet()) {
                boolean separates = chip.separates(before.getValue().cause());
                notLater.get(own).or(notLater.get(before.getKey()));
                earlier.get(own).or((separates ? notLater : earlier).get(before.getKey()));
                long stage = ends.get(before.getKey()).stage() + (separates ? 1 : 0);
                start = start.orLater(ends.get(before.getKey())
                        .then(
                                stage,
                                () -> table.name() + " waits until stage " + stage + ": "
                                        + before.getValue().reason()));
            }
            Bound filled = filling(earlier.get(own));
            starts.add(start.orLater(filled.then(
                    filled.stage() + 1,
                    () -> table.name() + " depends on them all, and waits until stage " + (filled.stage() + 1))));
            notLater.get(own).set(own);
            long span = chipModel.span(table);
            long end = starts.get(own).stage() + span - 1;
            Bound alone = span == 1
                    ? starts.get(own)
                    : starts.get(own)
                            .then(
                                    end,
                                    () -> table.name() + " lasts until stage " + end + ": a stage holds "
                                            + chipModel.most(table) + " of its " + table.entries() + " entries");
            ends.add(alone.orLater(filling(notLater.get(own))));
        }
        BitSet all = new BitSet();
        all.set(0, tables.size());
        whole = ends.stream()
                .reduce(Bound::orLater)
                .orElse(new Bound(0, List::of))
                .orLater(filling(all));
    }

    /** No placement has fewer stages. */
    Bound whole() {
        return whole;
    }

    int start(int table) {
        return (int) starts.get(table).stage();
    }

    int end(int table) {
        return (int) ends.get(table).stage();
    }

    /** The fewest blocks that all the tables take, as far as a resource counts them. */
    long blocks() {
        return IntStream.range(0, demands.length)
                .filter(i -> resources.get(i).name().contains("blocks"))
                .mapToLong(i -> Arrays.stream(demands[i]).sum())
                .max()
                .orElse(0);
    }

    /** The stage that some tables fill up to, by those of them that start late. */
    private Bound filling(BitSet some) {
        List<Integer> lateFirst = some.stream()
                .boxed()
                .sorted(Comparator.comparingInt(table -> -start(table)))
                .toList();
        Bound best = new Bound(0, List::of);
        for (int r = 0; r < demands.length; r++) {
            ChipModel.Resource resource = resources.get(r);
            long[] demand = demands[r];
            long sum = 0;
            for (int i = 0; i < lateFirst.size(); i++) {
                sum += demand[lateFirst.get(i)];
                long stage = start(lateFirst.get(i)) - 1 + Rounding.ceiling(sum, resource.perStage());
                if (sum > 0 && stage > best.stage()) {
                    List<Integer> counted = lateFirst.subList(0, i + 1);
                    long total = sum;
                    Bound from = start(counted.get(i)) == 1 ? new Bound(1, List::of) : starts.get(counted.get(i));
                    best = from.then(
                            stage,
                            () -> names(counted, demand) + ", from stage " + from.stage() + " on, need " + total + " "
                                    + resource.name() + "; at " + resource.perStage()
                                    + " a stage that lasts until stage " + stage);
                }
            }
        }
        return best;
    }

    private String names(List<Integer> some, long[] demand) {
        List<String> names = some.stream()
                .filter(table -> demand[table] > 0)
                .sorted(Comparator.comparingLong(table -> -demand[table]))
                .map(table -> tables.get(table).name())
                .toList();
        return String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMED)))
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
    }
}
