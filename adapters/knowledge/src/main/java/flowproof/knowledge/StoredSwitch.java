package flowproof.knowledge;

import flowproof.engine.host.Host;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.BadInput;
import flowproof.formats.host.HostFiles;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.source.Source;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.model.FlowFacts;
import flowproof.kb.model.LooseMatches;
import flowproof.kb.model.SwitchModel;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A switch or a host of the knowledge base, read from its stored files. */
final class StoredSwitch implements SwitchModel {
    /** A switch's files beside its flows. */
    static final Pattern COMPANION = Pattern.compile(".*\\.(groups|ports|meters)(\\.(gz|bz2|xz))?");

    private final Host host;
    private final PortNames names;
    private final Optional<RulesetBuilder> reader;
    private final boolean hasCookies;

    private StoredSwitch(Host host, PortNames names, Optional<RulesetBuilder> reader, boolean hasCookies) {
        this.host = host;
        this.names = names;
        this.reader = reader;
        this.hasCookies = hasCookies;
    }

    /** Switches that are read with the same names number a port's name alike. */
    static SwitchModel of(SourceInfo source, List<SourceFile> files, PortNames names) {
        Map<String, byte[]> contents = new TreeMap<>();
        files.forEach(file -> contents.put(file.name(), file.bytes()));
        if (source.kind().equals("host")) {
            return new StoredSwitch(
                    HostFiles.read(source.name(), contents, warning -> {}), names, Optional.empty(), true);
        }
        Optional<String> bridge = Optional.of(files.get(0).bridge()).filter(own -> !own.isEmpty());
        return built(source, read(contents, bridge, names, warning -> {}), names, true);
    }

    /** For a switch that an earlier version stored without its file: that file if it is unchanged, and otherwise its facts. */
    static SwitchModel recover(SourceInfo source, List<List<Object>> flows, List<List<Object>> ports, PortNames names) {
        Optional<byte[]> content = FileContents.ifUnchanged(source);
        if (content.isPresent()) {
            return built(
                    source,
                    read(
                            Map.of(new File(source.path()).getName(), content.get()),
                            Optional.empty(),
                            names,
                            warning -> {}),
                    names,
                    true);
        }
        String text = FlowFacts.asFlowFile(source.name(), flows);
        RulesetBuilder builder = new RulesetBuilder(names, warning -> {});
        ports.forEach(port -> builder.listPort(
                port.get(2).toString(),
                builder.matches().value("in_port", port.get(1).toString()).longValue()));
        read(
                source.name(),
                (flows.isEmpty() ? "OFPST_FLOW reply (xid=0x2):\n" : text).getBytes(StandardCharsets.UTF_8),
                builder);
        return built(source, builder, names, false);
    }

    /** Reads the companions first, since flows may name ports. */
    static RulesetBuilder read(
            Map<String, byte[]> files, Optional<String> bridge, PortNames names, Consumer<String> warnings) {
        RulesetBuilder builder = new RulesetBuilder(names, bridge, warnings);
        files.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Comparator.comparing(
                                (String file) -> !COMPANION.matcher(file).matches())
                        .thenComparing(Comparator.reverseOrder())))
                .forEach(file -> read(file.getKey(), file.getValue(), builder));
        return builder;
    }

    private static void read(String name, byte[] content, RulesetBuilder builder) {
        Source.read(name, new ByteArrayInputStream(content), source -> {
            builder.read(source, Format.of(source));
            return builder;
        });
    }

    private static SwitchModel built(SourceInfo source, RulesetBuilder builder, PortNames names, boolean hasCookies) {
        return new StoredSwitch(
                Host.of(builder.build(source.name(), Optional.empty()), names::name),
                names,
                Optional.of(builder),
                hasCookies);
    }

    @Override
    public Host host() {
        return host;
    }

    @Override
    public boolean hasCookies() {
        return hasCookies;
    }

    @Override
    public List<Match> traffic(String text) {
        RulesetBuilder whole = reader.orElseGet(() -> {
            RulesetBuilder listing = new RulesetBuilder(new PortNames(), warning -> {});
            host.ports().forEach(port -> listing.listPort(port.name(), port.number()));
            return listing;
        });
        return LooseMatches.arriving(text, whole.matches());
    }

    @Override
    public List<Match> matches(int bridge, String text) {
        if (reader.isPresent()) {
            return LooseMatches.read(text, reader.get().matches());
        }
        // A port of another bridge stands for no port of this one.
        RulesetBuilder listing = new RulesetBuilder(new PortNames(), warning -> {});
        host.bridges().get(bridge).ruleset().ports().names().forEach((number, name) -> listing.listPort(name, number));
        try {
            return LooseMatches.read(text, listing.matches());
        } catch (BadInput elsewhere) {
            traffic(text);
            return List.of();
        }
    }

    @Override
    public String named(String text) {
        return names.restore(text);
    }

    @Override
    public void checkComparable(SwitchModel other) {
        if (reader.isPresent() && other instanceof StoredSwitch stored && stored.reader.isPresent()) {
            RulesetBuilder.checkComparable(reader.get(), stored.reader.get(), host.name(), stored.host.name());
        }
    }
}
