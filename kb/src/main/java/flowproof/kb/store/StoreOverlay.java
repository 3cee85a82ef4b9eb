package flowproof.kb.store;

import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.QueryResult;
import flowproof.kb.facts.SourceInfo;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A store with some loaded sources laid over it, each of which hides a stored source of its name. Rows that were read from the
 * store are cached until its revision changes.
 */
public final class StoreOverlay {
    private final Optional<Path> store;
    private final Map<String, Facts> loaded = new TreeMap<>();
    private final Map<List<Object>, List<List<Object>>> cache = new HashMap<>();
    private String revision = "";

    public StoreOverlay(Optional<Path> store) {
        this.store = store;
    }

    public void load(Facts facts) {
        loaded.put(facts.name(), facts);
    }

    /** Forgets what was read if the store has been written since. */
    public void refresh() {
        String now = store.map(StoreFolder::revision).orElse("");
        if (!now.equals(revision)) {
            cache.clear();
            revision = now;
        }
    }

    public Map<String, SourceInfo> all() {
        Map<String, SourceInfo> all = new TreeMap<>();
        rows("source", Optional.empty()).stream().map(SourceInfo::of).forEach(source -> all.put(source.name(), source));
        return all;
    }

    /** A host counts as a switch. */
    public List<String> named(String kind) {
        return all().values().stream()
                .filter(source -> source.kind().equals(kind)
                        || (kind.equals("switch") && source.kind().equals("host")))
                .map(SourceInfo::name)
                .toList();
    }

    /** At least the facts whose first attribute has the value, if one is given. */
    public List<List<Object>> rows(String relation, Optional<Object> first) {
        List<List<Object>> stored = cache.get(List.of(relation, Optional.empty()));
        stored = stored != null
                ? stored
                : cache.computeIfAbsent(List.of(relation, first), unused -> store.map(
                                path -> FactStore.using(path, false, open -> open.rows(relation, first)))
                        .orElse(List.of()));
        return loaded.isEmpty()
                ? stored
                : Stream.concat(
                                stored.stream()
                                        .filter(row ->
                                                !loaded.containsKey(row.get(0).toString())),
                                loaded.values().stream().flatMap(facts -> facts.rows(relation).stream()))
                        .toList();
    }

    /** What an earlier session derived under these names, as far as it still holds. */
    public List<Facts> recall(Collection<SourceInfo> wanted) {
        Set<SourceInfo> present = wanted.isEmpty() ? Set.of() : Set.copyOf(all().values());
        List<SourceInfo> known = wanted.stream().filter(present::contains).toList();
        return known.isEmpty()
                ? List.of()
                : FactStore.using(store.orElseThrow(), false, open -> known.stream()
                        .map(source -> open.facts(source.name()))
                        .filter(facts -> !facts.relations().isEmpty())
                        .toList());
    }

    /** Stores derived facts whose sources are all in the store. They can be computed again, so a busy store is no fault. */
    public void keep(List<Facts> derived) {
        if (store.isEmpty() || derived.isEmpty()) {
            return;
        }
        Map<String, SourceInfo> used = all();
        try {
            FactStore.using(store.get(), false, open -> {
                refresh();
                Set<SourceInfo> present = Set.copyOf(open.sources());
                open.change(
                        List.of(),
                        derived.stream()
                                .filter(facts -> facts.source()
                                        .path()
                                        .lines()
                                        .allMatch(name -> used.containsKey(name) && present.contains(used.get(name))))
                                .toList());
                cache.keySet().removeIf(key -> key.get(0).equals("source"));
                revision = StoreFolder.revision(store.get());
                return open;
            });
        } catch (BadInput busy) {
            refresh();
        }
    }

    public QueryResult sparql(String text, Budget budget) {
        Sparql query = new Sparql(text);
        if (store.isPresent() && loaded.isEmpty()) {
            return FactStore.using(store.get(), false, open -> open.read(data -> query.on(data, budget)));
        }
        Map<String, Facts> all = new TreeMap<>(loaded);
        store.ifPresent(path -> FactStore.using(path, false, open -> {
            open.sources().forEach(source -> all.computeIfAbsent(source.name(), open::facts));
            return all;
        }));
        return query.on(all.values(), budget);
    }
}
