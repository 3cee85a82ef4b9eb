package flowproof.engine.interpreter;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ConntrackModel;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A conntrack table that holds what some packets have committed, and answers for the next as Open vSwitch would. */
final class Connections {

    private final List<Connection> table = new ArrayList<>();

    /** The packet in hand, with the values of its key. */
    private List<BigInteger> key = List.of();

    private @Nullable Connection found;
    private boolean isReply;
    private boolean isJustCommitted;

    /** Addresses and ports are in the order of {@link Slots#ENDPOINTS}, each source before its destination. */
    private static final class Connection {
        private final List<BigInteger> kind;
        private final List<BigInteger> original;
        private final List<BigInteger> translated;
        private Packet stored = Packet.ZERO;
        private boolean hasSeenReply;

        Connection(List<BigInteger> kind, List<BigInteger> original) {
            this.kind = kind;
            this.original = original;
            translated = new ArrayList<>(original);
        }
    }

    /** A packet that has been translated already still belongs to its connection. */
    void lookUp(List<BigInteger> values) {
        key = values;
        found = null;
        isJustCommitted = false;
        for (Connection each : table) {
            boolean isForward = ends().equals(each.original) || ends().equals(each.translated);
            boolean isBack = ends().equals(ConntrackModel.reversed(each.translated))
                    || ends().equals(ConntrackModel.reversed(each.original));
            if (each.kind.equals(kind()) && (isForward || isBack)) {
                found = each;
                isReply = !isForward;
                each.hasSeenReply |= isReply;
            }
        }
    }

    /** The bits are those that the commit stores, and the packet holds their values. */
    void commit(List<Operand> bits, Packet packet) {
        if (found == null) {
            found = new Connection(kind(), ends());
            table.add(found);
            isReply = false;
            isJustCommitted = true;
        }
        for (Operand each : bits) {
            found.stored = found.stored.with((Bits) each, packet.get(each));
        }
    }

    /**
     * The answer to a question on the packet in hand.
     *
     * @param mayOpen whether the packet can be the first of a connection
     */
    BigInteger answer(String question, BigInteger fresh, boolean mayOpen) {
        if (question.equals("ct_state")) {
            int alone = ConntrackModel.TRACKED | (mayOpen ? ConntrackModel.NEW : ConntrackModel.INVALID);
            return BigInteger.valueOf(found == null ? alone : ConntrackModel.flagsOf(isReply, found.hasSeenReply));
        } else if (found == null) {
            return fresh;
        } else if (question.equals("ct_mark") || question.equals("ct_label")) {
            return found.stored.get(Fields.get(question).bits());
        }
        List<BigInteger> wanted = isReply ? ConntrackModel.reversed(found.original) : found.translated;
        for (int i = 0; i < Slots.ENDPOINTS.size(); i++) {
            Slots.Endpoint endpoint = Slots.ENDPOINTS.get(i);
            if (question.equals(endpoint.original().toString())) {
                return found.original.get(i);
            } else if (question.equals("translated " + endpoint.header())) {
                if (isJustCommitted) {
                    found.translated.set(i, fresh);
                }
                return wanted.get(i);
            }
        }
        return question.equals("translated ends") && !isJustCommitted ? translatedEnds(found) : fresh;
    }

    /** One bit for the source, and one for the destination. */
    private BigInteger translatedEnds(Connection connection) {
        BigInteger ends = BigInteger.ZERO;
        for (int i = 0; i < Slots.ENDPOINTS.size(); i++) {
            if (!connection.original.get(i).equals(connection.translated.get(i))) {
                ends = ends.setBit(Slots.ENDPOINTS.get(i).isSource() != isReply ? 0 : 1);
            }
        }
        return ends;
    }

    /** Zone, Ethernet type and protocol. */
    private List<BigInteger> kind() {
        return key.subList(0, 3);
    }

    private List<BigInteger> ends() {
        return key.subList(ConntrackModel.FIRST_ENDPOINT, ConntrackModel.CONNECTION_VALUES);
    }
}
