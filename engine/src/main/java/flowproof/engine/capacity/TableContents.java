package flowproof.engine.capacity;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;
import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.classifier.Cube;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.KeyedTable;
import flowproof.engine.classifier.Masks;
import flowproof.engine.classifier.TableWriter;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The entries of one table, whose outcomes are {@link Contents.Move}s.
 *
 * @param decision the function that the entries compute; where they are too many to list, it reads its registers first
 * @param entries lists them, the highest priority first
 * @param miss the outcome of the miss entry; empty if no packet misses
 */
public record TableContents(Decision decision, BigInteger count, Supplier<List<Entry>> entries, Optional<Object> miss) {
    /** How far past a table's size entries are still written, in order to say what size would be enough. */
    private static final BigInteger EXCESS = BigInteger.valueOf(2000);

    static final TableContents EMPTY = listed(ANYTHING, List.of());

    /**
     * The fewest entries that are found for a table of its kind. They may be more than it holds; if they are far more, it throws {@link LimitExceeded}.
     *
     * @param registers those that the table reads, by their owners
     */
    public static TableContents of(
            Decision decision, Stage table, ComputationalLoad load, Map<String, Atoms> registers) {
        if (table.matching() != Datapath.Matching.TERNARY) {
            return keyed(decision, table, load, registers);
        }
        int most = table.maxRules()
                .map(rules -> rules.add(EXCESS)
                        .shiftLeft(1)
                        .min(BigInteger.valueOf(Contents.MOST_LISTED))
                        .intValue())
                .orElse(Contents.MOST_LISTED);
        // Masks that OpenFlow lacks, as on the protocol, are the last resort.
        Optional<TableContents> plain = masked(decision, load, Masks.USUAL, most);
        if (plain.filter(found -> found.isWithin(table)).isPresent()) {
            return plain.get();
        }
        Optional<TableContents> best = Stream.concat(plain.stream(), masked(decision, load, Masks.ANY, most).stream())
                .min(Comparator.comparing(TableContents::count));
        if (best.isEmpty() && most < Contents.MOST_LISTED) {
            throw new LimitExceeded(table.name() + " would take more than " + most + " entries");
        }
        return best.orElseGet(() -> keyed(decision, table, load, registers));
    }

    public static TableContents keyed(
            Decision decision, Stage table, ComputationalLoad load, Map<String, Atoms> registers) {
        Optional<MatchField> prefix = prefixField(table, load);
        List<MatchField> exact = Stream.concat(
                        table.reads().stream().filter(registers::containsKey).map(owner -> requireNonNull(
                                        registers.get(owner))
                                .field()),
                        table.keys().stream().map(load::field).filter(field -> !prefix.equals(Optional.of(field))))
                .toList();
        KeyedTable keyed = new KeyedTable(decision, exact, prefix, load.budget());
        return keyed.bestMiss()
                .map(miss -> new TableContents(
                        keyed.decision(), keyed.count(miss), () -> keyed.entries(miss), Optional.of(miss)))
                .orElse(EMPTY);
    }

    public static Optional<MatchField> prefixField(Stage table, ComputationalLoad load) {
        return table.prefixKey(key -> load.field(key.key()).size()).map(key -> load.field(key.key()));
    }

    private static Optional<TableContents> masked(Decision decision, ComputationalLoad load, Masks masks, int most) {
        try {
            return Optional.of(listed(decision, TableWriter.write(decision, Optional.empty(), masks, most)));
        } catch (LimitExceeded tooMany) {
            load.budget().checkTime();
            return Optional.empty();
        }
    }

    /** The last entry is the miss entry if it matches everything. */
    static TableContents listed(Decision decision, List<Entry> all) {
        Optional<Entry> last = all.stream()
                .skip(Math.max(0, all.size() - 1L))
                .filter(entry -> entry.match().equals(Cube.ANY))
                .findAny();
        List<Entry> entries = all.subList(0, all.size() - (last.isPresent() ? 1 : 0));
        return new TableContents(decision, BigInteger.valueOf(entries.size()), () -> entries, last.map(Entry::outcome));
    }

    public boolean isWithin(Stage table) {
        return table.maxRules().map(most -> count.compareTo(most) <= 0).orElse(true);
    }
}
