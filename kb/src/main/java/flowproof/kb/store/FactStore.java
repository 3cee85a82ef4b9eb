package flowproof.kb.store;

import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.facts.Vocabulary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.system.Txn;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;

/** A store while this process holds it: Jena's TDB2, with one named graph for each source. */
public final class FactStore {
    private final StoreFolder folder;
    private final DatasetGraph data;

    /** What {@link #put} did with a source. */
    public enum Update {
        ADDED,
        REPLACED,
        UNCHANGED
    }

    private FactStore(StoreFolder folder, DatasetGraph data) {
        this.folder = folder;
        this.data = data;
    }

    /** Holds the store only for the length of the work, so that an idle shell blocks nobody. */
    public static <T> T using(Path path, boolean mayCreate, Function<FactStore, T> work) {
        try (StoreFolder folder = new StoreFolder(path, mayCreate)) {
            DatasetGraph data = connect(folder.database(fresh -> TDBInternal.expel(connect(fresh))));
            try {
                return work.apply(new FactStore(folder, data));
            } finally {
                TDBInternal.expel(data);
            }
        } catch (IOException | UncheckedIOException | JenaException e) {
            throw new BadInput(path.toString(), "cannot be used as a store: " + e);
        }
    }

    public List<SourceInfo> sources() {
        return Txn.calculateRead(data, this::listSources);
    }

    /** The facts of a relation. Its first attribute may be given. */
    public List<List<Object>> rows(String relation, Optional<Object> first) {
        return Txn.calculateRead(data, () -> RdfMapping.read(data, Node.ANY, relation, first));
    }

    /** The facts of one source. */
    public Facts facts(String source) {
        Facts facts = new Facts(source);
        Txn.executeRead(data, () -> Vocabulary.stored()
                .forEach(relation -> RdfMapping.read(data, RdfMapping.graph(source), relation, Optional.empty())
                        .forEach(row -> facts.add(relation, row.toArray()))));
        return facts;
    }

    /** Stores those sources that are new or have changed, in one transaction. Of several with one name, the last counts. */
    public Map<SourceInfo, Update> put(List<Facts> sources) {
        Map<String, SourceInfo> known =
                sources().stream().collect(Collectors.toMap(SourceInfo::name, source -> source));
        Map<String, Facts> latest = new LinkedHashMap<>();
        sources.forEach(facts -> latest.put(facts.name(), facts));
        Map<SourceInfo, Update> updates = new LinkedHashMap<>();
        List<Facts> written = new ArrayList<>();
        for (Facts facts : latest.values()) {
            SourceInfo before = known.get(facts.name());
            Update update =
                    before == null ? Update.ADDED : before.equals(facts.source()) ? Update.UNCHANGED : Update.REPLACED;
            updates.put(facts.source(), update);
            if (update != Update.UNCHANGED || lacksFilesOf(facts)) {
                written.add(facts);
            }
        }
        change(List.of(), written);
        return updates;
    }

    /** The first release stored a switch without its files. */
    private boolean lacksFilesOf(Facts facts) {
        return !facts.rows("source_file").isEmpty()
                && rows("source_file", Optional.of(facts.name())).isEmpty();
    }

    /** In one transaction, removes some sources and puts others in. What was derived from any of them goes too. */
    public void change(Collection<String> removed, List<Facts> added) {
        if (removed.isEmpty() && added.isEmpty()) {
            return;
        }
        try {
            folder.markChanged();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Set<String> gone =
                Stream.concat(removed.stream(), added.stream().map(Facts::name)).collect(Collectors.toSet());
        Txn.executeWrite(data, () -> {
            listSources().stream()
                    .filter(source ->
                            gone.contains(source.name()) || gone.stream().anyMatch(source::isDerivedFrom))
                    .forEach(source -> data.removeGraph(RdfMapping.graph(source.name())));
            added.forEach(facts -> RdfMapping.write(facts, data::add));
        });
    }

    <T> T read(Function<DatasetGraph, T> reading) {
        return Txn.calculateRead(data, () -> reading.apply(data));
    }

    private List<SourceInfo> listSources() {
        return RdfMapping.read(data, Node.ANY, "source", Optional.empty()).stream()
                .map(SourceInfo::of)
                .sorted(Comparator.comparing(SourceInfo::name))
                .toList();
    }

    private static DatasetGraph connect(Path database) {
        return DatabaseMgr.connectDatasetGraph(database.toAbsolutePath().toString());
    }
}
