package flowproof.engine.product.dataflow;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.lowering.ResultOps;
import flowproof.engine.pipeline.lowering.StackUse;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.product.state.StateVariables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A pipeline's call graph, what each table may write, and liveness, as {@code rules/dataflow.dl} derives them. */
public final class TableDataflow {
    private final StateVariables variables;
    private final boolean hasActionSets;
    private final boolean hasExits;
    private final boolean sendsPacketIns;
    private final boolean keepsStack;
    private final Map<Integer, BitSet> matched = new HashMap<>();
    private final Map<Integer, List<Integer>> calls = new HashMap<>();
    private final Set<Integer> recursive = new HashSet<>();
    private final Map<Integer, BitSet> mayWrite;
    private final Map<Integer, BitSet> live;
    private final BitSet everRead = new BitSet();
    private final Map<Continuation, BitSet> liveBefore = new HashMap<>();

    /**
     * The rules get runs of bits that no access divides, not single bits. These are the positions at which a run
     * starts.
     */
    private final BitSet cuts = new BitSet();

    public TableDataflow(Pipeline pipeline, StateVariables variables, Theory theory) {
        this.variables = variables;
        Set<Object> used = new HashSet<>();
        pipeline.ruleset()
                .visitActions(action -> used.add(
                        action instanceof Action.Opaque opaque
                                ? opaque.reach()
                                : action instanceof Action.Simple
                                        ? action
                                        : action instanceof Action.Controller to
                                                        && to.userData().isEmpty()
                                                        && !to.pause()
                                                ? Destination.Kind.CONTROLLER
                                                : action.getClass()));
        sendsPacketIns = used.contains(Destination.Kind.CONTROLLER);
        hasActionSets = used.contains(Action.WriteActions.class);
        hasExits = used.contains(Action.Simple.EXIT)
                || used.contains(Action.Reach.ANYTHING)
                || pipeline.dialect() != Dialect.OVS;
        keepsStack = !(used.contains(Action.StackPush.class) || used.contains(Action.StackPop.class))
                || pipeline.rules().stream().allMatch(this::leavesStackAsItWas);
        if (!keepsStack
                && pipeline.ruleset().groups().values().stream()
                        .flatMap(group -> group.buckets().stream())
                        .flatMap(bucket -> bucket.actions().stream())
                        .anyMatch(action ->
                                action instanceof Action.Resubmit || action.equals(new Action.Output(Ports.TABLE)))) {
            throw new LimitExceeded("a flow may leave a value on the stack, which a group's bucket would pass on");
        }

        if (hasActionSets) {
            everRead.or(variables.mask(slot -> true));
        }
        Map<Integer, DefUse> tables = new TreeMap<>();
        pipeline.tables().forEach((id, table) -> tables.put(id, accesses(id, table)));
        Database facts = theory.derive(state(tables));

        facts.rows("calls").forEach(row -> calls.computeIfAbsent(row.number(0), table -> new ArrayList<>())
                .add(row.number(1)));
        facts.rows("recursive").forEach(row -> recursive.add(row.number(0)));
        mayWrite = masks(facts, "may_write");
        live = masks(facts, "live");
    }

    public boolean hasActionSets() {
        return hasActionSets;
    }

    /** Whether some packet-in carries registers that are no part of the outcome, and so not live. */
    public boolean sendsPacketIns() {
        return sendsPacketIns;
    }

    public boolean hasExits() {
        return hasExits;
    }

    /** Whether every flow pops just what it has pushed. */
    public boolean keepsStack() {
        return keepsStack;
    }

    private boolean leavesStackAsItWas(Rule rule) {
        return StackUse.isBalanced(rule.flow().actions(), action -> hasExits || ResultOps.mayEndList(action));
    }

    public List<Integer> callees(int table) {
        return calls.getOrDefault(table, List.of());
    }

    public boolean isRecursive(int table) {
        return recursive.contains(table);
    }

    /** The bits that the table's rules match on. */
    public BitSet matched(int table) {
        return matched.getOrDefault(table, new BitSet());
    }

    public BitSet mayWrite(int table) {
        return mayWrite.getOrDefault(table, new BitSet());
    }

    /** The bits whose values can make a difference to what is still to be done. */
    public BitSet liveBefore(Continuation continuation) {
        return liveBefore.computeIfAbsent(continuation, this::computeLive);
    }

    private BitSet computeLive(Continuation start) {
        DefUse accesses = new DefUse(variables, hasActionSets);
        BitSet written = new BitSet();
        for (Continuation continuation = start; !continuation.isEnd(); continuation = continuation.tail()) {
            if (continuation.head() instanceof Op op) {
                accesses.add(op, written);
            } else if (continuation.head() instanceof Continuation.Return) {
                // Any flow may be the one that goes on.
                accesses.reads().or(everRead);
                break;
            } else {
                // The list may have ended before its writes.
                written.clear();
            }
        }
        BitSet found = accesses.reads();
        for (DefUse.Call call : accesses.calls()) {
            BitSet needed =
                    (BitSet) live.getOrDefault(call.table(), new BitSet()).clone();
            needed.andNot(call.writtenBefore());
            found.or(needed);
        }
        // Where nothing has been translated, an address stands for its value in the frame too.
        for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
            if (variables.layout().has(endpoint.translated()) && variables.touches(found, endpoint.translated())) {
                variables.mark(found, endpoint.header().bits());
            }
        }
        return found;
    }

    private DefUse accesses(int id, Table table) {
        DefUse accesses = new DefUse(variables, hasActionSets);
        Set<Op> seen = Collections.newSetFromMap(new IdentityHashMap<>());

        for (Rule rule : table.allRules()) {
            if (seen.add(rule.op())) {
                accesses.add(rule.op(), new BitSet());
            }
        }
        BitSet bits = new BitSet();
        table.matchedBits().forEach((slot, mask) -> IntStream.range(0, slot.width())
                .filter(mask::testBit)
                .forEach(bit -> bits.set(variables.position(slot, bit))));
        matched.put(id, bits);
        accesses.reads().or(bits);
        everRead.or(bits);
        everRead.or(accesses.allReads());
        return accesses;
    }

    private Database state(Map<Integer, DefUse> tables) {
        for (DefUse accesses : tables.values()) {
            cutAround(accesses.reads());
            cutAround(accesses.writes());
            accesses.calls().forEach(call -> cutAround(call.writtenBefore()));
        }
        Database facts = Theory.facts("dataflow.dl");
        Interner<List<Object>> sites = new Interner<>();
        tables.forEach((id, accesses) -> {
            statePieces(facts, "reads", id, accesses.reads());
            statePieces(facts, "writes", id, accesses.writes());
            for (DefUse.Call call : accesses.calls()) {
                int site = sites.id(List.of(id, call));
                facts.add("site", site, id, call.table());
                statePieces(facts, "written_before", site, call.writtenBefore());
                if (call.isOnCopy()) {
                    facts.add("on_copy", site);
                }
            }
        });
        return facts;
    }

    private void cutAround(BitSet mask) {
        for (int from = mask.nextSetBit(0); from >= 0; from = mask.nextSetBit(mask.nextClearBit(from))) {
            cuts.set(from);
            cuts.set(mask.nextClearBit(from));
        }
    }

    private void statePieces(Database facts, String relation, int owner, BitSet mask) {
        cuts.stream().filter(mask::get).forEach(piece -> facts.add(relation, owner, piece));
    }

    private Map<Integer, BitSet> masks(Database facts, String relation) {
        Map<Integer, BitSet> masks = new HashMap<>();
        for (Database.Row row : facts.rows(relation)) {
            masks.computeIfAbsent(row.number(0), table -> new BitSet())
                    .set(row.number(1), cuts.nextSetBit(row.number(1) + 1));
        }
        return masks;
    }
}
