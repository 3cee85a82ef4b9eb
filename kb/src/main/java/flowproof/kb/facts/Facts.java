package flowproof.kb.facts;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The facts of one source, by relation. A value is a String or an Integer. */
public final class Facts {
    private final String name;
    private final Map<String, List<List<Object>>> relations = new TreeMap<>();

    public Facts(String name) {
        this.name = name;
    }

    /** No facts yet, but that there is such a source. */
    public static Facts of(SourceInfo source) {
        Facts facts = new Facts(source.name());
        facts.add("source", source.name(), source.kind(), source.path(), source.digest());
        return facts;
    }

    public String name() {
        return name;
    }

    public SourceInfo source() {
        return SourceInfo.of(rows("source").get(0));
    }

    public void add(String relation, Object... values) {
        List<Kind> kinds = Vocabulary.schema(relation).kinds();
        if (values.length != kinds.size()) {
            throw new IllegalArgumentException(relation + " has " + kinds.size() + " attributes");
        }
        relations
                .computeIfAbsent(relation, unused -> new ArrayList<>())
                .add(IntStream.range(0, values.length)
                        .mapToObj(i -> kinds.get(i) == Kind.SYMBOL
                                ? values[i].toString()
                                : (Object) ((Number) values[i]).intValue())
                        .toList());
    }

    public List<List<Object>> rows(String relation) {
        return relations.getOrDefault(relation, List.of());
    }

    /** Puts the rows in an order that depends on nothing but them. */
    public Facts sorted() {
        relations.values().forEach(rows -> rows.sort(Comparator.comparing(Database.Row::new, Database::compare)));
        return this;
    }

    public Set<String> relations() {
        return relations.keySet();
    }
}
