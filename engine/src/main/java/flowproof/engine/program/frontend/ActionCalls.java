package flowproof.engine.program.frontend;

import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Forward;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Place;
import flowproof.engine.program.Vertex;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** Makes the vertices of the calls {@code Forward}, {@code Flood} and {@code Controller}. */
final class ActionCalls {
    static final Set<String> NAMES = Set.of("Forward", "Flood", "Controller");

    private final DataflowGraph graph;
    private final Place place;
    private final BiFunction<String, List<Vertex>, Vertex> make;

    ActionCalls(DataflowGraph graph, Place place, BiFunction<String, List<Vertex>, Vertex> make) {
        this.graph = graph;
        this.place = place;
        this.make = make;
    }

    Vertex call(String name, List<String> keywords, List<Vertex> arguments) {
        List<Vertex> ports = new ArrayList<>();
        if (!name.equals("Forward")) {
            ports.add(graph.constant(Forward.Reserved.valueOf(name.toUpperCase(Locale.ROOT)), place));
        }
        Map<String, Vertex> changes = new LinkedHashMap<>();
        for (int i = 0; i < keywords.size(); i++) {
            String keyword = keywords.get(i);
            if (keyword.isEmpty() || keyword.equals("port") || keyword.equals("ports")) {
                ports.add(arguments.get(i));
            } else if (!keyword.equals(Forward.DEC_TTL)
                    && Forward.writable(keyword).isEmpty()) {
                throw place.fault(keyword + " is no header that an action can rewrite, and is not dec_ttl");
            } else if (changes.keySet().stream().map(MatchField::keyOf).anyMatch(MatchField.keyOf(keyword)::equals)) {
                throw place.fault(keyword + " is rewritten twice");
            } else {
                changes.put(keyword, arguments.get(i));
            }
        }
        if (ports.size() != 1) {
            throw place.fault(
                    name.equals("Forward") ? "Forward takes one port, or one list of ports" : name + " takes no port");
        }
        return forward(ports.get(0), changes);
    }

    /** To give a header its own value is no rewrite, also on one side of a branch. */
    private Vertex forward(Vertex port, Map<String, Vertex> changes) {
        List<Vertex> operands = new ArrayList<>(List.of(port));
        for (Map.Entry<String, Vertex> change : changes.entrySet()) {
            Vertex value = change.getValue();
            if (value.is("select") && mayKeep(change.getKey(), value)) {
                List<Vertex> select = new ArrayList<>(List.of(value.inputs().get(0)));
                for (Vertex side : value.inputs().subList(1, 3)) {
                    Map<String, Vertex> chosen = new LinkedHashMap<>(changes);
                    chosen.put(change.getKey(), side);
                    select.add(forward(port, chosen));
                }
                return make.apply("select", select);
            } else if (!mayKeep(change.getKey(), value)) {
                operands.addAll(List.of(graph.constant(change.getKey(), place), value));
            }
        }
        return make.apply("Forward", operands);
    }

    private static boolean mayKeep(String keyword, Vertex value) {
        return value.is("select")
                ? mayKeep(keyword, value.inputs().get(1))
                        || mayKeep(keyword, value.inputs().get(2))
                : value.parameter().map(MatchField::key).equals(Optional.of(MatchField.keyOf(keyword)));
    }
}
