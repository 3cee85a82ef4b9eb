package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.product.alignment.LogicalDatapaths;
import flowproof.engine.product.dataflow.Continuation;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.Substitution;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Converts between the two sides' symbolic packets and the state of a node.
 *
 * <p>A node stores the first side's packet, and of the second only the live slots that may differ. Such a slot either
 * equals another register of the first side (a renaming) or has variables of its own. So two sides that agree need no
 * relation between their variables.
 */
final class NodeEncoding {
    /** These hold a value within one action, and are zero at every lookup. */
    private static final List<Slot> TEMPORARY = List.of(Slots.SCRATCH, Slots.STAGED_MARK, Slots.STAGED_LABEL);

    private final SymbolicPacket cleared;
    private final Product product;
    private final StateVariables variables;
    private final Diagrams dd;

    /**
     * The addresses whose value in the frame is taken to be the one that rules see. That is wrong between a NAT and the next
     * recirculation, so only the search for witnesses, whose sets it halves, may do so.
     */
    private final List<Slots.Endpoint> endpoints;

    /**
     * The node that a partial edge has reached, and the update that leads into it.
     *
     * @param forgetsRegisters whether the sides may differ in a register that no rule reads any more
     */
    record Target(ProductNode.Key key, Substitution writes, boolean forgetsRegisters) {}

    NodeEncoding(Product product, SwitchStates states) {
        this.product = product;
        variables = product.variables();
        dd = variables.dd();
        SymbolicPacket store = variables.current();
        for (Slot slot : TEMPORARY) {
            store = variables.layout().has(slot) ? store.with(slot, Word.of(BigInteger.ZERO, slot.width())) : store;
        }
        cleared = store;
        endpoints = Slots.ENDPOINTS.stream()
                .filter(endpoint ->
                        states != SwitchStates.ANY && variables.layout().has(endpoint.translated()))
                .toList();
    }

    /** The first side's packet at a node. */
    SymbolicPacket first(ProductNode.Key key) {
        SymbolicPacket store = key.datapath()
                .filter(value -> !value.equals(LogicalDatapaths.UNSPLIT))
                .map(value -> cleared.with(product.datapaths.register().orElseThrow(), value))
                .orElse(cleared);
        return untranslated(store);
    }

    SymbolicPacket second(ProductNode.Key key) {
        SymbolicPacket first = first(key);
        SymbolicPacket store = key.otherDatapath()
                .map(value -> first.with(product.datapaths.register().orElseThrow(), value))
                .orElse(first);
        for (Map.Entry<Slot, Slot> entry : key.differingSlots().entrySet()) {
            Slot slot = entry.getKey();
            store = store.with(
                    slot,
                    entry.getValue().equals(slot)
                            ? variables.word(slot, StateVariables.SECOND)
                            : first.get(entry.getValue()));
        }
        return untranslated(store);
    }

    private SymbolicPacket untranslated(SymbolicPacket packet) {
        SymbolicPacket store = packet;
        for (Slots.Endpoint endpoint : endpoints) {
            store = store.with(endpoint.translated(), store.get(endpoint.header()));
        }
        return store;
    }

    /** At the start, a packet that brings its registers can be in any datapath. */
    Target encode(PartialEdge partial, boolean isAtStart) {
        Continuation a =
                product.hasActionSets() ? partial.first.continuation : partial.first.continuation.withoutEmptyFrames();
        Continuation b = product.hasActionSets()
                ? partial.second.continuation
                : partial.second.continuation.withoutEmptyFrames();
        // A side that goes on alone takes the first variables.
        SymbolicPacket first = a.isEnd() ? partial.second.store : partial.first.store;
        SymbolicPacket second = b.isEnd() ? first : partial.second.store;

        List<Slot> implied = endpoints.stream().map(Slots.Endpoint::translated).toList();

        List<Word> otherDatapath = new ArrayList<>();
        Map<Slot, Slot> differingSlots = new HashMap<>();
        List<Substitution.Write> writes = new ArrayList<>();
        boolean forgetsRegisters = false;
        for (Slot slot : variables.layout().slots()) {
            if (implied.contains(slot) || TEMPORARY.contains(slot)) {
                continue;
            }
            Word own = first.get(slot);
            Word other = second.get(slot);
            boolean namesDatapath =
                    product.datapaths.register().filter(slot::equals).isPresent();
            if (!(namesDatapath && own.isConstant())
                    && !own.equals(variables.current().get(slot))) {
                writes.add(new Substitution.Write(slot, StateVariables.FIRST, own));
            }
            boolean differs = !own.equals(other) && differ(slot, own, other, b, partial.set);
            forgetsRegisters |= !differs && slot.role() == Slot.Role.REGISTER && !own.equals(other);
            if (differs && namesDatapath && other.isConstant()) {
                otherDatapath.add(other);
            } else if (differs) {
                Slot source = renamed(slot, other, first, a, b);
                differingSlots.put(slot, source);
                if (source.equals(slot) && !other.equals(variables.word(slot, StateVariables.SECOND))) {
                    writes.add(new Substitution.Write(slot, StateVariables.SECOND, other));
                }
            }
        }
        return new Target(
                new ProductNode.Key(
                        a,
                        b,
                        product.datapaths.inKey(first, isAtStart),
                        otherDatapath.stream().findAny(),
                        Map.copyOf(differingSlots)),
                new Substitution(writes),
                forgetsRegisters);
    }

    /** Only the bits that are live on the second side count. A dead one may be taken to equal the first side's. */
    private boolean differ(Slot slot, Word own, Word other, Continuation continuation, int set) {
        BitSet live = product.dataflows.get(StateVariables.SECOND).liveBefore(continuation);
        for (int bit = 0; bit < slot.width(); bit++) {
            if (live.get(variables.position(slot, bit)) && dd.meet(set, dd.xor(own.bit(bit), other.bit(bit)))) {
                return true;
            }
        }
        return false;
    }

    /** The register in which the first side keeps a value that the second has in another, or else that other. */
    private Slot renamed(Slot slot, Word value, SymbolicPacket first, Continuation a, Continuation b) {
        BitSet inFirst = product.dataflows.get(StateVariables.FIRST).liveBefore(a);
        BitSet inSecond = product.dataflows.get(StateVariables.SECOND).liveBefore(b);
        for (Slot other : Slots.REGISTERS) {
            // A constant that two registers happen to share says nothing, unless each side reads only one of them.
            if (variables.layout().has(other)
                    && first.get(other).equals(value)
                    && (!value.isConstant()
                            || (variables.touches(inFirst, other) && !variables.touches(inSecond, other)))) {
                return other;
            }
        }
        return slot;
    }
}
