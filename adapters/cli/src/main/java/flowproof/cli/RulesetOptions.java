package flowproof.cli;

import flowproof.engine.host.Host;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import flowproof.formats.host.Hosts;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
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
    List<String> companions = new ArrayList<>();

    @Option(
            names = "--bridge",
            paramLabel = "NAME",
            description = "The switch to read, where a file or a host holds several.")
    @Nullable
    String bridge;

    final PortNames portNames = new PortNames();

    Forwarding read(String path, List<String> own, Consumer<String> warnings) {
        if (Hosts.isHost(path)) {
            return ofHost(path, warnings);
        }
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

    /** One bridge of a host, taken by itself. */
    private Forwarding ofHost(String path, Consumer<String> warnings) {
        Host host = whole(path, warnings);
        if (bridge == null && !host.isLone()) {
            throw new BadInput(
                    path,
                    "is a host, and one ruleset is needed here; choose with --bridge among " + host.bridgeNames());
        }
        Ruleset ruleset = (bridge == null ? host.bridges().get(0) : host.bridge(bridge)).ruleset();
        RulesetBuilder reader = new RulesetBuilder(portNames, warnings);
        ruleset.ports().names().forEach((number, name) -> reader.listPort(name, number));
        return new Forwarding.Flows(ruleset, reader);
    }

    /** Whether an argument stands for all bridges of a host. */
    boolean isHost(String path) {
        return bridge == null && Hosts.isHost(path);
    }

    /** A host, or a ruleset as a host of one bridge. */
    Host host(String path, Console console) {
        return host(path, List.of(), console::warn);
    }

    /** With files of its own beside those of {@code --with}. */
    Host host(String path, List<String> own, Consumer<String> warnings) {
        return isHost(path) && own.isEmpty()
                ? whole(path, warnings)
                : Host.of(flows(path, own, warnings).ruleset(), portNames::name);
    }

    /** The packets of {@code --match}, as they arrive at a host. */
    Match arriving(String text, Host host, Console console) {
        return scope(reader(host, console), text, slot -> slot.role().isInput(), "is zero in every arriving packet");
    }

    /** A reader that knows the ports of a host. */
    RulesetBuilder reader(Host host, Console console) {
        RulesetBuilder reader = new RulesetBuilder(portNames, console::warn);
        host.ports().forEach(port -> reader.listPort(port.name(), port.number()));
        return reader;
    }

    static Match scope(RulesetBuilder reader, String text, Predicate<Slot> isAllowed, String otherwise) {
        Match scope = reader.match(text, "--match");
        for (Match.Term term : scope.terms()) {
            if (!isAllowed.test(term.slot())) {
                throw new BadInput("--match", term.slot() + " " + otherwise);
            }
        }
        return scope;
    }

    private Host whole(String path, Consumer<String> warnings) {
        if (!companions.isEmpty() || entryTable != null) {
            throw new BadInput(path, "is a host, and --with and --entry-table are for a single ruleset");
        }
        return Hosts.read(path, warnings);
    }

    Forwarding.Flows flows(String path, Console console) {
        return flows(path, List.of(), console::warn);
    }

    private Forwarding.Flows flows(String path, List<String> own, Consumer<String> warnings) {
        if (read(path, own, warnings) instanceof Forwarding.Flows flows) {
            return flows;
        }
        throw new BadInput(path, "holds routes, and this command needs OpenFlow rules");
    }
}
