package flowproof.api;

import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import flowproof.formats.host.Hosts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads a dataplane that needs more than one file, or a choice. It comes from {@link Flowproof#reader}. */
public final class DataplaneReader {
    private final Settings settings;
    private final String location;
    private final List<String> companions = new ArrayList<>();
    private Optional<String> bridge = Optional.empty();
    private Optional<String> entryTable = Optional.empty();

    DataplaneReader(Settings settings, String location) {
        this.settings = settings;
        this.location = location;
    }

    /** Adds another file of the switch: its groups, meters or port listing. */
    public DataplaneReader with(Path file) {
        companions.add(file.toString());
        return this;
    }

    /** Chooses one switch, where a file or a host holds several. */
    public DataplaneReader bridge(String name) {
        bridge = Optional.of(name);
        return this;
    }

    /** Names the table at which packets start, if it is not table 0. */
    public DataplaneReader entryTable(String table) {
        entryTable = Optional.of(table);
        return this;
    }

    /** Reads it. Reading is not cut short by a time limit or an interrupt. */
    public Dataplane read() {
        return settings.run(worker -> Hosts.isHost(location)
                ? host()
                : single(Forwarding.read(
                        location, companions, bridge, entryTable, settings.portNames, settings.warnings)));
    }

    Dataplane parse(String text) {
        return settings.run(worker -> single(Forwarding.parse(location, text, settings.portNames, settings.warnings)));
    }

    private Dataplane host() {
        if (!companions.isEmpty() || entryTable.isPresent()) {
            throw new BadInput(location, "is a host, and --with and --entry-table are for a single ruleset");
        }
        Dataplane host = Dataplane.of(location, Hosts.read(location, settings.warnings), settings);
        return bridge.map(host::bridge).orElse(host);
    }

    private Dataplane single(Forwarding forwarding) {
        return Dataplane.of(location, forwarding, settings);
    }
}
