package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import flowproof.formats.source.WholeFile;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.store.FactStore;
import flowproof.kb.store.RdfExchange;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code kb add|list|remove|export|import}. */
@Command(
        description = "Keep programs, pipelines and rulesets as facts in a store, for query and shell.",
        sortOptions = false,
        footer = {
            "",
            "  add FILE...      Store files; a changed one replaces its facts",
            "  list             Show the sources",
            "  remove NAME...   Take sources out, by name or by file",
            "  export [FILE]    Write TriG, or Turtle for *.ttl or with --turtle",
            "  import FILE...   Read what export wrote",
            "",
            "Example:",
            "  flowproof kb add onPkt.route example-dp br0.flows --store facts"
        })
final class KbCommand implements Callable<Integer> {
    enum Verb {
        ADD,
        LIST,
        REMOVE,
        EXPORT,
        IMPORT
    }

    private final Console console;

    @Parameters(index = "0", paramLabel = "add|list|remove|export|import", description = "What to do.")
    Verb verb = Verb.LIST;

    @Parameters(index = "1..*", paramLabel = "FILE", description = "The files, or the names of sources.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--store",
            paramLabel = "DIR",
            required = true,
            description = "The store's folder; add and import make it.")
    Path store = Path.of("");

    @Option(names = "--turtle", description = "Export Turtle, without graphs.")
    boolean turtle;

    @Option(names = "--bridge", paramLabel = "NAME", description = "The switch to add, where a file holds several.")
    @Nullable
    String bridge;

    @Mixin
    CommonOptions common = new CommonOptions();

    KbCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        int most = verb == Verb.LIST ? 0 : verb == Verb.EXPORT ? 1 : Integer.MAX_VALUE;
        if (files.size() > most || (most > 1 && files.isEmpty()) || (turtle && verb != Verb.EXPORT)) {
            throw new BadInput(
                    "kb",
                    "add, remove and import need files, list takes none, and export at most one; --turtle is for export");
        }
        List<Facts> imported = verb != Verb.IMPORT
                ? List.of()
                : files.stream()
                        .flatMap(file -> Source.read(file, source -> {
                                    source.expectText();
                                    return RdfExchange.read(source.name(), source.bytes());
                                })
                                .stream())
                        .toList();
        Map<SourceInfo, String> changes =
                FactStore.using(store, verb == Verb.ADD || verb == Verb.IMPORT, open -> switch (verb) {
                    case ADD -> add(open);
                    case LIST -> list(open);
                    case REMOVE -> remove(open);
                    case EXPORT -> export(open);
                    case IMPORT -> put(open, imported);
                });
        if (verb != Verb.EXPORT) {
            print(changes);
        }
        return Status.YES;
    }

    private Map<SourceInfo, String> add(FactStore open) {
        return put(
                open,
                SourceFiles.read(
                        files,
                        Optional.ofNullable(bridge),
                        open.sources(),
                        new Theory(DatalogEngine.EMBEDDED, common.budget()),
                        console));
    }

    private static Map<SourceInfo, String> put(FactStore open, List<Facts> sources) {
        Map<String, SourceInfo> known =
                open.sources().stream().collect(Collectors.toMap(SourceInfo::name, source -> source));
        Map<String, Facts> latest = new LinkedHashMap<>();
        sources.forEach(facts -> latest.put(facts.name(), facts));
        Map<SourceInfo, String> changes = new LinkedHashMap<>();
        latest.forEach((name, facts) -> changes.put(
                facts.source(),
                facts.source().equals(known.get(name)) ? "unchanged" : known.containsKey(name) ? "replaced" : "added"));
        open.change(
                List.of(),
                latest.values().stream()
                        .filter(facts -> !facts.source().equals(known.get(facts.name())) || lacksFiles(open, facts))
                        .toList());
        return changes;
    }

    /** An earlier version stored a switch without its files. */
    private static boolean lacksFiles(FactStore open, Facts facts) {
        return !facts.rows("source_file").isEmpty()
                && open.rows("source_file", Optional.of(facts.name())).isEmpty();
    }

    private static Map<SourceInfo, String> list(FactStore open) {
        Map<SourceInfo, String> all = new LinkedHashMap<>();
        open.sources().forEach(source -> all.put(source, "stored"));
        return all;
    }

    private Map<SourceInfo, String> remove(FactStore open) {
        List<SourceInfo> known = open.sources();
        Map<SourceInfo, String> removed = new LinkedHashMap<>();
        for (String name : files) {
            String path = Path.of(name).toAbsolutePath().normalize().toString();
            removed.put(
                    known.stream()
                            .filter(source -> source.name().equals(name))
                            .findFirst()
                            .or(() -> known.stream()
                                    .filter(source -> source.path().equals(path))
                                    .findFirst())
                            .orElseThrow(() -> new BadInput(
                                    name,
                                    "is no source of " + store
                                            + ", so nothing was removed; kb list shows their names")),
                    "removed");
        }
        open.change(removed.keySet().stream().map(SourceInfo::name).toList(), List.of());
        return removed;
    }

    private Map<SourceInfo, String> export(FactStore open) {
        String file = files.isEmpty() ? "-" : files.get(0);
        boolean withGraphs = !turtle && !file.matches(".*\\.ttl(\\.gz)?");
        if (file.equals("-")) {
            RdfExchange.export(open, withGraphs, console.out());
        } else if (Files.isRegularFile(Path.of(file))
                && !Source.read(file, source -> new String(source.peek(6), StandardCharsets.UTF_8))
                        .matches("PREFIX|@prefi|")) {
            throw new BadInput(file, "is there already and is no export, so it was left as it is");
        } else {
            WholeFile.write(Path.of(file), file.endsWith(".gz"), out -> RdfExchange.export(open, withGraphs, out));
        }
        return Map.of();
    }

    private void print(Map<SourceInfo, String> changes) {
        List<Map.Entry<SourceInfo, String>> shown = changes.entrySet().stream()
                .filter(change -> change.getKey().isShown())
                .toList();
        if (common.json) {
            console.json(object(
                    "sources",
                    shown.stream()
                            .map(each -> object(
                                    "name",
                                    each.getKey().name(),
                                    "kind",
                                    each.getKey().kind(),
                                    "path",
                                    each.getKey().path(),
                                    "digest",
                                    each.getKey().digest(),
                                    "state",
                                    each.getValue()))
                            .toList()));
        } else {
            console.table(shown.stream()
                    .map(each -> List.of(
                            each.getValue(),
                            each.getKey().kind(),
                            each.getKey().name(),
                            each.getKey().path()))
                    .toList());
        }
    }
}
