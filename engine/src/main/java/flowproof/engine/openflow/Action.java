package flowproof.engine.openflow;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Consumer;

/** An action or instruction, as a rule states it. What it does is defined by the lowering to a pipeline. */
public sealed interface Action {
    int WHOLE_PACKET = 0xffff;

    /** Output to any port but the controller. */
    record Output(long port) implements Action {}

    /** Output to the port whose number is in a field. */
    record OutputField(Subfield port) implements Action {}

    /** Output on a queue, which later outputs do not keep. */
    record Enqueue(long port, long queue) implements Action {}

    /** A packet-in. With user data or {@code pause}, the receiver also gets the registers. */
    record Controller(int maxLength, String reason, int id, String userData, boolean pause, long meter)
            implements Action {
        public static Controller plain(int maxLength) {
            return new Controller(maxLength, "action", 0, "", false, 0);
        }
    }

    /** Runs a group. */
    record ToGroup(long id) implements Action {}

    /** Writes the bits under the mask, if the packet has the field. */
    record SetField(Field field, BigInteger value, BigInteger mask) implements Action {
        public static SetField whole(Field field, BigInteger value) {
            return new SetField(field, value, Constant.ones(field.width()));
        }
    }

    /** Writes the VID or priority of the outer tag. */
    record SetVlan(VlanPart part, int value, Untagged untagged) implements Action {}

    /** A part of a VLAN tag. */
    enum VlanPart {
        VID,
        PCP
    }

    /** What a write to a VLAN tag does to a packet without one. */
    enum Untagged {
        /** As {@code mod_vlan_vid}. */
        PUSH,
        /** As {@code set_vlan_vid}. */
        SKIP,
        /** As {@code set_field}, on which the dialects disagree. */
        BY_DIALECT
    }

    /** Copies bits, if the packet has both fields. */
    record Move(Subfield from, Subfield to) implements Action {}

    /** Saves bits on Open vSwitch's stack. */
    record StackPush(Subfield from) implements Action {}

    /** Takes bits from Open vSwitch's stack. */
    record StackPop(Subfield to) implements Action {}

    /** Adds an outermost tag. */
    record PushTag(Tag tag, int etherType) implements Action {}

    /** Removes the outermost tag. Only MPLS needs the Ethernet type of what follows. */
    record PopTag(Tag tag, int etherType) implements Action {}

    /** The headers that stack. */
    enum Tag {
        VLAN,
        MPLS,
        PBB
    }

    /** Decrements the IP TTL. The controllers listed, beside the default one, are told of an expired packet. */
    record DecrementTtl(List<Integer> controllers) implements Action {}

    /** Chooses the queue of later outputs. */
    record SetQueue(long queue) implements Action {}

    /** Passes the packet through a meter. */
    record Meter(long id) implements Action {}

    /** Adds to the action set. */
    record WriteActions(List<Action> actions) implements Action {}

    /** Goes on in a later table. */
    record GotoTable(int table) implements Action {}

    /** A lookup that returns. It may take the packet to be from another port, or to be its connection's first. */
    record Resubmit(OptionalLong port, OptionalInt table, boolean asOriginal) implements Action {}

    /** Runs actions on a copy. */
    record Clone(List<Action> actions) implements Action {}

    /** Makes the flow's match one alternative of a clause, counted from 1, of a conjunctive match. */
    record Conjunction(long id, int clause, int clauses) implements Action {}

    /** Sends the packet through the connection tracker, and a copy on to a table if one is named. */
    record Conntrack(
            boolean commit,
            boolean force,
            Source zone,
            OptionalInt table,
            Optional<Nat> nat,
            List<Action> exec,
            String helper)
            implements Action {}

    /** Address translation. Without a side it only applies what the connection already has. */
    record Nat(Side side, Optional<Range> addresses, boolean ipv6, Optional<Range> ports, SortedSet<String> flags) {}

    /** Which end of a new connection is translated. */
    enum Side {
        NONE,
        SOURCE,
        DESTINATION
    }

    /** Both ends are included. */
    record Range(BigInteger first, BigInteger last) {}

    /**
     * Adds a flow that is made from the packet.
     *
     * @param timeouts the flow's timeouts that are not zero, by name
     */
    record Learn(
            int table,
            int priority,
            List<LearnPart> parts,
            int limit,
            Optional<Subfield> result,
            SortedMap<String, Integer> timeouts,
            BigInteger cookie)
            implements Action {
        public Learn(int table, int priority, List<LearnPart> parts, int limit, Optional<Subfield> result) {
            this(table, priority, parts, limit, result, Collections.emptySortedMap(), BigInteger.ZERO);
        }
    }

    /** One match, load or output of a learned flow. An output has no target. */
    record LearnPart(LearnKind kind, Optional<Subfield> target, Source source) {}

    /** What a part of a learned flow does. */
    enum LearnKind {
        MATCH,
        LOAD,
        OUTPUT
    }

    /** A number, or the field that holds it. */
    record Source(Optional<Subfield> field, BigInteger constant) {
        public static Source of(BigInteger constant) {
            return new Source(Optional.empty(), constant);
        }

        public static Source of(Subfield field) {
            return new Source(Optional.of(field), BigInteger.ZERO);
        }

        public Operand operand(int width) {
            return field.isPresent() ? field.get().bits() : new Constant(constant, width);
        }
    }

    /**
     * An action without a model.
     *
     * @param reads the fields that it names, beside the headers
     * @param results what it can write, as far as is known; none stands for anything
     */
    record Opaque(String text, Reach reach, List<Subfield> reads, Optional<Subfield> writes, List<Match> results)
            implements Action {
        public Opaque(String text, Reach reach, List<Subfield> reads) {
            this(text, reach, reads, Optional.empty(), List.of());
        }

        public static Opaque unknown(String text) {
            return new Opaque(text, Reach.ANYTHING, List.of());
        }
    }

    /** What is known of an opaque action. */
    enum Reach {
        /** It forwards nothing, and changes at most the field that it names. */
        OBSERVES,
        /** It may forward the packet, and leaves it as it was. */
        FORWARDS,
        /** It may also change the packet or stop it. */
        ANYTHING
    }

    /** The actions without arguments. A note is one too, since its bytes have no effect. */
    enum Simple implements Action {
        CLEAR_ACTIONS,
        COPY_TTL_IN,
        COPY_TTL_OUT,
        DEC_MPLS_TTL,
        POP_QUEUE,
        CT_CLEAR,
        EXIT,
        NOTE
    }

    /** Visits the actions and those nested in them. */
    static void visit(List<Action> actions, Consumer<Action> visitor) {
        for (Action action : actions) {
            visitor.accept(action);
            if (action instanceof WriteActions write) {
                visit(write.actions(), visitor);
            } else if (action instanceof Clone clone) {
                visit(clone.actions(), visitor);
            } else if (action instanceof Conntrack ct) {
                visit(ct.exec(), visitor);
            }
        }
    }

    /** The table that a goto_table, resubmit or ct goes on to, if it names one. */
    static OptionalInt namedTable(Action action) {
        if (action instanceof GotoTable jump) {
            return OptionalInt.of(jump.table());
        } else if (action instanceof Resubmit resubmit) {
            return resubmit.table();
        }
        return action instanceof Conntrack conntrack ? conntrack.table() : OptionalInt.empty();
    }
}
