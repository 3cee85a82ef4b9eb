package flowproof.engine.tracetree;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/**
 * Flows whose registers have no place yet.
 *
 * @param tables how many there are, counted from 0
 */
public record Draft(List<Entry> entries, int tables) {
    /** What a flow does: it gives the packet a leaf's action, or it writes registers, by their numbers, and goes on. */
    public sealed interface Move {}

    /** Outputs, drops, or asks the controller. */
    public record Finish(Tree.Leaf leaf) implements Move {}

    /** Goes to a later table. */
    public record Jump(Map<Integer, Integer> writes, int table) implements Move {}

    /** One flow. */
    public record Entry(int table, int priority, Match headers, Map<Integer, Integer> reads, Move move) {}

    /** For each register, how many bits its values need. */
    public SortedMap<Integer, Integer> widths() {
        SortedMap<Integer, Integer> widths = new TreeMap<>();
        BiConsumer<Integer, Integer> note = (register, value) ->
                widths.merge(register, Integer.SIZE - Integer.numberOfLeadingZeros(value), Math::max);
        for (Entry entry : entries) {
            entry.reads().forEach(note);
            if (entry.move() instanceof Jump jump) {
                jump.writes().forEach(note);
            }
        }
        return widths;
    }

    public int registerBits() {
        return widths().values().stream().mapToInt(bits -> bits).sum();
    }

    public int priorities() {
        return entries.stream().mapToInt(Entry::priority).max().orElse(0) + 1;
    }

    /** In the syntax of ovs-ofctl, with the registers side by side in the metadata, or in Open vSwitch's registers. */
    public List<String> flows(boolean inOvsRegisters) {
        Bits room = inOvsRegisters ? Bits.of(Slots.REGISTERS) : Slots.METADATA.bits();
        Map<Integer, Bits> places = new HashMap<>();
        widths().forEach((register, bits) -> places.put(
                register,
                room.sub(places.values().stream().mapToInt(Bits::width).sum(), bits)));
        BiFunction<Match, Map<Integer, Integer>, Match> with = (match, values) -> {
            Match all = match;
            for (Map.Entry<Integer, Integer> value : values.entrySet()) {
                all = all.with(requireNonNull(places.get(value.getKey())), value.getValue());
            }
            return all;
        };
        return entries.stream()
                .sorted(Comparator.comparingInt(Entry::table).thenComparingInt(entry -> -entry.priority()))
                .map(entry -> {
                    String match = with.apply(entry.headers(), entry.reads()).toString();
                    String actions = entry.move() instanceof Jump jump
                            ? with.apply(Match.ANY, jump.writes()).terms().stream()
                                            .map(Draft::write)
                                            .collect(Collectors.joining())
                                    + "goto_table:" + jump.table()
                            : ((Finish) entry.move()).leaf().equals(Tree.UNSEEN)
                                    ? "CONTROLLER:" + Action.WHOLE_PACKET
                                    : Outputs.text(
                                            ((Finish) entry.move()).leaf().port());
                    return "table=" + entry.table() + ",priority=" + entry.priority()
                            + (match.isEmpty() ? "" : "," + match) + " actions=" + actions;
                })
                .toList();
    }

    private static String write(Match.Term term) {
        String value = FlowText.hex(term.value()) + "/" + FlowText.hex(term.mask());
        return term.slot().equals(Slots.METADATA)
                ? "write_metadata:" + value + ","
                : "set_field:" + value + "->" + term.slot() + ",";
    }
}
