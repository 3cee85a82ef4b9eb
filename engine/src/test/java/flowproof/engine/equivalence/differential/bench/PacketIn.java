package flowproof.engine.equivalence.differential.bench;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.StringJoiner;

/**
 * What a controller hears.
 *
 * @param text all of it but the table, the cookie and the private state of a paused packet
 * @param properties the message as it came, which is also what resumes it
 */
record PacketIn(String text, boolean paused, byte[] properties) {
    private static final int FRAME = 0;
    private static final int REASON = 5;
    private static final int METADATA = 6;
    private static final int USERDATA = 7;
    private static final int CONTINUATION = 8;

    /** By the class and number of the field. */
    private static final Map<String, String> NAMES = Map.of(
            "8000:0",
            "in_port",
            "8000:2",
            "metadata",
            "1:0",
            "reg0",
            "1:1",
            "reg1",
            "1:2",
            "reg2",
            "1:105",
            "ct_state",
            "1:106",
            "ct_zone",
            "1:107",
            "ct_mark",
            "1:108",
            "ct_label");

    static PacketIn of(byte[] properties) {
        StringJoiner text = new StringJoiner(" ");
        boolean paused = false;
        ByteBuffer all = ByteBuffer.wrap(properties);
        for (int at = 0; at < properties.length; at += (all.getChar(at + 2) + 7) / 8 * 8) {
            byte[] value = Arrays.copyOfRange(properties, at + 4, at + all.getChar(at + 2));
            switch (all.getChar(at)) {
                case FRAME -> text.add(HexFormat.of().formatHex(value));
                case REASON -> text.add("reason=" + value[0]);
                case METADATA -> text.add(fields(ByteBuffer.wrap(value)));
                case USERDATA -> text.add("userdata=" + HexFormat.of().formatHex(value));
                case CONTINUATION -> paused = true;
                default -> {}
            }
        }
        return new PacketIn(text + (paused ? " paused" : ""), paused, properties);
    }

    private static String fields(ByteBuffer match) {
        StringJoiner text = new StringJoiner(",");
        while (match.remaining() >= 4) {
            String field = Integer.toHexString(match.getChar()) + ":" + ((match.get() & 0xff) >> 1);
            byte[] value = new byte[match.get() & 0xff];
            match.get(value);
            text.add(NAMES.getOrDefault(field, field) + "=0x" + new BigInteger(1, value).toString(16));
        }
        return text.toString();
    }
}
