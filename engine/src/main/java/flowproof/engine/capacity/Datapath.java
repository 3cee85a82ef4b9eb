package flowproof.engine.capacity;

import flowproof.engine.pattern.TypePattern;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Place;
import flowproof.engine.text.Faults;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A fixed pipeline of match-action tables.
 *
 * @param tables the root first, and each before those that it can jump to
 * @param assumptions what its file did not state
 * @param pattern the forms that its entries must have, if it was read from a Table Type Pattern
 */
public record Datapath(String name, List<Stage> tables, List<String> assumptions, Optional<TypePattern> pattern) {
    /** How a table's entries match. */
    public enum Matching {
        EXACT,
        /** One field by prefix, its widest, and the others exactly. */
        LPM,
        TERNARY
    }

    /** A field as a table spells it, and the size that its file gives it if it is no header. */
    public record Key(String name, Place place, Optional<BigInteger> size) {
        public String key() {
            return MatchField.keyOf(name);
        }
    }

    /** A table. Its key is its fields and the registers of the tables that it reads; its miss entry is free. */
    public record Stage(
            String name,
            OptionalInt number,
            Place place,
            List<Key> match,
            List<String> reads,
            int bits,
            Optional<BigInteger> maxRules,
            List<String> next,
            boolean egress,
            Matching matching) {
        public List<String> keys() {
            return match.stream().map(Key::key).toList();
        }

        /** The field that it matches by prefix, if it is of that kind: the first of those with the most values. */
        Optional<Key> prefixKey(Function<Key, BigInteger> size) {
            return match.stream().max(Comparator.comparing(size)).filter(key -> matching == Matching.LPM);
        }

        public BigInteger registerValues() {
            return BigInteger.ONE.shiftLeft(bits);
        }

        public Stage sized(int registerBits, Optional<BigInteger> rules) {
            return new Stage(name, number, place, match, reads, registerBits, rules, next, egress, matching);
        }

        public Stage reading(String other) {
            return new Stage(
                    name,
                    number,
                    place,
                    match,
                    Stream.concat(reads.stream(), Stream.of(other)).toList(),
                    bits,
                    maxRules,
                    next,
                    egress,
                    matching);
        }
    }

    /** Puts the tables in order. Throws {@link BadInput} for an unknown table, a loop, or a register that no path writes. */
    public static Datapath checked(
            String name, List<Stage> tables, List<String> assumptions, Optional<TypePattern> pattern) {
        Faults faults = new Faults();
        BiConsumer<Stage, String> fault =
                (table, message) -> table.place().fault(message).faults().forEach(faults::add);
        Map<String, Stage> byName = new LinkedHashMap<>();
        tables.stream()
                .filter(table -> byName.put(table.name(), table) != null)
                .forEach(table -> fault.accept(table, "there are two tables named " + table.name()));
        for (Stage table : tables) {
            Stream.concat(table.next().stream(), table.reads().stream())
                    .filter(other -> !byName.containsKey(other))
                    .forEach(other ->
                            fault.accept(table, table.name() + " names the table " + other + ", which does not exist"));
        }
        faults.check();
        Datapath unordered = unchecked(tables);
        for (Stage table : tables) {
            if (unordered.after(table).contains(table.name())) {
                fault.accept(table, "a packet could come back to " + table.name() + ": the pipeline has a loop");
            }
            table.reads().stream()
                    .filter(other -> !unordered.after(unordered.table(other)).contains(table.name()))
                    .forEach(other -> fault.accept(
                            table, table.name() + " reads the register of " + other + ", which no path to it writes"));
        }
        faults.check();
        Set<String> reached = unordered.after(tables.get(0));
        List<String> notes = new ArrayList<>(assumptions);
        List<Stage> ordered = new ArrayList<>(List.of(tables.get(0)));
        tables.stream()
                .skip(1)
                .filter(table -> !reached.contains(table.name()))
                .forEach(table -> notes.add(table.name() + " is left out, since no jump leads to it"));
        List<Stage> rest = new ArrayList<>(
                tables.stream().filter(table -> reached.contains(table.name())).toList());
        while (!rest.isEmpty()) {
            Stage first = rest.stream()
                    .filter(table ->
                            rest.stream().noneMatch(other -> other.next().contains(table.name())))
                    .findFirst()
                    .orElseThrow();
            first.reads().stream()
                    .filter(other -> !reached.contains(other)
                            && !other.equals(tables.get(0).name()))
                    .forEach(other -> fault.accept(
                            first, first.name() + " reads the register of " + other + ", which no path to it writes"));
            rest.remove(first);
            ordered.add(first);
        }
        faults.check();
        return new Datapath(name, List.copyOf(ordered), notes, pattern);
    }

    /** Tables as they are, which may have loops. Each must jump only to tables among them. */
    public static Datapath unchecked(List<Stage> tables) {
        return new Datapath("", tables, List.of(), Optional.empty());
    }

    /** A table's number in OpenFlow: as its file says; or its name, if all names are numbers; or else its place. */
    public int number(Stage table) {
        List<String> names = tables.stream().map(Stage::name).toList();
        boolean areNumbers = names.stream().allMatch(each -> each.matches("\\d{1,3}"));
        return table.number().orElse(areNumbers ? Integer.parseInt(table.name()) : names.indexOf(table.name()));
    }

    public Stage table(String tableName) {
        return tables.stream()
                .filter(table -> table.name().equals(tableName))
                .findFirst()
                .orElseThrow();
    }

    /** The names of the tables that a packet can come to after this one. */
    public Set<String> after(Stage start) {
        List<String> found = new ArrayList<>(start.next());
        for (int i = 0; i < found.size(); i++) {
            table(found.get(i)).next().stream()
                    .filter(next -> !found.contains(next))
                    .forEach(found::add);
        }
        return new LinkedHashSet<>(found);
    }

    public boolean isRead(Stage table) {
        return tables.stream().anyMatch(other -> other.reads().contains(table.name()));
    }

    public Datapath with(Stage changed) {
        return new Datapath(
                name,
                tables.stream()
                        .map(table -> table.name().equals(changed.name()) ? changed : table)
                        .toList(),
                assumptions,
                pattern);
    }
}
