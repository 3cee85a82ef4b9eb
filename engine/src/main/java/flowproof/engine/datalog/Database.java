package flowproof.engine.datalog;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Interner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The facts of one program: those given, and after a run those derived. */
public final class Database {
    private final Program program;
    private final Interner<String> symbols = new Interner<>();
    private final Map<String, Relation> relations = new HashMap<>();

    /** One tuple, to be read by column. */
    public record Row(List<Object> values) {
        public String text(int column) {
            return values.get(column).toString();
        }

        public int number(int column) {
            return ((Number) values.get(column)).intValue();
        }
    }

    public Database(Program program) {
        this.program = program;
        program.schemas().forEach((name, schema) -> relations.put(name, new Relation(schema)));
    }

    public Program program() {
        return program;
    }

    public Interner<String> symbols() {
        return symbols;
    }

    public Relation relation(String name) {
        return requireNonNull(relations.get(name), name);
    }

    /** Adds a fact. A number goes into a numeric column, and the text of anything into a symbol's. */
    public void add(String relation, Object... values) {
        relation(relation).add(encode(relation, values));
    }

    public boolean holds(String relation, Object... values) {
        return relation(relation).find(encode(relation, values)) >= 0;
    }

    /** The tuples, in an order that does not depend on the engine. */
    public List<Row> rows(String name) {
        Relation relation = relation(name);
        List<Row> rows = new ArrayList<>();
        for (int row = 0; row < relation.size(); row++) {
            List<Object> values = new ArrayList<>();
            for (Kind kind : relation.schema().kinds()) {
                values.add(decode(kind, relation.get(row, values.size())));
            }
            rows.add(new Row(values));
        }
        rows.sort(Database::compare);
        return rows;
    }

    /** A String, an Integer, or for an unsigned number a Long. */
    public Object decode(Kind kind, int value) {
        if (kind == Kind.UNSIGNED) {
            return Integer.toUnsignedLong(value);
        }
        return kind == Kind.SYMBOL ? symbols.value(value) : (Object) value;
    }

    int[] encode(String relation, Object... values) {
        List<Kind> kinds = relation(relation).schema().kinds();
        if (values.length != kinds.size()) {
            throw new IllegalArgumentException(relation + " has " + kinds.size() + " attributes");
        }
        int[] tuple = new int[values.length];
        for (int i = 0; i < tuple.length; i++) {
            tuple[i] = kinds.get(i) == Kind.SYMBOL ? symbols.id(values[i].toString()) : ((Number) values[i]).intValue();
        }
        return tuple;
    }

    /** Column by column, numbers by their values. */
    public static int compare(Row a, Row b) {
        int order = 0;
        for (int i = 0; i < a.values().size() && order == 0; i++) {
            order = a.values().get(i) instanceof Number x
                    ? Long.compare(x.longValue(), ((Number) b.values().get(i)).longValue())
                    : a.text(i).compareTo(b.text(i));
        }
        return order;
    }
}
