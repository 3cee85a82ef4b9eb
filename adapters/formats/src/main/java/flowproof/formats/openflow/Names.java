package flowproof.formats.openflow;

import flowproof.engine.openflow.Ports;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/** The numbers of one switch's ports and tables, whether a rule gives numbers or names. */
final class Names {
    static final int LAST_TABLE = 254;

    private final PortNames unlisted;
    private final Map<String, Long> listedPorts = new LinkedHashMap<>();
    private final Map<String, Integer> tables = new LinkedHashMap<>();
    private final Set<Long> numberedPorts = new HashSet<>();
    private boolean usesUnlisted;

    Names(PortNames unlisted) {
        this.unlisted = unlisted;
    }

    void listPort(String name, long number) {
        listedPorts.put(name, number);
    }

    Map<String, Long> listedPorts() {
        return listedPorts;
    }

    /** Whether some port is known only by its name. */
    boolean usesUnlisted() {
        return usesUnlisted;
    }

    boolean usesNumbers() {
        return !numberedPorts.isEmpty();
    }

    boolean confusesPorts() {
        return numberedPorts.stream().anyMatch(unlisted::isTaken);
    }

    /** A port as ovs-ofctl writes it. */
    long port(String text) {
        if (Literals.isDecimal(text) || text.startsWith("0x")) {
            long number = Literals.longOf(Literals.isDecimal(text) ? text.replaceFirst("^0+(?=.)", "") : text, 32);
            return numbered(number > Ports.ANY ? Ports.fromWide(number) : number);
        }
        OptionalLong reserved = Ports.reserved(text);
        if (reserved.isPresent()) {
            return reserved.getAsLong();
        }
        String name = unquoted(text, "a port");
        Long listed = listedPorts.get(name);
        if (listed != null) {
            return listed;
        }
        if (!listedPorts.isEmpty()) {
            throw new Misread("the port listing has no port " + text);
        }
        usesUnlisted = true;
        return unlisted.number(name);
    }

    /** A port as a controller writes it: a 32-bit number, or a reserved port's name. */
    long widePort(String text) {
        OptionalLong reserved = Ports.reserved(text);
        return reserved.isPresent() ? reserved.getAsLong() : numbered(Ports.fromWide(Literals.longOf(text, 32)));
    }

    /** Named tables get numbers beyond OpenFlow's, in the order in which they turn up. */
    int table(String text) {
        if (!Literals.isDecimal(text)) {
            return tables.computeIfAbsent(unquoted(text, "a table"), name -> LAST_TABLE + 2 + tables.size());
        }
        if (text.length() > 3 || Integer.parseInt(text) > LAST_TABLE) {
            throw new Misread("table " + text + " is beyond the last, " + LAST_TABLE);
        }
        return Integer.parseInt(text);
    }

    Set<String> tableNames() {
        return tables.keySet();
    }

    private long numbered(long port) {
        if (Ports.isOrdinary(port)) {
            numberedPorts.add(port);
        }
        return port;
    }

    private static String unquoted(String text, String what) {
        if (text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")) {
            return text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1");
        }
        if (!text.matches("[A-Za-z_][\\w.()-]*")) {
            throw new Misread(text.isEmpty() ? what + " is missing" : "'" + text + "' is not " + what);
        }
        return text;
    }
}
