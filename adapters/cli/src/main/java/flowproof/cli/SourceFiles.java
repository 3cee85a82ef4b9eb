package flowproof.cli;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Digests;
import flowproof.engine.text.Faults;
import flowproof.formats.Rulesets;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.host.HostFiles;
import flowproof.formats.host.Hosts;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.source.BuildId;
import flowproof.formats.source.Source;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.ModelFacts;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.model.LooseMatches;
import flowproof.kb.model.ModelReader;
import flowproof.kb.model.SwitchModel;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns files into facts, and their stored texts back into models. */
final class SourceFiles implements ModelReader {
    private static final int HEAD = 1 << 20;
    private static final Pattern EXTENSIONS = Pattern.compile("(?<=[^/\\\\])(\\.[A-Za-z]\\w*)?(\\.(gz|bz2|xz))?$");

    private final PortNames portNames = new PortNames();
    private @Nullable String version;

    /**
     * Reads all the files before it reports the faults of any. In a folder, a file that is no source gets a warning. A source that is known keeps its name.
     *
     * @param bridge the switch to read from files that hold several
     */
    static List<Facts> read(
            List<String> files, Optional<String> bridge, List<SourceInfo> known, Theory theory, Console console) {
        List<SourceInfo> taken = new ArrayList<>(known);
        Map<String, Facts> all = new LinkedHashMap<>();
        Faults faults = new Faults();
        for (SourceFolders.Entry file : files.stream()
                .flatMap(file -> SourceFolders.expand(file).stream())
                .distinct()
                .toList()) {
            try {
                Facts facts = read(file, bridge, taken, theory, console);
                taken.add(facts.source());
                all.putIfAbsent(facts.name(), facts);
            } catch (BadInput bad) {
                if (file.isNamed()) {
                    bad.faults().forEach(faults::add);
                } else {
                    Diagnostic first = bad.faults().get(0);
                    console.warn(file.path() + " was left out: "
                            + (first.line() > 0 ? "in line " + first.line() + ", " : "") + first.message());
                }
            }
        }
        faults.check();
        return List.copyOf(all.values());
    }

    private static Facts read(
            SourceFolders.Entry entry,
            Optional<String> bridge,
            List<SourceInfo> known,
            Theory theory,
            Console console) {
        String file = entry.path();
        boolean isFile = new File(file).exists();
        String path = isFile ? Path.of(file).toAbsolutePath().normalize().toString() : file;
        String name = known.stream()
                .filter(source -> source.path().equals(path))
                .map(SourceInfo::name)
                .findFirst()
                .orElseGet(() -> freeName(file, path, known));
        if (isFile && Hosts.isHost(file)) {
            return host(file, name, path, console);
        }
        byte[] content = isFile || !(LiveBridge.isNamedBy(file) || PipelineFiles.NAMED.contains(file))
                ? Source.read(file, source -> source.bytes().readAllBytes())
                : PipelineFiles.shipped(file)
                        .orElseGet(() -> LiveBridge.dump(file, Map.of()))
                        .getBytes(StandardCharsets.UTF_8);
        String head = Source.read(file, new ByteArrayInputStream(content), source -> {
            source.expectText();
            return new String(source.peek(HEAD), StandardCharsets.UTF_8);
        });
        Facts facts;
        if (RouteFiles.isProgram(file, head)) {
            Map<String, String> texts = new TreeMap<>(Map.of("", text(file, content)));
            RouteProgram program = RouteFiles.parse(
                    file,
                    texts.getOrDefault("", ""),
                    map -> texts.computeIfAbsent(
                            map, unused -> Source.read(RouteFiles.mapFile(file, map), Source::text)));
            facts = withTexts(new SourceInfo(name, "program", path, Digests.of(texts.values())), texts);
            ModelFacts.state(program, facts);
        } else if (PipelineFiles.isPipeline(head)) {
            String text = text(file, content);
            facts = withTexts(new SourceInfo(name, "pipeline", path, Digests.of(List.of(text))), Map.of("", text));
            ModelFacts.state(PipelineFiles.parse(file, text, Optional.empty()), theory, facts);
        } else {
            facts = ruleset(entry, content, name, path, bridge, console);
        }
        return facts;
    }

    private static Facts ruleset(
            SourceFolders.Entry entry,
            byte[] content,
            String name,
            String path,
            Optional<String> bridge,
            Console console) {
        Map<String, byte[]> contents = new LinkedHashMap<>(Map.of(entry.path(), content));
        entry.companions()
                .forEach(file -> contents.put(
                        file, Source.read(file, source -> source.bytes().readAllBytes())));
        List<String> parts = Stream.concat(contents.values().stream().map(Digests::of), bridge.stream())
                .toList();
        Facts facts =
                Facts.of(new SourceInfo(name, "switch", path, parts.size() == 1 ? parts.get(0) : Digests.of(parts)));
        contents.forEach(
                (file, bytes) -> add(SourceFile.of(new File(file).getName(), bytes, bridge.orElse("")), facts));
        PortNames ports = new PortNames();
        ModelFacts.state(
                StoredSwitch.read(contents, bridge, ports, console::warn).buildForListing(entry.path()),
                ports::name,
                facts);
        return facts;
    }

    private static Facts host(String file, String name, String path, Console console) {
        Map<String, byte[]> files = Hosts.files(file);
        Facts facts = Facts.of(new SourceInfo(name, "host", path, digestOfHost(files)));
        files.forEach((own, bytes) -> add(SourceFile.of(own, bytes, ""), facts));
        ModelFacts.state(HostFiles.read(file, files, console::warn), facts);
        return facts;
    }

    private static void add(SourceFile file, Facts facts) {
        facts.add("source_file", facts.name(), file.name(), file.content(), file.bridge());
    }

    static String digestOfHost(Map<String, byte[]> files) {
        return Digests.of(files.entrySet().stream()
                .flatMap(file -> Stream.of(file.getKey(), Digests.of(file.getValue())))
                .toList());
    }

    /** A file's content, unpacked, if it can be read. */
    static Optional<byte[]> onDisk(String path) {
        try {
            return new File(path).isFile()
                    ? Optional.of(Source.read(path, source -> source.bytes().readAllBytes()))
                    : Optional.empty();
        } catch (BadInput unreadable) {
            return Optional.empty();
        }
    }

    /** A file's name without its extension. */
    static String stem(String file) {
        return EXTENSIONS.matcher(file).replaceFirst("");
    }

    /** The file's own name without its extension, or with as much of its path as makes it unique. */
    private static String freeName(String file, String path, List<SourceInfo> known) {
        Set<String> taken = known.stream().map(SourceInfo::name).collect(Collectors.toSet());
        return Stream.of(
                        new File(path).isDirectory() ? new File(path).getName() : stem(new File(file).getName()),
                        stem(file),
                        file,
                        path)
                .filter(name -> !taken.contains(name) && name.lines().count() == 1)
                .findFirst()
                .orElseThrow(() -> new BadInput(file, "has no name that another source has not taken"));
    }

    static String text(String file, byte[] content) {
        return Source.read(file, new ByteArrayInputStream(content), Source::text);
    }

    private static Facts withTexts(SourceInfo source, Map<String, String> texts) {
        Facts facts = Facts.of(source);
        texts.forEach((name, text) -> facts.add("source_text", source.name(), name, text));
        return facts;
    }

    @Override
    public RouteProgram program(String name, Map<String, String> texts) {
        return RouteFiles.parse(name, texts.getOrDefault("", ""), map -> Optional.ofNullable(texts.get(map))
                .orElseThrow(() -> new BadInput(name, "the map " + map + " is not in the store")));
    }

    @Override
    public Datapath pipeline(String name, String text) {
        return PipelineFiles.parse(name, text, Optional.empty());
    }

    @Override
    public SwitchModel switchModel(SourceInfo source, List<SourceFile> files) {
        return StoredSwitch.of(source, files, portNames);
    }

    @Override
    public SwitchModel recover(SourceInfo source, List<List<Object>> flows, List<List<Object>> ports) {
        return StoredSwitch.recover(source, flows, ports, portNames);
    }

    @Override
    public Optional<List<Match>> matches(String text) {
        try {
            return Optional.of(LooseMatches.read(text, new MatchParser()));
        } catch (BadInput mayNamePort) {
            return Optional.empty();
        }
    }

    @Override
    public Optional<String> shippedPipeline(String name) {
        return PipelineFiles.shipped(name);
    }

    @Override
    public String version() {
        version = version == null ? BuildId.digest(Theory.class, Rulesets.class) : version;
        return version;
    }
}
