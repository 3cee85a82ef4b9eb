package flowproof.engine.pipeline;

import flowproof.engine.host.BridgeTable;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.lowering.Lowering;
import flowproof.engine.pipeline.lowering.UsedFeatures;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.pipeline.operation.TableBuilder;
import flowproof.engine.pipeline.setting.Setting;
import flowproof.engine.pipeline.wiring.HostLowering;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A ruleset with its meaning spelled out.
 *
 * @param start what happens to an arriving packet
 * @param host whose bridges it joins, if any; the ruleset then has all their flows, in the tables that {@link BridgeTable} names
 */
public record Pipeline(
        Ruleset ruleset,
        Setting setting,
        Op start,
        SortedMap<Integer, Table> tables,
        List<Rule> rules,
        Optional<Host> host) {
    /** Open vSwitch drops a packet that nests this many lookups in the same or an earlier table. */
    public static final int MAX_DEPTH = 64;

    /** Open vSwitch drops a packet that needs more lookups than this after the first. */
    public static final int MAX_LOOKUPS = 4096;

    /** Datapaths differ in how often they recirculate a packet, so beyond this the model gives up. */
    public static final int MAX_RECIRCULATIONS = 16;

    public static final String ENDLESS_RECIRCULATION =
            "a packet is recirculated more than " + MAX_RECIRCULATIONS + " times";

    public static final String NEAR_LOOKUP_LIMIT =
            "some packets need about " + MAX_LOOKUPS + " lookups, which is Open vSwitch's limit";

    /** There Open vSwitch stops the one copy, and keeps what it has sent so far. */
    public static final String LOOP_BEHIND_PATCH = "the lookups loop behind a patch port";

    public static Pipeline of(Ruleset ruleset, Dialect dialect) {
        return of(ruleset, Setting.alone(ruleset, dialect));
    }

    public static Pipeline of(Ruleset ruleset, Setting setting) {
        Lowering lowering = new Lowering(ruleset, setting);
        TableBuilder tables = new TableBuilder(setting.dialect());
        Op start = lowering.lowerInto(tables);
        return Conjugation.of(
                new Pipeline(ruleset, setting, start, tables.tables(), tables.rules(), Optional.empty()),
                lowering.permutation());
    }

    /** All bridges of a host. Packets arrive and leave by the host's numbers for ports, and NORMAL floods. */
    public static Pipeline of(Host host, Dialect dialect) {
        HostLowering lowering = new HostLowering(host, dialect);
        TableBuilder tables = new TableBuilder(dialect);
        Op start = lowering.lowerInto(tables);
        Ruleset all = lowering.ruleset();
        return new Pipeline(
                all, Setting.inHost(all, dialect), start, tables.tables(), tables.rules(), Optional.of(host));
    }

    /** The pipeline with more flows, whose tables are numbered as its own are. */
    public Pipeline with(List<Flow> added) {
        return host.map(whole -> of(whole.with(added), dialect())).orElseGet(() -> of(ruleset.plus(added), setting));
    }

    /** The pipeline in which one rule matches nothing. */
    public Pipeline without(Rule rule) {
        SortedMap<Integer, Table> fewer = new TreeMap<>(tables);
        fewer.computeIfPresent(rule.flow().table(), (id, table) -> table.keeping(other -> !other.equals(rule)));
        return new Pipeline(ruleset, setting, start, fewer, rules, host);
    }

    /** The pipeline with another rule, of the same id and priority, in the place of each. */
    public Pipeline replacing(UnaryOperator<Rule> replacement) {
        List<Rule> others = rules.stream().map(replacement).toList();
        UnaryOperator<List<Rule>> replaced =
                old -> old.stream().map(rule -> others.get(rule.id())).toList();
        SortedMap<Integer, Table> changed = new TreeMap<>();
        tables.forEach((id, table) -> changed.put(
                id,
                new Table(
                        replaced.apply(table.rules()),
                        table.conjunctions().stream()
                                .map(whole -> new Table.Conjunction(
                                        whole.id(),
                                        whole.priority(),
                                        whole.clauses().stream().map(replaced).toList(),
                                        replaced.apply(whole.quorum())))
                                .toList())));
        return new Pipeline(ruleset, setting, start, changed, others, host);
    }

    public Pipeline startingWith(Op other) {
        return new Pipeline(ruleset, setting, other, tables, rules, host);
    }

    public Dialect dialect() {
        return setting.dialect();
    }

    /** What one action means by itself, for a method that does not run whole rules. */
    public Function<Action, Op> meanings() {
        return meanings(0);
    }

    /** Likewise, in the bridge that has a table. */
    public Function<Action, Op> meanings(int table) {
        Lowering lowering = host.map(whole -> new HostLowering(whole, dialect())
                        .bridge(Host.place(table).bridge()))
                .orElseGet(() -> new Lowering(ruleset, setting));
        Map<Action, Op> known = new HashMap<>();
        return action -> known.computeIfAbsent(action, unused -> lowering.action(action, 0));
    }

    /** Visits each operation once, however many rules share it. */
    public void visitOps(Consumer<Op> visitor) {
        Set<Op> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Op> open = new ArrayDeque<>(List.of(start));
        rules.forEach(rule -> open.add(rule.op()));
        while (!open.isEmpty()) {
            Op op = open.pop();
            if (seen.add(op)) {
                visitor.accept(op);
                open.addAll(Op.children(op));
            }
        }
    }

    /** Whether some lookup returns or recirculates. Jumps alone cannot multiply the ways through the tables as those do. */
    public boolean hasReturns() {
        return ruleset.hasAction(action -> action instanceof Action.Resubmit || action instanceof Action.Conntrack);
    }

    /** Whether anything reads the flags snat and dnat. */
    public boolean readsNatFlags() {
        return UsedFeatures.of(ruleset).natFlags();
    }

    public Table table(int id) {
        return tables.getOrDefault(id, Table.EMPTY);
    }
}
