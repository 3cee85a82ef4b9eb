package flowproof.engine.site;

import flowproof.engine.datalog.Database;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.site.judge.FieldPartition;
import flowproof.engine.site.judge.QuotedLiterals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Erases from an outcome all that the stock relations of {@code rules/site.dl} could exempt, so that switches which
 * count as equivalent hash alike. It decides nothing: switches that hash alike are still compared.
 */
final class CoarseningRewriter implements Rewriter {
    /** For a site's own rules on outputs, which may excuse anything. */
    static final Rewriter DROP_ALL = new Rewriter() {
        @Override
        public List<Output> rewrite(Arrival arrival, List<Output> outputs, Consumer<String> used) {
            return List.of();
        }

        @Override
        public boolean takesOutputsSingly() {
            return true;
        }

        @Override
        public Set<Slot> slots() {
            return Set.of();
        }
    };

    private final Set<Long> ignored = new TreeSet<>();
    private final Map<Long, SortedSet<Long>> aggregates = new TreeMap<>();
    private final List<Bits> fields;

    CoarseningRewriter(Database derived, QuotedLiterals literals) {
        derived.rows("unheeded").forEach(row -> ignored.add(literals.port(row.text(0))));
        derived.rows("one_port").forEach(row -> aggregates
                .computeIfAbsent(literals.port(row.text(0)), unused -> new TreeSet<>())
                .add(literals.port(row.text(1))));
        fields = derived.rows("ignored_field").stream()
                .flatMap(row -> FieldPartition.find(row.text(0)).stream())
                .toList();
    }

    @Override
    public List<Output> rewrite(Arrival arrival, List<Output> outputs, Consumer<String> used) {
        List<Output> coarse = new ArrayList<>();
        for (Output output : outputs) {
            Optional<SortedSet<Long>> members =
                    aggregates.keySet().stream().filter(output::isTo).findAny().map(aggregates::get);
            if (ignored.stream().noneMatch(port -> isTo(output, port))
                    && members.filter(ports -> ports.stream().anyMatch(arrival::isFrom))
                            .isEmpty()) {
                coarse.add(members.map(ports -> output.to(ports.first()))
                        .orElse(output)
                        .without(fields));
            }
        }
        return coarse;
    }

    @Override
    public boolean takesOutputsSingly() {
        return true;
    }

    @Override
    public Set<Slot> slots() {
        return fields.stream()
                .flatMap(bits -> bits.runs().stream())
                .map(Bits.Run::slot)
                .collect(Collectors.toSet());
    }

    private static boolean isTo(Output output, long port) {
        return (port >= Ports.NORMAL && port <= Ports.CONTROLLER) ? output.isTo(Ports.name(port)) : output.isTo(port);
    }
}
