package flowproof.engine.compile.emit;

import static java.util.Objects.requireNonNull;

import flowproof.engine.classifier.Cube;
import flowproof.engine.compile.emit.HeaderMatches.Row;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Slots;
import flowproof.engine.program.Forward;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes the flows of {@link AbstractTables}, and allocates the registers side by side in some bits. */
public final class FlowBuilder {
    private static final Origin NOWHERE = new Origin("", 0, "");

    /** What says which headers a packet has. */
    private static final Match KIND = Match.of(Bits.of(List.of(Slots.ETH_TYPE, Slots.IP_PROTO)), 0)
            .with(Slots.VLANS.get(0).present(), 0);

    private final Map<String, Bits> places = new HashMap<>();
    private final Map<Integer, Match> arriving = new HashMap<>(Map.of(0, Match.ANY));
    private final List<Flow> flows = new ArrayList<>();

    private FlowBuilder(AbstractTables layout, Bits room) {
        layout.widths()
                .forEach((register, bits) -> places.put(
                        register,
                        room.sub(places.values().stream().mapToInt(Bits::width).sum(), bits)));
    }

    public static List<Flow> of(AbstractTables layout, Headers headers, Bits room, Budget budget) {
        FlowBuilder builder = new FlowBuilder(layout, room);
        layout.tables().forEach((table, entries) -> {
            Match known = builder.arriving.get(table);
            if (known != null) {
                builder.table(table, HeaderMatches.of(entries, headers, builder::register, known, budget), known);
            }
        });
        // Without a flow in the first table, the rules would look like a part of a pipeline.
        return builder.flows.isEmpty() ? List.of(flow(0, 0, Match.ANY, List.of())) : builder.flows;
    }

    public static Flow flow(int table, int priority, Match match, List<Action> actions) {
        return new Flow(NOWHERE, table, priority, match, actions);
    }

    private Match register(Cube.Term term) {
        return Match.of(
                requireNonNull(places.get(term.key())), term.test().value().longValue());
    }

    private void table(int table, List<List<Row>> bands, Match known) {
        List<List<Row>> split = new ArrayList<>();
        for (List<Row> band : bands) {
            SortedMap<Integer, List<Row>> specialFirst = new TreeMap<>(Comparator.reverseOrder());
            for (Row row : band) {
                List<Match> kinds = row.outcome() instanceof Forward forward && !forward.isPlain()
                        ? OutputActions.kinds(row.match(), forward, known)
                        : List.of(row.match());
                kinds.forEach(kind -> specialFirst
                        .computeIfAbsent(
                                kinds.size() == 1 ? 0 : fixedBits(kind) - fixedBits(row.match()),
                                unused -> new ArrayList<>())
                        .add(new Row(kind, row.outcome())));
            }
            split.addAll(specialFirst.values());
        }
        // The priority 0 is kept for a miss entry.
        boolean hasMiss =
                !split.isEmpty() && split.get(split.size() - 1).get(0).match().equals(Match.ANY);
        int priority = split.size() + (hasMiss ? 0 : 1);
        for (List<Row> band : split) {
            priority--;
            for (Row row : band) {
                flows.add(flow(table, priority, row.match(), actions(row, known)));
            }
        }
    }

    private static int fixedBits(Match match) {
        return match.terms().stream().mapToInt(term -> term.mask().bitCount()).sum();
    }

    private List<Action> actions(Row row, Match known) {
        if (!(row.outcome() instanceof AbstractTables.Goto jump)) {
            return row.outcome() instanceof Forward forward ? OutputActions.actions(forward, row.match()) : List.of();
        }
        arriving.merge(jump.table(), kindOf(row.match().and(known).orElse(known)), Match::around);
        Match writes = Match.ANY;
        for (Map.Entry<String, Integer> write : jump.writes().entrySet()) {
            writes = writes.with(requireNonNull(places.get(write.getKey())), write.getValue());
        }
        Stream<Action> sets = writes.terms().stream()
                .map(term -> new Action.SetField(Fields.get(term.slot().toString()), term.value(), term.mask()));
        return Stream.concat(sets, Stream.of(new Action.GotoTable(jump.table())))
                .toList();
    }

    private static Match kindOf(Match match) {
        Match kind = Match.ANY;
        for (Match.Term term : KIND.terms()) {
            Bits bits = term.slot().bits();
            kind = kind.with(bits, match.value(bits), match.mask(bits).and(term.mask()));
        }
        return kind;
    }
}
