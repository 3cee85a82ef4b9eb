package flowproof.formats.compile;

import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.frame.FrameDecoder;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Reads observed packets: lines in the syntax of ovs-ofctl, or a capture in pcap or pcapng. */
public final class PacketFiles {
    private static final int ETHERNET = 1;
    private static final int NG_SECTION = 0x0a0d0d0a;
    private static final int NG_BYTE_ORDER = 0x1a2b3c4d;
    private static final int NG_INTERFACE = 1;
    private static final int NG_OLD_PACKET = 2;
    private static final int NG_SIMPLE_PACKET = 3;
    private static final int NG_PACKET = 6;
    private static final Set<Integer> PCAP = Set.of(0xa1b2c3d4, 0xa1b23c4d);

    private final String file;
    private final long inPort;
    private final Map<Integer, Packet> packets = new LinkedHashMap<>();

    private PacketFiles(String file, long inPort) {
        this.file = file;
        this.inPort = inPort;
    }

    /** By their lines, or their numbers in a capture. A packet that names no ingress port gets the given one. */
    public static Map<Integer, Packet> read(String path, long inPort) {
        return Source.read(path, source -> {
            PacketFiles reader = new PacketFiles(source.name(), inPort);
            int magic = ByteBuffer.wrap(Arrays.copyOf(source.peek(Integer.BYTES), Integer.BYTES))
                    .getInt();
            if (magic == NG_SECTION || PCAP.contains(magic) || PCAP.contains(Integer.reverseBytes(magic))) {
                reader.capture(ByteBuffer.wrap(source.bytes().readAllBytes()), magic);
            } else {
                reader.lines(source);
            }
            if (reader.packets.isEmpty()) {
                throw new BadInput(source.name(), "has no packets");
            }
            return reader.packets;
        });
    }

    /** Whether some text is a frame in hex digits, as ofproto/trace takes it or a capture tool copies it. */
    public static boolean isHex(String text) {
        return digits(text).matches("(\\p{XDigit}{2}){14,}+");
    }

    public static Packet fromHex(String text, long inPort) {
        try {
            return FrameDecoder.headers(HexFormat.of().parseHex(digits(text))).with(Slots.IN_PORT, inPort);
        } catch (IndexOutOfBoundsException cutOff) {
            throw new BadInput("FRAME", "ends within its headers");
        }
    }

    private static String digits(String text) {
        return text.replaceFirst("^0x", "").replaceAll("[\\s:]", "");
    }

    private void lines(Source source) throws IOException {
        Faults faults = new Faults();
        MatchParser reader = new MatchParser();
        source.expectText();
        int number = 0;
        for (Lines lines = new Lines(source); lines.next(); ) {
            number++;
            String line = lines.text().replaceFirst("#.*", "").stripTrailing();
            try {
                if (!line.matches("[\\s,]*") && !Lines.isPrompt(line.strip())) {
                    packets.put(
                            number, reader.packet(line.contains("in_port") ? line : line + ",in_port=" + inPort, file));
                }
            } catch (BadInput bad) {
                faults.add(new Diagnostic(
                        file,
                        number,
                        bad.faults().get(0).column(),
                        bad.faults().get(0).message(),
                        line));
            }
        }
        faults.check();
    }

    private void capture(ByteBuffer bytes, int magic) {
        try {
            if (magic == NG_SECTION) {
                blocks(bytes);
            } else {
                bytes.order(PCAP.contains(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
                checkLink(bytes.getInt(20) & 0xffff);
                for (int at = 24; at < bytes.limit(); at += 16 + bytes.getInt(at + 8)) {
                    frame(bytes.slice(at + 16, bytes.getInt(at + 8)));
                }
            }
        } catch (IndexOutOfBoundsException cutOff) {
            throw new BadInput(
                    file, "is cut off in packet " + (packets.size() + 1) + ", or that packet ends within its headers");
        }
    }

    private void blocks(ByteBuffer bytes) {
        for (int at = 0; at < bytes.limit(); ) {
            if (bytes.getInt(at) == NG_SECTION && bytes.getInt(at + 8) != NG_BYTE_ORDER) {
                bytes.order(bytes.order() == ByteOrder.BIG_ENDIAN ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
            }
            ByteBuffer body = bytes.slice(at + 8, bytes.getInt(at + 4) - 12).order(bytes.order());
            switch (bytes.getInt(at)) {
                case NG_INTERFACE -> checkLink(body.getShort(0));
                case NG_PACKET, NG_OLD_PACKET -> frame(body.slice(20, body.getInt(12)));
                case NG_SIMPLE_PACKET -> frame(body.slice(4, body.limit() - 4));
                default -> {
                    // The other blocks describe the capture, and hold no packet.
                }
            }
            at += bytes.getInt(at + 4);
        }
    }

    private void checkLink(int type) {
        if (type != ETHERNET) {
            throw new BadInput(
                    file, "has the link type " + type + ", and not Ethernet; capture on one interface, not on \"any\"");
        }
    }

    private void frame(ByteBuffer frame) {
        byte[] bytes = new byte[frame.remaining()];
        frame.get(bytes);
        packets.put(packets.size() + 1, FrameDecoder.headers(bytes).with(Slots.IN_PORT, inPort));
    }
}
