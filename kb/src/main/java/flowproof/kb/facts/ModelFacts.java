package flowproof.kb.facts;

import flowproof.engine.capacity.Capacity;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.datalog.Theory;
import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.program.frontend.RouteProgram;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;

/**
 * Turns programs, pipelines, rulesets and hosts into the facts that are stored for them.
 */
public final class ModelFacts {
    private ModelFacts() {}

    public static void state(RouteProgram program, Facts facts) {
        facts.add("program", facts.name(), program.name());
        program.fields().forEach(field -> facts.add("parameter", facts.name(), field.name(), field.size()));
    }

    public static void state(Datapath pipeline, Theory theory, Facts facts) {
        String name = facts.name();
        facts.add("pipeline", name, pipeline.tables().get(0).name());
        for (Stage table : pipeline.tables()) {
            facts.add(
                    "table",
                    name,
                    table.name(),
                    table.matching().name().toLowerCase(Locale.ROOT),
                    limit(table.maxRules()),
                    table.bits());
            table.match().forEach(key -> facts.add("matches", name, table.name(), key.name()));
            table.reads().forEach(writer -> facts.add("reads", name, table.name(), writer));
            table.next().forEach(next -> facts.add("next", name, table.name(), next));
            if (table.egress()) {
                facts.add("egress", name, table.name());
            }
        }
        for (Capacity.Route route : Capacity.of(pipeline, theory).paths()) {
            String path = String.join(" > ", route.tables());
            for (Capacity.Closure closure : route.closures()) {
                String fields = String.join(", ", closure.fields());
                facts.add("kappa", name, path, fields, limit(closure.scope()), limit(closure.classes()));
                closure.tables().forEach(table -> facts.add("path_closure", name, path, table, fields));
            }
        }
    }

    /** The function gives the word for a port, which is its name where a file has no number for it. */
    public static void state(Ruleset ruleset, LongFunction<String> portName, Facts facts) {
        facts.add("switch", facts.name(), ruleset.flows().size());
        stateBridge(ruleset, 0, portName, facts);
    }

    /** Its flows are numbered bridge after bridge. Tables and ports have their bridges' own numbers. */
    public static void state(Host host, Facts facts) {
        int before = 0;
        for (Bridge bridge : host.bridges()) {
            stateBridge(bridge.ruleset(), before, Ports::name, facts);
            for (int count = bridge.ruleset().flows().size(); count > 0; count--) {
                facts.add("on_bridge", facts.name(), ++before, bridge.name());
            }
        }
        facts.add("switch", facts.name(), before);
    }

    private static void stateBridge(Ruleset ruleset, int before, LongFunction<String> portName, Facts facts) {
        String name = facts.name();
        ruleset.ports().names().forEach((port, label) -> facts.add("port", name, Ports.name(port), label));
        int number = before;
        for (Flow flow : ruleset.flows()) {
            int id = ++number;
            String text = flow.origin().text();
            facts.add(
                    "flow",
                    name,
                    id,
                    flow.table(),
                    flow.priority(),
                    flow.match(),
                    text.substring(text.indexOf("actions=") + "actions=".length())
                            .strip(),
                    flow.origin().line());
            Targets targets = new Targets(ruleset, flow.table());
            Action.visit(flow.actions(), targets::visit);
            targets.ports.forEach(port -> facts.add("outputs", name, id, portName.apply(port)));
            targets.tables.forEach(table -> facts.add("looks_up", name, id, table));
        }
    }

    private static String limit(Optional<BigInteger> number) {
        return number.map(BigInteger::toString).orElse("any");
    }

    /** The ports and tables that some actions name, themselves or in their groups. */
    private static final class Targets {
        private final Ruleset ruleset;
        private final int ownTable;
        private final Set<Long> groups = new HashSet<>();
        private final Set<Long> ports = new TreeSet<>();
        private final Set<Integer> tables = new TreeSet<>();

        Targets(Ruleset ruleset, int ownTable) {
            this.ruleset = ruleset;
            this.ownTable = ownTable;
        }

        void visit(Action action) {
            if (action instanceof Action.Output output) {
                ports.add(output.port());
            } else if (action instanceof Action.Enqueue enqueue) {
                ports.add(enqueue.port());
            } else if (action instanceof Action.Controller) {
                ports.add(Ports.CONTROLLER);
            } else if (action instanceof Action.GotoTable jump) {
                tables.add(jump.table());
            } else if (action instanceof Action.Resubmit resubmit) {
                tables.add(resubmit.table().orElse(ownTable));
            } else if (action instanceof Action.Conntrack track) {
                track.table().ifPresent(tables::add);
            } else if (action instanceof Action.ToGroup run && groups.add(run.id())) {
                Optional.ofNullable(ruleset.groups().get(run.id())).ifPresent(group -> group.buckets()
                        .forEach(bucket -> Action.visit(bucket.actions(), this::visit)));
            }
        }
    }
}
