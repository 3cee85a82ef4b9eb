package flowproof.engine.openflow.field;

import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/** The numbers of one switch's ports and tables, whether a rule gives numbers or names. */
public final class SwitchNames {
    public static final int LAST_TABLE = 254;
    private static final int MOST_SHOWN = 12;

    /** Numbers the ports that no listing has. */
    private final PortNames unlisted;

    private final Map<String, Long> listedPorts = new LinkedHashMap<>();
    private final Map<String, Integer> tables = new LinkedHashMap<>();
    private final Set<Long> numberedPorts = new HashSet<>();
    private final Set<String> sharedNames = new HashSet<>();
    private final Map<String, String> wholeNames = new HashMap<>();
    private boolean usesUnlisted;

    public SwitchNames(PortNames unlisted) {
        this.unlisted = unlisted;
    }

    /** One that knows the same ports, and that can be asked without changing this one. */
    public SwitchNames copyOfPorts() {
        SwitchNames copy = new SwitchNames(unlisted);
        copy.listedPorts.putAll(listedPorts);
        copy.sharedNames.addAll(sharedNames);
        copy.wholeNames.putAll(wholeNames);
        copy.usesUnlisted = usesUnlisted;
        return copy;
    }

    public void listPort(String name, long number) {
        Long earlier = listedPorts.put(name, number);
        if (earlier != null && earlier != number) {
            sharedNames.add(name);
        }
    }

    public Map<String, Long> listedPorts() {
        return listedPorts;
    }

    /** Whether some port is known only by its name. */
    public boolean usesUnlisted() {
        return usesUnlisted;
    }

    public boolean usesNumbers() {
        return !numberedPorts.isEmpty();
    }

    public boolean confusesPorts() {
        return numberedPorts.stream().anyMatch(unlisted::isTaken);
    }

    /** A port as ovs-ofctl writes it. */
    public long port(String text) {
        if (Literals.isDecimal(text) || text.startsWith("0x")) {
            long number = Literals.longOf(Literals.isDecimal(text) ? text.replaceFirst("^0+(?=.)", "") : text, 32);
            return numbered(number > Ports.ANY ? Ports.fromWide(number) : number);
        }
        OptionalLong reserved = Ports.reserved(text);
        if (reserved.isPresent()) {
            return reserved.getAsLong();
        }
        String name = unquoted(text, "a port");
        if (!listedPorts.isEmpty()) {
            return listed(name);
        }
        usesUnlisted = true;
        return unlisted.number(name);
    }

    /** As {@link #port}, but for a question about the rules: a name that they do not have is a fault. */
    public long knownPort(String text) {
        if (Literals.isDecimal(text)
                || text.startsWith("0x")
                || Ports.reserved(text).isPresent()
                || !listedPorts.isEmpty()) {
            return port(text);
        }
        return unlisted.find(unquoted(text, "a port"))
                .orElseThrow(() -> new Misread("no rule names a port " + text + some(unlisted.all())
                        + "; give its number, or add the output of ovs-ofctl show with --with"));
    }

    /** Whether a number is one that stands for a name. */
    public boolean isUnlisted(long port) {
        return unlisted.isTaken(port);
    }

    private long listed(String name) {
        String known = listedPorts.containsKey(name) ? name : PortNames.cut(name);
        Long number = listedPorts.get(known);
        if (number == null) {
            throw new Misread("the port listing has no port " + name + some(listedPorts.keySet()));
        }
        if (sharedNames.contains(known)
                || (!known.equals(name)
                        && !wholeNames.computeIfAbsent(known, start -> name).equals(name))) {
            throw new Misread("the names of several ports start with " + known
                    + ", where the listing cuts them; give the number");
        }
        return number;
    }

    private static String some(Collection<String> names) {
        return names.isEmpty()
                ? ""
                : " (known: "
                        + String.join(", ", names.stream().limit(MOST_SHOWN).toList())
                        + (names.size() > MOST_SHOWN ? ", ...)" : ")");
    }

    /** A port as a controller writes it: a 32-bit number, or a reserved port's name. */
    public long widePort(String text) {
        OptionalLong reserved = Ports.reserved(text);
        return reserved.isPresent() ? reserved.getAsLong() : numbered(Ports.fromWide(Literals.longOf(text, 32)));
    }

    /** Named tables get numbers beyond OpenFlow's, in the order in which they turn up. */
    public int table(String text) {
        if (!Literals.isDecimal(text)) {
            return namedTable(unquoted(text, "a table"));
        }
        if (text.length() > 3 || Integer.parseInt(text) > LAST_TABLE) {
            throw new Misread("table " + text + " is beyond the last, " + LAST_TABLE);
        }
        return Integer.parseInt(text);
    }

    public int namedTable(String name) {
        return tables.computeIfAbsent(name, unused -> LAST_TABLE + 2 + tables.size());
    }

    public Set<String> tableNames() {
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
