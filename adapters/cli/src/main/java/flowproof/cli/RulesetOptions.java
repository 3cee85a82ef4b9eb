package flowproof.cli;

import flowproof.engine.openflow.Dialect;
import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.openflow.PortNames;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads rulesets. */
final class RulesetOptions {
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
    List<String> companions = new ArrayList<>();

    @Option(names = "--bridge", paramLabel = "NAME", description = "The switch to read, where a file holds several.")
    @Nullable
    String bridge;

    final PortNames portNames = new PortNames();

    Forwarding read(String path, List<String> own, Consumer<String> warnings) {
        List<String> all = new ArrayList<>(companions);
        all.addAll(own);
        if (bridge == null) {
            return Forwarding.read(path, all, Optional.ofNullable(entryTable), portNames, warnings);
        }
        RulesetBuilder builder = new RulesetBuilder(portNames, Optional.of(bridge), warnings);
        Source.Reading<String> reading = source -> {
            builder.read(source, Format.of(source));
            return source.name();
        };
        all.forEach(companion -> Source.read(companion, reading));
        String name = LiveBridge.isNamedBy(path)
                ? Source.readText(path, LiveBridge.dump(path, Map.of()), reading)
                : Source.read(path, reading);
        return new Forwarding.Flows(builder.build(name, Optional.ofNullable(entryTable)), builder);
    }

    Forwarding.Flows flows(String path, Console console) {
        if (read(path, List.of(), console::warn) instanceof Forwarding.Flows flows) {
            return flows;
        }
        throw new BadInput(path, "holds routes, and this command needs OpenFlow rules");
    }
}
