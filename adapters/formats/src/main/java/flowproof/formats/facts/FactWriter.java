package flowproof.formats.facts;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Kind;
import flowproof.engine.datalog.Relation;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes a relation as a file of facts. */
public final class FactWriter {
    private static final int CHUNK = 1 << 15;

    private FactWriter() {}

    public static void write(Database facts, String name, FactLayout layout, Writer out) throws IOException {
        Relation relation = facts.relation(name);
        List<Kind> kinds = relation.schema().kinds();
        StringBuilder text = new StringBuilder(
                layout.headers()
                        ? String.join(layout.delimiter(), relation.schema().attributes()) + "\n"
                        : "");
        SortedTuples tuples = new SortedTuples(relation);
        for (int row = 0; row < relation.size(); row++) {
            for (int column = 0; column < kinds.size(); column++) {
                int value = tuples.get(row, column);
                text.append(column == 0 ? "" : layout.delimiter());
                if (kinds.get(column) != Kind.SYMBOL) {
                    text.append(kinds.get(column) == Kind.NUMBER ? value : Integer.toUnsignedLong(value));
                } else if (layout.quoted()) {
                    text.append('"')
                            .append(facts.symbols().value(value).replace("\"", "\"\""))
                            .append('"');
                } else {
                    text.append(facts.symbols().value(value));
                }
            }
            text.append(kinds.isEmpty() ? "()\n" : "\n");
            if (text.length() > CHUNK) {
                out.append(text);
                text.setLength(0);
            }
        }
        out.append(text);
    }
}
