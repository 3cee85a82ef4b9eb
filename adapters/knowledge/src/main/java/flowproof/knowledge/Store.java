package flowproof.knowledge;

import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.formats.source.Source;
import flowproof.formats.source.WholeFile;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.store.FactStore;
import flowproof.kb.store.RdfExchange;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Changes what a store holds. Each change is one transaction: if any argument is faulty, nothing changes. */
public final class Store {
    private final Path folder;
    private final Consumer<String> warnings;

    Store(Path folder, Consumer<String> warnings) {
        this.folder = folder;
        this.warnings = warnings;
    }

    /**
     * Stores files, folders and shipped pipelines, and makes the store if there is none.
     *
     * @param bridge the switch to read from files that hold several
     */
    public Map<SourceInfo, FactStore.Update> add(List<String> files, Optional<String> bridge, Budget budget) {
        SourceReader reader = new SourceReader(bridge, budget, warnings);
        return FactStore.using(folder, true, open -> open.put(reader.read(files, open.sources())));
    }

    /** Stores what {@link #export} wrote, and makes the store if there is none. */
    public Map<SourceInfo, FactStore.Update> importFiles(List<String> files) {
        List<Facts> sources = new ArrayList<>();
        for (String file : files) {
            sources.addAll(Source.read(file, source -> {
                source.expectText();
                return RdfExchange.read(source.name(), source.bytes());
            }));
        }
        return FactStore.using(folder, true, open -> open.put(sources));
    }

    /** Every source, also those that are not {@linkplain SourceInfo#isShown shown}. */
    public List<SourceInfo> list() {
        return FactStore.using(folder, false, FactStore::sources);
    }

    /** Removes sources by their names or files, and returns them. */
    public List<SourceInfo> remove(List<String> names) {
        return FactStore.using(folder, false, open -> {
            List<SourceInfo> known = open.sources();
            List<SourceInfo> removed =
                    names.stream().map(name -> find(name, known)).distinct().toList();
            open.change(removed.stream().map(SourceInfo::name).toList(), List.of());
            return removed;
        });
    }

    /** Writes TriG, or Turtle. */
    public void export(Writer out, boolean asTurtle) {
        FactStore.using(folder, false, open -> {
            RdfExchange.export(open, !asTurtle, out);
            return out;
        });
    }

    /** Writes a file, which may replace only an earlier export. A name with .ttl means Turtle, and with .gz, gzip. */
    public void export(String file, boolean asTurtle) {
        boolean withGraphs = !asTurtle && !file.matches(".*\\.ttl(\\.gz)?");
        FactStore.using(folder, false, open -> {
            if (Files.isRegularFile(Path.of(file)) && !isExportOrEmpty(file)) {
                throw new BadInput(file, "is there already and is no export, so it was left as it is");
            }
            WholeFile.write(Path.of(file), file.endsWith(".gz"), out -> RdfExchange.export(open, withGraphs, out));
            return file;
        });
    }

    private static boolean isExportOrEmpty(String file) {
        String start = Source.read(file, source -> new String(source.peek("PREFIX".length()), StandardCharsets.UTF_8));
        return start.matches("PREFIX|@prefi|");
    }

    private SourceInfo find(String name, List<SourceInfo> known) {
        String path = FileContents.absolute(name);
        return known.stream()
                .filter(source -> source.name().equals(name))
                .findFirst()
                .or(() -> known.stream()
                        .filter(source -> source.path().equals(path))
                        .findFirst())
                .orElseThrow(() -> new BadInput(
                        name, "is no source of " + folder + ", so nothing was removed; kb list shows their names"));
    }
}
