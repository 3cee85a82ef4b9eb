package flowproof.formats.placement;

import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.StateArray;
import flowproof.formats.source.Node;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The registers, counters and meters that the tables of a BMv2 program use. */
final class Bmv2State {
    /** The JSON gives no widths for these. A meter has two buckets, each with its level and its rate. */
    private static final int COUNTER_BITS = 64;

    private static final int METER_BITS = 128;
    private static final long MOST_CELLS = 1L << 32;

    private final Node top;
    private final Bmv2Fields fields;

    Bmv2State(Node top, Bmv2Fields fields) {
        this.top = top;
        this.fields = fields;
    }

    /** The table with what it and its actions use. */
    LogicalTable of(LogicalTable table, Node node, List<Node> actions) {
        Set<StateArray> arrays = new LinkedHashSet<>();
        actions.forEach(action -> gather(action.listOrEmpty("primitives"), arrays));
        boolean isCounted = node.text("with_counters", "").equals("true")
                || top.nodes("counter_arrays").stream()
                        .anyMatch(counter -> counter.text("binding", "").equals(table.name()));
        int directBits = (isCounted ? COUNTER_BITS : 0) + (node.has("direct_meters") ? METER_BITS : 0);
        return table.withState(table.hasKey() ? directBits : 0, List.copyOf(arrays));
    }

    private void gather(Object part, Set<StateArray> arrays) {
        if (part instanceof List<?> items) {
            items.forEach(item -> gather(item, arrays));
        } else if (part instanceof Node node) {
            switch (node.text("type", "")) {
                case "register_array" -> add("register", node.text("value"), arrays);
                case "counter_array" -> add("counter", node.text("value"), arrays);
                case "meter_array" -> add("meter", node.text("value"), arrays);
                default -> {
                    if (node.text("type", "").equals("register")
                            && !node.list("value").isEmpty()) {
                        add("register", node.list("value").get(0).toString(), arrays);
                    }
                    node.keys().stream().filter(node::has).forEach(key -> gather(node.get(key), arrays));
                }
            }
        }
    }

    private void add(String kind, String name, Set<StateArray> arrays) {
        Node array = fields.find(kind + "_arrays", "name", name);
        if (!array.text("is_direct", "").equals("true")) {
            int bits = kind.equals("register")
                    ? (int) TableFiles.count(array.text("bitwidth"), "bitwidth", 1, TableFiles.MOST_BITS)
                    : kind.equals("counter") ? COUNTER_BITS : METER_BITS;
            arrays.add(new StateArray(name, kind, TableFiles.count(array.text("size"), "size", 0, MOST_CELLS), bits));
        }
    }
}
