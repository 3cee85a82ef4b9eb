package flowproof.engine.compile;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.Ternary;
import flowproof.engine.classifier.Cover;
import flowproof.engine.classifier.Cube;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Decision.Read;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Masks;
import flowproof.engine.classifier.Registers;
import flowproof.engine.classifier.TableCuts;
import flowproof.engine.classifier.TableWriter;
import flowproof.engine.compile.emit.AbstractTables;
import flowproof.engine.compile.emit.AbstractTables.Goto;
import flowproof.engine.diagram.Interner;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Lays a decision graph out in tables. A subgraph gets a table of its own, and a register value that leads to it, where
 * that saves more flows than a table is worth.
 */
final class TableLayout {
    /** The register that says which of the parts in a shared table a packet is at. */
    private static final String PART = Registers.key("part");

    private final SortedMap<Integer, List<Entry>> tables = new TreeMap<>();

    private TableLayout() {}

    /** The price of a table is in flows. */
    static AbstractTables of(Decision root, Style style, double tablePrice) {
        TableLayout layout = new TableLayout();
        switch (style) {
            case SHARED -> layout.shared(layout.classified(root, tablePrice), tablePrice);
            case DRAFT -> layout.toAbstractTables(root);
            case SINGLE_TABLE -> layout.write(0, root, Cube.ANY);
        }
        layout.tables.values().forEach(entries -> entries.sort(Comparator.comparingInt(entry -> -entry.priority())));
        return new AbstractTables(layout.tables);
    }

    private void write(int table, Decision part, Cube registers) {
        List<Entry> entries = tables.computeIfAbsent(table, unused -> new ArrayList<>());
        for (Entry entry :
                TableWriter.write(part, Optional.of(RouteValues.Special.DROP), Masks.USUAL, Cover.MOST_ENTRIES)) {
            Cube match = entry.match();
            for (Cube.Term term : registers.terms()) {
                match = match.and(term.key(), term.test());
            }
            entries.add(new Entry(entry.priority(), match, entry.outcome()));
        }
    }

    /** Where many reads would each list the same values, a first table finds the value's class for all of them. */
    private Decision classified(Decision root, double tablePrice) {
        Map<Atoms, List<Read>> byAtoms = root.reads().stream()
                .collect(Collectors.groupingBy(Read::atoms, LinkedHashMap::new, Collectors.toList()));
        Map<Atoms, ClassTable> chosen = new HashMap<>();
        byAtoms.forEach((atoms, reads) -> {
            if (reads.size() > 1) {
                ClassTable classes = new ClassTable(atoms, reads, "class " + tables.size());
                if (classes.saves() > tablePrice) {
                    int next = tables.size() + 1;
                    write(tables.size(), classes.lookUp((key, value) -> new Goto(Map.of(key, value), next)), Cube.ANY);
                    chosen.put(atoms, classes);
                }
            }
        });
        if (chosen.isEmpty()) {
            return root;
        }
        Map<Decision, Decision> done = new HashMap<>();
        List<Read> reads = root.reads();
        for (int i = reads.size() - 1; i >= 0; i--) {
            Read read = reads.get(i);
            ClassTable classes = chosen.get(read.atoms());
            Decision own = classes == null ? read : classes.byRegister(read);
            done.put(read, own instanceof Read inner ? inner.with(child -> done.getOrDefault(child, child)) : own);
        }
        return done.getOrDefault(root, root);
    }

    /** A part goes into the first table after all that lead to it. */
    private void shared(Decision root, double tablePrice) {
        List<Decision> heads = TableCuts.heads(root, tablePrice);
        Set<Decision> isHead = new HashSet<>(heads);
        Map<Decision, Integer> numbers = new HashMap<>(Map.of(root, tables.size()));
        SortedMap<Integer, List<Decision>> byTable = new TreeMap<>();
        for (Decision head : heads) {
            int table = requireNonNull(numbers.get(head));
            byTable.computeIfAbsent(table, unused -> new ArrayList<>()).add(head);
            head.nodes(node -> node.equals(head) || !isHead.contains(node)).stream()
                    .filter(node -> !node.equals(head) && isHead.contains(node))
                    .forEach(later -> numbers.merge(later, table + 1, Math::max));
        }
        Map<Decision, Goto> jumps = new HashMap<>();
        byTable.forEach((table, parts) -> IntStream.range(0, parts.size())
                .forEach(id ->
                        jumps.put(parts.get(id), new Goto(parts.size() == 1 ? Map.of() : Map.of(PART, id), table))));
        for (Decision head : heads) {
            Goto own = requireNonNull(jumps.get(head));
            Cube part = own.writes().isEmpty()
                    ? Cube.ANY
                    : Cube.ANY.and(
                            PART,
                            Ternary.exact(
                                    BigInteger.valueOf(
                                            requireNonNull(own.writes().get(PART))),
                                    Integer.SIZE));
            write(own.table(), upTo(head, jumps, UnaryOperator.identity()), part);
        }
    }

    private static Decision upTo(Decision head, Map<Decision, Goto> jumps, UnaryOperator<Decision> leaf) {
        return head.cut(
                node -> !node.equals(head) && jumps.containsKey(node),
                end -> end instanceof Read ? new Decision.Leaf(requireNonNull(jumps.get(end))) : leaf.apply(end));
    }

    /** A table's register is 0 unless the packet ends there, so the ACTION table need not match on the whole path. */
    private void toAbstractTables(Decision root) {
        List<Decision> heads = root.nodes(node -> true).stream()
                .filter(node -> node.equals(root) || (node instanceof Read read && !isOneTest(read)))
                .toList();
        Map<Decision, Goto> jumps = new HashMap<>();
        heads.forEach(head -> jumps.put(head, new Goto(Map.of(), jumps.size())));
        for (int table = 0; table < heads.size(); table++) {
            String register = Registers.key("table %03d".formatted(table));
            Interner<Decision> leaves = new Interner<>();
            write(
                    table,
                    upTo(
                            heads.get(table),
                            jumps,
                            leaf -> new Decision.Leaf(new Goto(Map.of(register, leaves.id(leaf) + 1), heads.size()))),
                    Cube.ANY);
            for (int id = 0; id < leaves.size(); id++) {
                // No two registers are set at once, but a switch that checks for overlaps cannot know that.
                tables.computeIfAbsent(heads.size(), unused -> new ArrayList<>())
                        .add(new Entry(
                                table,
                                Cube.ANY.and(register, Ternary.exact(BigInteger.valueOf(id + 1L), Integer.SIZE)),
                                ((Decision.Leaf) leaves.value(id)).outcome()));
            }
        }
    }

    private static boolean isOneTest(Read read) {
        Cover.Form form = Masks.USUAL.form(read);
        return read.cover().count(form, read.cover().bestDefaults(form).get(0)) == 1;
    }
}
