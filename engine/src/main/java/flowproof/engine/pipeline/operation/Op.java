package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Scope;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The few operations that all actions are lowered to. The interpreter runs them on one packet, and the symbolic
 * executor on sets of packets, so neither needs to know OpenFlow.
 */
public sealed interface Op {
    Op NOTHING = new Seq(List.of());

    /** One after another, until one halts. Built by {@link #seq}, so it holds no other sequence. */
    record Seq(List<Op> ops) implements Op {}

    /** A branch. Built by {@link #when}. */
    record If(Condition condition, Op then, Op otherwise) implements Op {}

    /** Copies bits. Both sides have one width. */
    record Assign(Bits to, Operand from) implements Op {}

    /** Replaces each value that the map has, and leaves any other. */
    record Translate(Bits bits, Map<BigInteger, BigInteger> values) implements Op {}

    /** Subtracts 1. */
    record Decrement(Bits bits) implements Op {}

    /** Saves a value on the stack. */
    record Push(Operand value) implements Op {}

    /** Takes a value from the stack, cut or filled with zeros to fit. An empty stack changes nothing. */
    record Pop(Bits to) implements Op {}

    /** Adds to the outcome. */
    record Emit(Destination destination, List<Operand> values) implements Op {}

    /**
     * Adds a change of the switch's state to the outcome. The first value names its scope. Order matters within a
     * scope, so the change also carries the packet's earlier ones there; repeating the last one adds nothing.
     */
    record Store(Destination destination, List<Operand> values) implements Op {
        /** In an outcome, stands between the detail of a change and that of each earlier one. */
        public static final String AFTER = "; after ";
    }

    /**
     * Runs the best rule of a table.
     *
     * @param deepens whether it counts towards the limit on nesting
     * @param view changes to the packet that hold only while it is matched
     */
    record Lookup(int table, boolean deepens, Op view, Op onMiss) implements Op {}

    /** A list of actions, at whose end {@link Control#END_LIST} stops having effect. */
    record Block(Op body) implements Op {}

    /** Runs on a copy of the packet. */
    record Copy(CopyKind kind, Scope scope, Op body) implements Op {}

    /** Changes nothing, and tells of a step that bears on a quirk. Equal marks with equal values mean the same to a switch. */
    record Mark(Event event, String detail, List<Operand> values) implements Op {
        /** How much of the packet belongs to it. */
        public Destination.Cargo cargo() {
            return event == Event.PACKET_IN_FIELDS || event == Event.EMPTY_TABLE
                    ? Destination.Cargo.REGISTERS
                    : Destination.Cargo.NONE;
        }
    }

    /** In the packets of some matches, gives slots back the values that they arrived with. */
    record Revert(List<Match> where, List<Slot> slots) implements Op {}

    /** What a copy shares with its original. */
    enum CopyKind {
        /** Shares the stack and the action set. An exit ends only the copy. */
        BUCKET,
        /** Shares an exit. */
        CLONE,
        /** Shares nothing, and starts again under the limits on lookups. */
        RECIRCULATION
    }

    /** Adds entries to the action set. */
    record WriteSet(List<ActionSet.Entry> entries) implements Op {}

    /**
     * Reads the switch's state, which is an unknown function of the question and the key.
     *
     * @param fresh the answer of a switch that has just started
     * @param possible the answers that can occur, as matches on {@code into}; any if there are none
     * @param pool where a new connection may be given any of several addresses or ports, their range
     */
    record Ask(
            Question question,
            List<Operand> key,
            Bits into,
            Operand fresh,
            List<Match> possible,
            Optional<Action.Range> pool)
            implements Op {
        public Ask(Question question, List<Operand> key, Bits into, Operand fresh, List<Match> possible) {
            this(question, key, into, fresh, possible, Optional.empty());
        }

        public Ask(Question question, List<Operand> key, Bits into, Operand fresh) {
            this(question, key, into, fresh, List.of());
        }
    }

    /** Replaces the packet and its registers by an unknown function of them. */
    record Scramble(Question question) implements Op {}

    /**
     * Leaves the model: nothing is known of a packet that gets here.
     *
     * @param alike whether the same thing happens wherever this same operation stands
     */
    record GiveUp(String reason, boolean alike) implements Op {
        /** The model follows a packet over only so many patch ports. */
        public static final GiveUp ENDLESS_CROSSING =
                new GiveUp("a packet crosses more than " + Slots.CROSSINGS.width() + " patch ports", true);
    }

    /** Notes, for traces, that something goes no further here. */
    record Ends(Ending why, Operand number) implements Op {
        public Ends(Ending why) {
            this(why, Constant.of(0, 1));
        }
    }

    /** Notes that a group runs, for traces and reports. */
    record EnterGroup(long id) implements Op {}

    /** The operations without arguments. */
    enum Control implements Op {
        CLEAR_SET,
        /** Empties the action set and runs what it held. */
        RUN_SET,
        END_LIST,
        /** Ends all processing of this packet, so that its action set does not run. */
        EXIT
    }

    static Op seq(Op... ops) {
        return seq(Arrays.asList(ops));
    }

    static Op seq(List<Op> ops) {
        List<Op> flat = new ArrayList<>(ops.size());
        for (Op op : ops) {
            if (op instanceof Seq seq) {
                flat.addAll(seq.ops());
            } else {
                flat.add(op);
            }
        }
        return flat.size() == 1 ? flat.get(0) : new Seq(List.copyOf(flat));
    }

    static Op when(Condition condition, Op then, Op otherwise) {
        if (condition instanceof Condition.AnyOf any && any.matches().contains(Match.ANY)) {
            return then;
        }
        return new If(condition, then, otherwise);
    }

    static Op when(List<Match> anyOf, Op then, Op otherwise) {
        return when(new Condition.AnyOf(anyOf), then, otherwise);
    }

    static Op when(List<Match> anyOf, Op then) {
        return when(anyOf, then, NOTHING);
    }

    static Op whenIs(Bits bits, long value, Op then, Op otherwise) {
        return when(List.of(Match.of(bits, value)), then, otherwise);
    }

    static Op mark(Event event, Operand... values) {
        return new Mark(event, "", List.of(values));
    }

    /** A copy that only the model makes, to keep some writes to itself. */
    static Op scoped(Op body) {
        return new Copy(CopyKind.CLONE, Scope.NONE, body);
    }

    static Op set(Bits bits, long value) {
        return new Assign(bits, Constant.of(value, bits.width()));
    }

    /** The operations directly inside one. */
    static List<Op> children(Op op) {
        if (op instanceof Seq seq) {
            return seq.ops();
        }
        if (op instanceof If branch) {
            return List.of(branch.then(), branch.otherwise());
        }
        if (op instanceof Lookup lookup) {
            return List.of(lookup.view(), lookup.onMiss());
        }
        if (op instanceof Block block) {
            return List.of(block.body());
        }
        if (op instanceof Copy copy) {
            return List.of(copy.body());
        }
        if (op instanceof WriteSet write) {
            return write.entries().stream().map(ActionSet.Entry::op).toList();
        }
        return List.of();
    }

    /** An operation with one of those inside it replaced, wherever that stands outside lookups and action sets. */
    static Op replace(Op op, Op old, Op fresh) {
        if (op instanceof Seq seq) {
            return seq(seq.ops().stream().map(each -> replace(each, old, fresh)).toList());
        } else if (op instanceof If branch) {
            return new If(
                    branch.condition(), replace(branch.then(), old, fresh), replace(branch.otherwise(), old, fresh));
        } else if (op instanceof Block block) {
            return new Block(replace(block.body(), old, fresh));
        } else if (op instanceof Copy copy) {
            return new Copy(copy.kind(), copy.scope(), replace(copy.body(), old, fresh));
        }
        return old.equals(op) ? fresh : op;
    }

    /** Visits an operation and all inside it. */
    static void visit(Op op, Consumer<Op> visitor) {
        visitor.accept(op);
        for (Op child : children(op)) {
            visit(child, visitor);
        }
    }
}
