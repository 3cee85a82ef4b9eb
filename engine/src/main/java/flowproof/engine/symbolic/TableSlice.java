package flowproof.engine.symbolic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The rules of a table that a packet can still match, given the slots that hold a constant. Large tables serve many
 * ports and datapaths, which registers tell apart, so a slice's diagram is far smaller than the whole table's.
 */
final class TableSlice {
    /** A table with fewer rules is not worth cutting. */
    private static final int MANY_RULES = 64;

    private final Table table;

    /** The slots that many rules match in full, the commonest first. */
    private final List<Slot> selectors;

    private final Map<Match, TableSlice> narrower = new HashMap<>();

    TableSlice(Table table) {
        this(table, Set.of());
    }

    private TableSlice(Table table, Set<Slot> constant) {
        this.table = table;
        List<Rule> rules = table.allRules();
        Map<Slot, Integer> uses = new TreeMap<>();
        for (Rule rule : rules.size() < MANY_RULES ? List.<Rule>of() : rules) {
            for (Match.Term term : rule.flow().match().terms()) {
                if (term.slot().role() == Slot.Role.REGISTER
                        && !term.slot().equals(Slots.CONJ_ID)
                        && term.mask().bitCount() == term.slot().width()) {
                    uses.merge(term.slot(), 1, Integer::sum);
                }
            }
        }
        uses.keySet().removeAll(constant);
        uses.values().removeIf(count -> 4 * count < rules.size());
        selectors = uses.keySet().stream()
                .sorted(Comparator.comparing(uses::get).reversed())
                .toList();
    }

    Table table() {
        return table;
    }

    /** The same slice is returned for the same constants. */
    TableSlice within(SymbolicPacket store, Diagrams dd) {
        TableSlice slice = this;
        Set<Slot> constant = new HashSet<>();
        while (true) {
            Optional<Slot> selector = slice.selectors.stream()
                    .filter(slot -> store.get(slot).isConstant())
                    .findFirst();
            if (selector.isEmpty()) {
                return slice;
            }
            Slot slot = selector.get();
            constant.add(slot);
            Table wider = slice.table;
            slice = slice.narrower.computeIfAbsent(
                    Match.ANY.with(slot.bits(), store.get(slot).valueAt(dd, new BitSet()), Constant.ones(slot.width())),
                    known -> new TableSlice(
                            wider.keeping(rule -> rule.flow().match().overlaps(known)), constant));
        }
    }

    /** The slots that its rules match on. */
    List<Operand> slots() {
        return table.matchedBits().keySet().stream().<Operand>map(Slot::bits).toList();
    }
}
