package flowproof.formats;

import flowproof.engine.fib.Fib;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.formats.fib.FibReader;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** What a file says of a switch: an OpenFlow ruleset, or a FIB. */
public sealed interface Forwarding {
    /** A ruleset, and its reader, which knows the switch's port names. */
    record Flows(Ruleset ruleset, RulesetBuilder reader) implements Forwarding {
        /** For a ruleset that is at hand, whose names of ports are those of its listing. */
        public static Flows of(Ruleset ruleset, PortNames portNames) {
            RulesetBuilder reader = new RulesetBuilder(portNames, warning -> {});
            ruleset.ports().names().forEach((number, name) -> reader.listPort(name, number));
            return new Flows(ruleset, reader);
        }
    }

    /** A FIB. */
    record Routes(Fib fib) implements Forwarding {}

    /**
     * Reads a file of any format, packed or not, or a {@link LiveBridge}; {@code -} is standard input.
     *
     * @param companions more files of the same switch: its groups, or its port listing
     * @param bridge the switch to read, where the files hold several
     * @throws BadInput with every fault that was found
     */
    static Forwarding read(
            String path,
            List<String> companions,
            Optional<String> bridge,
            Optional<String> entryTable,
            PortNames portNames,
            Consumer<String> warnings) {
        RulesetBuilder builder = new RulesetBuilder(portNames, bridge, warnings);
        for (String companion : companions) {
            Source.read(companion, source -> {
                builder.read(source, Format.of(source));
                return builder;
            });
        }
        Source.Reading<Forwarding> reading =
                source -> read(source, builder, companions.isEmpty() && bridge.isEmpty(), entryTable, warnings);
        return LiveBridge.isNamedBy(path)
                ? Source.readText(path, LiveBridge.dump(path, Map.of()), reading)
                : Source.read(path, reading);
    }

    /** Reads a text of any format. The name stands for it in messages. */
    static Forwarding parse(String name, String text, PortNames portNames, Consumer<String> warnings) {
        return Source.readText(
                name,
                text,
                source -> read(source, new RulesetBuilder(portNames, warnings), true, Optional.empty(), warnings));
    }

    private static Forwarding read(
            Source source,
            RulesetBuilder builder,
            boolean mayBeRoutes,
            Optional<String> entryTable,
            Consumer<String> warnings)
            throws IOException {
        Format format = FibReader.recognises(source) ? Format.FIB : Format.of(source);
        if (format == Format.FIB && mayBeRoutes) {
            return new Routes(FibReader.read(source, warnings));
        }
        builder.read(source, format);
        return new Flows(builder.build(source.name(), entryTable), builder);
    }
}
