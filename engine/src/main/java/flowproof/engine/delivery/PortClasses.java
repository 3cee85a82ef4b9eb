package flowproof.engine.delivery;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Interner;
import flowproof.engine.host.OutsidePort;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntBiFunction;

/** Partitions the ports of a complete graph whose edges have values. */
final class PortClasses {
    static final int NOT_ASKED = -1;

    private final List<OutsidePort> ports;
    private final int[][] values;
    private final Budget budget;

    PortClasses(List<OutsidePort> ports, ToIntBiFunction<OutsidePort, OutsidePort> value, Budget budget) {
        this.budget = budget;
        this.ports = ports;
        values = ports.stream()
                .map(from -> ports.stream()
                        .mapToInt(to -> value.applyAsInt(from, to))
                        .toArray())
                .toArray(int[][]::new);
    }

    /** The classes of twin vertices: ports that can be exchanged with no change to the graph. */
    List<List<OutsidePort>> twins() {
        int[] colours = new int[ports.size()];
        List<Integer> firsts = new ArrayList<>();
        for (int port = 0; port < colours.length; port++) {
            budget.checkTime();
            int colour = 0;
            while (colour < firsts.size() && !areTwins(firsts.get(colour), port)) {
                colour++;
            }
            if (colour == firsts.size()) {
                firsts.add(port);
            }
            colours[port] = colour;
        }
        return classes(colours);
    }

    /** The coarsest bisimulation, by partition refinement. */
    List<List<OutsidePort>> roles() {
        int[] colours = new int[ports.size()];
        int count = 1;
        while (true) {
            Interner<List<Object>> signatures = new Interner<>();
            int[] refined = new int[colours.length];
            for (int port = 0; port < colours.length; port++) {
                budget.checkTime();
                Set<List<Integer>> edges = new HashSet<>();
                for (int other = 0; other < colours.length; other++) {
                    if (other != port) {
                        edges.add(List.of(colours[other], values[port][other], values[other][port]));
                    }
                }
                refined[port] = signatures.id(List.of(colours[port], edges));
            }
            if (signatures.size() <= count) {
                return classes(refined);
            }
            count = signatures.size();
            colours = refined;
        }
    }

    private boolean areTwins(int a, int b) {
        for (int other = 0; other < values.length; other++) {
            if (other != a
                    && other != b
                    && (values[a][other] != values[b][other] || values[other][a] != values[other][b])) {
                return false;
            }
        }
        return values[a][b] == values[b][a];
    }

    private List<List<OutsidePort>> classes(int[] colours) {
        Map<Integer, List<OutsidePort>> classes = new LinkedHashMap<>();
        for (int port = 0; port < colours.length; port++) {
            classes.computeIfAbsent(colours[port], unused -> new ArrayList<>()).add(ports.get(port));
        }
        return List.copyOf(classes.values());
    }
}
