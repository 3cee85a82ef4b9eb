package flowproof.cli.jobs;

import flowproof.api.Dataplane;
import flowproof.api.DataplaneReader;
import flowproof.api.Flowproof;
import flowproof.engine.openflow.Dialect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads rulesets. */
final class RulesetOptions {
    static final String HOST =
            "A host is a sosreport, a folder of dumps with the output of ovs-vsctl show, or ovs: for this one.";

    @Option(
            names = "--dialect",
            paramLabel = "ovs|spec",
            description = "Follow Open vSwitch (the default), or the specification where they differ.")
    Dialect dialect = Dialect.OVS;

    @Option(
            names = "--entry-table",
            paramLabel = "TABLE",
            description = "The table at which packets start, if it is not table 0.")
    @Nullable
    String entryTable;

    @Option(
            names = "--with",
            paramLabel = "FILE",
            description = "Another file of the switch: its groups, meters or port listing. Repeatable.")
    List<Path> companions = new ArrayList<>();

    @Option(
            names = "--bridge",
            paramLabel = "NAME",
            description = "The switch to read, where a file or a host holds several.")
    @Nullable
    String bridge;

    Dataplane read(Flowproof flowproof, String location) {
        return read(flowproof, location, List.of());
    }

    /** With files of its own beside those of {@code --with}. */
    Dataplane read(Flowproof flowproof, String location, List<Path> own) {
        DataplaneReader reader = flowproof.reader(location);
        companions.forEach(reader::with);
        own.forEach(reader::with);
        Optional.ofNullable(bridge).ifPresent(reader::bridge);
        Optional.ofNullable(entryTable).ifPresent(reader::entryTable);
        return reader.read();
    }
}
