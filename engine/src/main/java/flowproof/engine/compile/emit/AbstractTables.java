package flowproof.engine.compile.emit;

import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Registers;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The compiler's intermediate form: tables of entries on a program's fields and on named registers. Fields are not yet
 * headers, and registers have no bits yet. A miss drops.
 *
 * @param tables by their numbers, each with the highest priority first. An outcome is a {@link Goto} or an action.
 */
public record AbstractTables(SortedMap<Integer, List<Entry>> tables) {
    /** Writes registers, by their keys, and goes on in a later table. */
    public record Goto(Map<String, Integer> writes, int table) {}

    /** For each register, how many bits its values need. */
    SortedMap<String, Integer> widths() {
        SortedMap<String, Integer> widths = new TreeMap<>();
        tables.values().stream().flatMap(List::stream).forEach(entry -> {
            entry.match().terms().stream()
                    .filter(term -> Registers.isRegister(term.key()))
                    .forEach(
                            term -> widths.merge(term.key(), term.test().value().bitLength(), Math::max));
            if (entry.outcome() instanceof Goto jump) {
                jump.writes()
                        .forEach((key, value) ->
                                widths.merge(key, BigInteger.valueOf(value).bitLength(), Math::max));
            }
        });
        return widths;
    }

    public int registerBits() {
        return widths().values().stream().mapToInt(bits -> bits).sum();
    }

    public int size() {
        return tables.values().stream().mapToInt(List::size).sum();
    }
}
