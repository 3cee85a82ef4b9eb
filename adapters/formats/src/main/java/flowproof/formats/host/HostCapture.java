package flowproof.formats.host;

import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The files of one host: the best dump of each kind for each bridge, and what its database says. */
final class HostCapture {
    /** Where a sosreport keeps them. */
    static final String IN_REPORT = "sos_commands/openvswitch";

    /** A reply of the switch, or a flow as bridge/dump-flows prints it. */
    private static final Pattern SUCCESS =
            Pattern.compile("(?m)^((NXST|OFPST)_\\w+ reply|OFPT_FEATURES_REPLY|(table_id=\\d+, )?duration=\\d+s)");

    private static final Pattern FAILURE = Pattern.compile("(?m)^(OFPT_ERROR|ovs-(ofctl|appctl): )");
    private static final Pattern DATABASE_COMMAND = Pattern.compile(
            "(?i)(.*[._])?ovs-(vsctl_(.*_)?(show|list_(interface|port|bridge)(_.*)?)|appctl_dpif\\.show)(\\.\\w+)*");

    private final SortedMap<String, Map<DumpName.Kind, Dump>> dumps = new TreeMap<>();
    private final OvsdbListing database = new OvsdbListing();

    /** The files that have been taken, by name. */
    private final SortedMap<String, CapturedFile> taken = new TreeMap<>();

    private record Dump(int rank, CapturedFile input) {}

    /** Whether a file of a sosreport is worth reading. */
    static boolean isWantedFromReport(String file) {
        return DumpName.of(file).isPresent() || DATABASE_COMMAND.matcher(file).matches();
    }

    /** Takes a dump by its name, and the output of ovs-vsctl by its content. Anything else is left. */
    void offer(String file, CapturedFile input) {
        Optional<DumpName> name = DumpName.of(file);
        if (name.isEmpty()) {
            if (OvsdbListing.startsIn(input.head())) {
                input.read(database::read);
                taken.put(file, input);
            }
        } else if (!name.get().mayHaveFailed() || hasSucceeded(input.head())) {
            add(name.get(), input);
            taken.put(file, input);
        }
    }

    private static boolean hasSucceeded(String head) {
        return SUCCESS.matcher(head).find() && !FAILURE.matcher(head).find();
    }

    void add(DumpName name, CapturedFile input) {
        Map<DumpName.Kind, Dump> ofBridge =
                dumps.computeIfAbsent(name.bridge(), bridge -> new EnumMap<>(DumpName.Kind.class));
        Dump known = ofBridge.get(name.kind());
        if (known != null && !name.mayHaveFailed() && known.rank() == name.rank()) {
            throw new BadInput(
                    input.read(Source::name),
                    "is a second dump of the same beside " + known.input().read(Source::name) + "; keep one");
        } else if (known == null || known.rank() < name.rank()) {
            ofBridge.put(name.kind(), new Dump(name.rank(), input));
        }
    }

    SortedMap<String, CapturedFile> files() {
        return taken;
    }

    Set<String> bridges() {
        return dumps.keySet();
    }

    Optional<CapturedFile> dump(String bridge, DumpName.Kind kind) {
        return Optional.ofNullable(dumps.getOrDefault(bridge, Map.of()).get(kind))
                .map(Dump::input);
    }

    OvsdbListing database() {
        return database;
    }
}
