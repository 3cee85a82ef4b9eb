package flowproof.engine.openflow.number;

import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/**
 * Port numbers. Reserved ports have their 16-bit numbers, as in Open vSwitch's registers; {@link #fromWide} turns
 * OpenFlow 1.1's 32-bit numbers into these.
 */
public final class Ports {
    /** The first number that is no ordinary 16-bit port. */
    public static final long MAX = 0xff00;

    public static final long UNSET = 0xfff7;
    public static final long IN_PORT = 0xfff8;
    public static final long TABLE = 0xfff9;
    public static final long NORMAL = 0xfffa;
    public static final long FLOOD = 0xfffb;
    public static final long ALL = 0xfffc;
    public static final long CONTROLLER = 0xfffd;
    public static final long LOCAL = 0xfffe;
    public static final long ANY = 0xffff;

    private static final List<String> RESERVED =
            List.of("UNSET", "IN_PORT", "TABLE", "NORMAL", "FLOOD", "ALL", "CONTROLLER", "LOCAL", "ANY");

    private Ports() {}

    /** Swaps the two reserved ranges, so that an ordinary 32-bit port is never taken for a reserved one. */
    public static long fromWide(long port) {
        return port >= 0xffffff00L || (port >= MAX && port <= ANY) ? port ^ 0xffff0000L : port;
    }

    public static boolean isOrdinary(long port) {
        return port > 0 && (port < MAX || port > ANY);
    }

    /** The reserved port of this name, in any letter case. */
    public static OptionalLong reserved(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        int index = RESERVED.indexOf(upper.equals("NONE") ? "ANY" : upper);
        return index < 0 ? OptionalLong.empty() : OptionalLong.of(UNSET + index);
    }

    public static String name(long port) {
        if (port >= UNSET && port <= ANY) {
            return RESERVED.get((int) (port - UNSET));
        }
        return Long.toString(port > ANY ? fromWide(port) : port);
    }
}
