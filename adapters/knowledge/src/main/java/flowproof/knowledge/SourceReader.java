package flowproof.knowledge;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Digests;
import flowproof.engine.text.Faults;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.host.HostFiles;
import flowproof.formats.host.Hosts;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.source.Source;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.ModelFacts;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns files into facts. It tells a program, a pipeline, a switch and a host apart by their content. */
final class SourceReader {
    /** How many bytes of a file are enough to tell its kind. */
    private static final int HEAD = 1 << 20;

    private final Optional<String> bridge;
    private final Theory theory;
    private final Consumer<String> warnings;

    /** The bridge is the switch to read from files that hold several. */
    SourceReader(Optional<String> bridge, Budget budget, Consumer<String> warnings) {
        this.bridge = bridge;
        this.theory = new Theory(DatalogEngine.EMBEDDED, budget);
        this.warnings = warnings;
    }

    /**
     * Reads all the files before it reports the faults of any. In a folder, a file that is no source gets a warning. A
     * source that is known keeps its name.
     */
    List<Facts> read(List<String> files, List<SourceInfo> known) {
        List<SourceInfo> taken = new ArrayList<>(known);
        Map<String, Facts> all = new LinkedHashMap<>();
        Faults faults = new Faults();
        for (SourceFolders.Entry entry : files.stream()
                .flatMap(file -> SourceFolders.expand(file).stream())
                .distinct()
                .toList()) {
            try {
                Facts facts = read(entry, taken);
                taken.add(facts.source());
                all.putIfAbsent(facts.name(), facts);
            } catch (BadInput bad) {
                if (entry.isNamed()) {
                    bad.faults().forEach(faults::add);
                } else {
                    Diagnostic first = bad.faults().get(0);
                    warnings.accept(entry.path() + " was left out: "
                            + (first.line() > 0 ? "in line " + first.line() + ", " : "") + first.message());
                }
            }
        }
        faults.check();
        return List.copyOf(all.values());
    }

    private Facts read(SourceFolders.Entry entry, List<SourceInfo> known) {
        String file = entry.path();
        boolean exists = new File(file).exists();
        String path = exists ? FileContents.absolute(file) : file;
        String name = known.stream()
                .filter(source -> source.path().equals(path))
                .map(SourceInfo::name)
                .findFirst()
                .orElseGet(() -> freeName(file, path, known));
        if (exists && Hosts.isHost(file)) {
            return host(file, name, path);
        }
        byte[] content = content(file, exists);
        String head = Source.read(file, new ByteArrayInputStream(content), source -> {
            source.expectText();
            return new String(source.peek(HEAD), StandardCharsets.UTF_8);
        });
        if (RouteFiles.isProgram(file, head)) {
            return program(file, FileContents.text(file, content), name, path);
        } else if (PipelineFiles.isPipeline(head)) {
            return pipeline(file, FileContents.text(file, content), name, path);
        }
        return ruleset(entry, content, name, path);
    }

    /** A file comes before a shipped pipeline or a live bridge of its name. */
    private static byte[] content(String file, boolean exists) {
        if (exists || !(LiveBridge.isNamedBy(file) || PipelineFiles.NAMED.contains(file))) {
            return FileContents.bytes(file);
        }
        return PipelineFiles.shipped(file)
                .orElseGet(() -> LiveBridge.dump(file, Map.of()))
                .getBytes(StandardCharsets.UTF_8);
    }

    private static Facts program(String file, String text, String name, String path) {
        Map<String, String> texts = new TreeMap<>(Map.of("", text));
        RouteProgram program = RouteFiles.parse(
                file,
                text,
                map -> texts.computeIfAbsent(map, unused -> Source.read(RouteFiles.mapFile(file, map), Source::text)));
        Facts facts = Facts.of(new SourceInfo(name, "program", path, Digests.of(texts.values())));
        texts.forEach((own, content) -> facts.add("source_text", name, own, content));
        ModelFacts.state(program, facts);
        return facts;
    }

    private Facts pipeline(String file, String text, String name, String path) {
        Facts facts = Facts.of(new SourceInfo(name, "pipeline", path, Digests.of(List.of(text))));
        facts.add("source_text", name, "", text);
        ModelFacts.state(PipelineFiles.parse(file, text, Optional.empty()), theory, facts);
        return facts;
    }

    private Facts ruleset(SourceFolders.Entry entry, byte[] content, String name, String path) {
        Map<String, byte[]> contents = new LinkedHashMap<>(Map.of(entry.path(), content));
        entry.companions().forEach(file -> contents.put(file, FileContents.bytes(file)));
        List<String> parts = Stream.concat(contents.values().stream().map(Digests::of), bridge.stream())
                .toList();
        // A lone file has its own digest, as in the stores of the first release.
        Facts facts =
                Facts.of(new SourceInfo(name, "switch", path, parts.size() == 1 ? parts.get(0) : Digests.of(parts)));
        contents.forEach((file, bytes) -> SourceFile.of(new File(file).getName(), bytes, bridge.orElse(""))
                .addTo(facts));
        PortNames ports = new PortNames();
        ModelFacts.state(
                StoredSwitch.read(contents, bridge, ports, warnings).buildForListing(entry.path()), ports::name, facts);
        return facts;
    }

    private Facts host(String file, String name, String path) {
        Map<String, byte[]> files = Hosts.files(file);
        Facts facts = Facts.of(new SourceInfo(name, "host", path, FileContents.digestOfHost(files)));
        files.forEach((own, bytes) -> SourceFile.of(own, bytes, "").addTo(facts));
        ModelFacts.state(HostFiles.read(file, files, warnings), facts);
        return facts;
    }

    /** The file's own name without its extension, or with as much of its path as makes it unique. */
    private static String freeName(String file, String path, List<SourceInfo> known) {
        Set<String> taken = known.stream().map(SourceInfo::name).collect(Collectors.toSet());
        String shortest =
                new File(path).isDirectory() ? new File(path).getName() : FileContents.stem(new File(file).getName());
        return Stream.of(shortest, FileContents.stem(file), file, path)
                .filter(name -> !taken.contains(name) && name.lines().count() == 1)
                .findFirst()
                .orElseThrow(() -> new BadInput(file, "has no name that another source has not taken"));
    }
}
