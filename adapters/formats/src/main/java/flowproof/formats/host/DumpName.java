package flowproof.formats.host;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the name of a file says of the dump in it.
 *
 * @param rank of two dumps of one kind and bridge, the higher tells more
 */
record DumpName(String bridge, Kind kind, int rank) {
    private static final String ENDING = "(?:\\.txt)?(?:\\.(?:gz|xz|bz2))?";
    private static final Pattern PLAIN = Pattern.compile("([^.].*)\\.(flows|groups|ports|meters)" + ENDING);

    /** A sosreport names a file after its command, which in a snap has a prefix. */
    private static final Pattern COMMAND = Pattern.compile(
            "(?:.*[._])?ovs-(?:ofctl|appctl)_(?:.*?_)??(dump-flows|dump-groups|dump-ports-desc|show|bridge\\.dump-flows)"
                    + "(?:_--[a-z-]+|_-O_?OpenFlow\\d\\d)*_([^-].*?)(?:_--[a-z-]+|_-O_?OpenFlow\\d\\d)*" + ENDING);

    private static final Pattern PROTOCOL = Pattern.compile("OpenFlow(\\d\\d)");
    private static final int FIRST_PROTOCOL = 10;

    /** In the order in which they are read, since rules may name ports. */
    enum Kind {
        PORTS,
        METERS,
        GROUPS,
        FLOWS
    }

    static Optional<DumpName> of(String file) {
        Matcher plain = PLAIN.matcher(file);
        Matcher command = COMMAND.matcher(file);
        if (command.matches()) {
            Matcher protocol = PROTOCOL.matcher(file);
            int rank = 2 * (protocol.find() ? Integer.parseInt(protocol.group(1)) : FIRST_PROTOCOL);
            String bridge = command.group(2);
            return Optional.of(
                    switch (command.group(1)) {
                        case "dump-flows" -> new DumpName(bridge, Kind.FLOWS, rank);
                        case "dump-groups" -> new DumpName(bridge, Kind.GROUPS, rank);
                        case "dump-ports-desc" -> new DumpName(bridge, Kind.PORTS, rank);
                        // It also tells how fragments are handled.
                        case "show" -> new DumpName(bridge, Kind.PORTS, rank + 1);
                        default -> new DumpName(bridge, Kind.FLOWS, 1);
                    });
        }
        return plain.matches()
                ? Optional.of(
                        new DumpName(plain.group(1), Kind.valueOf(plain.group(2).toUpperCase(Locale.ROOT)), 0))
                : Optional.empty();
    }

    /** A report keeps a failed command's output too, whereas a person's file is meant to be read. */
    boolean mayHaveFailed() {
        return rank > 0;
    }
}
