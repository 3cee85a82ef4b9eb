package flowproof.cli;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.datalog.Theory;
import flowproof.engine.program.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Digests;
import flowproof.engine.text.Faults;
import flowproof.formats.Rulesets;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.openflow.PortNames;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.source.Build;
import flowproof.formats.source.Source;
import flowproof.kb.Facts;
import flowproof.kb.Models;
import flowproof.kb.SourceInfo;
import flowproof.kb.Statements;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns files into facts, and the stored texts of programs and pipelines back into models. */
final class SourceFiles implements Models {
    private static final int HEAD = 1 << 20;
    private static final Pattern EXTENSIONS = Pattern.compile("(?<=[^/\\\\])(\\.[A-Za-z]\\w*)?(\\.(gz|bz2|xz))?$");

    private @Nullable String version;

    /** Reads all the files before it reports the faults of any. A source that is known keeps its name. */
    /** The bridge is the switch to read from files that hold several. */
    static List<Facts> read(
            List<String> files, Optional<String> bridge, List<SourceInfo> known, Theory theory, Console console) {
        List<SourceInfo> taken = new ArrayList<>(known);
        Map<String, Facts> all = new LinkedHashMap<>();
        Faults faults = new Faults();
        for (String file : new LinkedHashSet<>(files)) {
            try {
                Facts facts = read(file, bridge, taken, theory, console);
                taken.add(facts.source());
                all.putIfAbsent(facts.name(), facts);
            } catch (BadInput bad) {
                bad.faults().forEach(faults::add);
            }
        }
        faults.check();
        return List.copyOf(all.values());
    }

    private static Facts read(
            String file, Optional<String> bridge, List<SourceInfo> known, Theory theory, Console console) {
        boolean isFile = new File(file).exists();
        String path = isFile ? Path.of(file).toAbsolutePath().normalize().toString() : file;
        String name = known.stream()
                .filter(source -> source.path().equals(path))
                .map(SourceInfo::name)
                .findFirst()
                .orElseGet(() -> freeName(file, path, known));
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
            Statements.state(program, facts);
        } else if (PipelineFiles.isPipeline(head)) {
            String text = text(file, content);
            facts = withTexts(new SourceInfo(name, "pipeline", path, Digests.of(List.of(text))), Map.of("", text));
            Statements.state(PipelineFiles.parse(file, text, Optional.empty()), theory, facts);
        } else {
            String digest = Digests.of(content);
            facts = Facts.of(new SourceInfo(
                    name,
                    "switch",
                    path,
                    bridge.map(own -> Digests.of(List.of(digest, own))).orElse(digest)));
            PortNames ports = new PortNames();
            RulesetBuilder builder = new RulesetBuilder(ports, bridge, console::warn);
            Statements.state(
                    Source.read(file, new ByteArrayInputStream(content), source -> {
                        builder.read(source, Format.of(source));
                        return builder.buildForListing(file);
                    }),
                    ports::name,
                    facts);
        }
        return facts;
    }

    /** The file's own name without its extension, or with as much of its path as makes it unique. */
    private static String freeName(String file, String path, List<SourceInfo> known) {
        Set<String> taken = known.stream().map(SourceInfo::name).collect(Collectors.toSet());
        return Stream.of(
                        EXTENSIONS.matcher(new File(file).getName()).replaceFirst(""),
                        EXTENSIONS.matcher(file).replaceFirst(""),
                        file,
                        path)
                .filter(name -> !taken.contains(name) && name.lines().count() == 1)
                .findFirst()
                .orElseThrow(() -> new BadInput(file, "has no name that another source has not taken"));
    }

    private static String text(String file, byte[] content) {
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
    public Optional<String> shippedPipeline(String name) {
        return PipelineFiles.shipped(name);
    }

    @Override
    public String version() {
        version = version == null ? Build.digest(Theory.class, Rulesets.class) : version;
        return version;
    }
}
