package flowproof.engine.equivalence.differential.bench;

import flowproof.engine.testing.UnixSocket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Just enough of an OpenFlow 1.4 controller to empty the switch, hear packet-ins and resume them. */
final class MinimalController {
    private static final int VERSION = 5;
    private static final int HEADER = 8;
    private static final int HELLO = 0;
    private static final int ECHO_REQUEST = 2;
    private static final int ECHO_REPLY = 3;
    private static final int EXPERIMENTER = 4;
    private static final int SET_CONFIG = 9;
    private static final int FLOW_MOD = 14;
    private static final int GROUP_MOD = 15;
    private static final int BARRIER_REQUEST = 20;
    private static final int BARRIER_REPLY = 21;

    private static final int NICIRA = 0x2320;
    private static final int SET_PACKET_IN_FORMAT = 16;
    private static final int RESUME = 28;
    private static final int PACKET_IN2 = 30;

    private final UnixSocket connection;

    MinimalController(UnixSocket connection) throws IOException {
        this.connection = connection;
        send(HELLO, new byte[0]);
        // The management socket gets no packet-ins until it has asked for a length.
        send(SET_CONFIG, ByteBuffer.allocate(4).putInt(0xffff).array());
        sendExtension(SET_PACKET_IN_FORMAT, ByteBuffer.allocate(4).putInt(2).array());
        await();
    }

    void deleteFlowsAndGroups() throws IOException {
        byte allTables = -1;
        byte deleteFlows = 3;
        int emptyMatch = 0x0001_0004;
        ByteBuffer flows = ByteBuffer.allocate(48).put(16, allTables).put(17, deleteFlows);
        // No buffer, any port and any group.
        flows.putInt(24, -1).putInt(28, -1).putInt(32, -1).putInt(40, emptyMatch);
        send(FLOW_MOD, flows.array());
        short deleteGroups = 2;
        int allGroups = 0xffff_fffc;
        send(
                GROUP_MOD,
                ByteBuffer.allocate(8)
                        .putShort(deleteGroups)
                        .putInt(4, allGroups)
                        .array());
        await();
    }

    void resume(PacketIn paused) throws IOException {
        sendExtension(RESUME, paused.properties());
    }

    /**
     * Waits for a turn of the switch's main loop, and returns the packet-ins so far. A turn forwards waiting packets and
     * sends their packet-ins before it answers a barrier.
     */
    List<PacketIn> await() throws IOException {
        send(BARRIER_REQUEST, new byte[0]);
        List<PacketIn> heard = new ArrayList<>();
        while (true) {
            ByteBuffer header = connection.read(HEADER);
            ByteBuffer body = connection.read(header.getChar(2) - HEADER);
            int type = header.get(1);
            if (type == BARRIER_REPLY) {
                return heard;
            } else if (type == ECHO_REQUEST) {
                send(ECHO_REPLY, body.array());
            } else if (type == EXPERIMENTER && body.getInt(4) == PACKET_IN2) {
                heard.add(PacketIn.of(Arrays.copyOfRange(body.array(), 8, body.limit())));
            }
        }
    }

    private void sendExtension(int subtype, byte[] body) throws IOException {
        send(
                EXPERIMENTER,
                ByteBuffer.allocate(8 + body.length)
                        .putInt(NICIRA)
                        .putInt(subtype)
                        .put(body)
                        .array());
    }

    private void send(int type, byte[] body) throws IOException {
        ByteBuffer message = ByteBuffer.allocate(HEADER + body.length);
        message.put((byte) VERSION)
                .put((byte) type)
                .putShort((short) message.capacity())
                .putInt(0)
                .put(body);
        connection.write(message.array());
    }
}
