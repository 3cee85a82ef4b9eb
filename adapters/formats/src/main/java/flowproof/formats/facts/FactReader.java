package flowproof.formats.facts;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Kind;
import flowproof.engine.datalog.Relation;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;

/** Reads a file of facts as Soufflé does. It refuses a line with more columns than are asked for, which Soufflé skips. */
public final class FactReader {
    private final String file;
    private final String text;
    private final FactLayout layout;
    private int at;
    private int line = 1;

    public FactReader(String file, String text, FactLayout layout) {
        this.file = file;
        this.text = text;
        this.layout = layout;
    }

    /** Each symbol passes through a function, for a writer with quirks of its own. */
    public static void read(
            String file, String text, FactLayout layout, Database facts, String name, UnaryOperator<String> symbol) {
        new FactReader(file, text, layout).read(facts, name, symbol, (line, cells) -> true);
    }

    /** Reads only the records that pass a test of their first line and their cells. */
    public void read(
            Database facts, String name, UnaryOperator<String> symbol, BiPredicate<Integer, List<String>> isFact) {
        Relation relation = facts.relation(name);
        List<Kind> kinds = relation.schema().kinds();
        Faults faults = new Faults();
        int[] tuple = new int[kinds.size()];
        for (boolean isHeader = layout.headers(); at < text.length(); isHeader = false) {
            int first = line;
            try {
                List<String> cells = record();
                boolean isBlank = cells.size() == 1
                        && cells.get(0).isBlank()
                        && !kinds.isEmpty()
                        && !kinds.equals(List.of(Kind.SYMBOL));
                if (isHeader || isBlank || !isFact.test(first, cells)) {
                    continue;
                }
                int needed = layout.columns().isEmpty() ? kinds.size() : Collections.max(layout.columns()) + 1;
                if (cells.size() < needed
                        || (layout.columns().isEmpty()
                                && cells.stream().skip(Math.max(needed, 1)).anyMatch(cell -> !cell.isEmpty()))) {
                    throw new Misread("the line has " + cells.size() + " columns, and "
                            + relation.schema().name() + " needs " + needed);
                }
                for (int i = 0; i < tuple.length; i++) {
                    String cell = cells.get(
                            i < layout.columns().size() ? layout.columns().get(i) : i);
                    tuple[i] = kinds.get(i) == Kind.SYMBOL
                            ? facts.symbols().id(symbol.apply(cell))
                            : number(cell.strip(), kinds.get(i), i);
                }
                relation.add(tuple);
            } catch (Misread fault) {
                faults.add(file, first, fault.reason());
            }
        }
        faults.check();
    }

    private static int number(String cell, Kind kind, int column) {
        try {
            if (kind == Kind.NUMBER) {
                return Integer.parseInt(cell);
            }
            int radix = cell.startsWith("0x") ? 16 : cell.startsWith("0b") ? 2 : 10;
            return Integer.parseUnsignedInt(radix == 10 ? cell : cell.substring(2), radix);
        } catch (NumberFormatException e) {
            throw new Misread("column " + (column + 1) + ": '" + cell + "' is not of type " + kind);
        }
    }

    private List<String> record() {
        List<String> cells = new ArrayList<>();
        while (true) {
            cells.add(layout.quoted() && text.startsWith("\"", at) ? quoted() : plain());
            if (isLineEnd()) {
                at++;
                line++;
                return cells;
            }
            at += layout.delimiter().length();
        }
    }

    /** Between commas, Soufflé takes what stands in square brackets for one cell. */
    private String plain() {
        boolean groups = !layout.quoted() && layout.delimiter().contains(",");
        int start = at;
        for (int depth = 0; !isLineEnd() && (depth > 0 || !text.startsWith(layout.delimiter(), at)); at++) {
            if (groups) {
                depth += text.charAt(at) == '[' ? 1 : text.charAt(at) == ']' ? -1 : 0;
            }
        }
        return text.substring(start, at);
    }

    private boolean isLineEnd() {
        return at == text.length() || text.charAt(at) == '\n';
    }

    private String quoted() {
        StringBuilder cell = new StringBuilder();
        for (at++; at < text.length(); at++) {
            if (text.charAt(at) == '"' && !text.startsWith("\"", ++at)) {
                if (!plain().isEmpty()) {
                    // The rest of the line is no record of its own.
                    record();
                    throw new Misread("text follows a closing quote");
                }
                return cell.toString();
            }
            line += text.charAt(at) == '\n' ? 1 : 0;
            cell.append(text.charAt(at));
        }
        throw new Misread("the quote is never closed");
    }
}
