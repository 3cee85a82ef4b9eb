package flowproof.engine.fingerprint;

import flowproof.engine.host.Host;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.text.Digests;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * A name for what a ruleset does. Rulesets that share it are equivalent: each of their tables does the same with every
 * packet, so they run in lockstep. It does not depend on priorities, on hidden rules, on how matches are cut up, or on the
 * numbers of groups and conjunctions.
 */
public final class Fingerprint {
    private final Map<Op, String> names = new IdentityHashMap<>();
    private final SortedMap<Integer, String> tables = new TreeMap<>();
    private final Map<Object, String> heads = new HashMap<>();
    private boolean isCertain = true;

    /** The name of one table, and whether tables that share it are sure to be equal. */
    public record OfTable(String name, boolean isCertain) {}

    /** The table's diagram is usually there already. */
    public static OfTable of(int table, TableDiagrams diagrams) {
        Fingerprint own = new Fingerprint();
        return new OfTable(own.name(diagrams.of(table), diagrams), own.isCertain);
    }

    public void add(int table, OfTable name) {
        tables.put(table, name.name());
        isCertain &= name.isCertain();
    }

    /** Once every table has been added. Where a table has something that is not known to equal itself, the rules are named. */
    public String of(Pipeline pipeline, RuleSketch rules) {
        if (!tables.keySet().equals(pipeline.tables().keySet())) {
            throw new IllegalStateException("a table of " + pipeline.ruleset().name() + " has not been added");
        }
        return isCertain
                ? Digests.of(List.of(rules.setting(), name(pipeline.start()), tables.toString()))
                : rules.digest();
    }

    /** A name for all that a host's forwarding depends on beside its bridges' rules. */
    public static String ofWiring(Host host) {
        return Digests.of(host.bridges().stream()
                .flatMap(bridge -> bridge.ports().stream().map(port -> List.of(
                                bridge.name(),
                                bridge.datapath(),
                                bridge.forwardsBpdus(),
                                port.number(),
                                port.name(),
                                port.link(),
                                port.bundle(),
                                port.isProtected(),
                                port.vlans().mode(),
                                port.vlans().tag(),
                                new TreeSet<>(port.vlans().allowed()),
                                port.vlans().tpid())
                        .toString()))
                .sorted()
                .toList());
    }

    /** The table's diagram as a polynomial at two points, with the name of what is done at each terminal. */
    private String name(int diagram, TableDiagrams diagrams) {
        Space space = diagrams.space();
        IntFunction<String> actions = value -> {
            List<Rule> best = diagrams.rules(value);
            return best.isEmpty()
                    ? "miss"
                    : ActionEquality.allSame(best) ? name(best.get(0).op()) : tie(best);
        };
        return Stream.of("first", "second")
                .map(point -> new Polynomials(
                                space, point, value -> Polynomials.constant(point + actions.apply(value), 0))
                        .of(diagram))
                .toList()
                .toString();
    }

    /** Of rules that tie, the same match is taken to win in both rulesets. */
    private String tie(List<Rule> rules) {
        isCertain &= rules.stream().noneMatch(rule -> rule.conjunction().isPresent());
        return Digests.of(rules.stream()
                .map(rule -> rule.flow().match().terms() + name(rule.op()))
                .sorted()
                .toList());
    }

    private String name(Op op) {
        String name = names.get(op);
        if (name == null) {
            isCertain &= ActionEquality.equalsItself(op);
            String head = op instanceof Op.EnterGroup
                    ? "group"
                    : op instanceof Op.Lookup lookup
                            ? lookup.table() + " " + lookup.deepens()
                            : heads.computeIfAbsent(ActionEquality.head(op), Fingerprint::spelling);
            name = Digests.of(
                    Stream.concat(Stream.of(head), Op.children(op).stream().map(this::name))
                            .toList());
            names.put(op, name);
        }
        return name;
    }

    /** An audit names behaviours by their fingerprints and stores the names, so they must not change when a class moves. */
    private static String spelling(Object head) {
        return head instanceof Class<?> kind
                ? "class flowproof.engine.pipeline." + "Op$" + kind.getSimpleName()
                : head.toString();
    }
}
