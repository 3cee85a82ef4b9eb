package flowproof.engine.site.analysis;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Printer;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Ties the facts that a site's Datalog derives to the clauses that derive them, for assumptions, warnings and errors.
 */
public final class Provenance {
    /** Stands in {@code invoked} for a site's own rule on outputs, whose value is then the clause's number. */
    public static final String OWN_RULE = "rule";

    private static final String STATED = "stated?";
    private static final Set<String> STOCK =
            Set.of("ignored_port", "same_port", "ignored_field", "ignored_traffic", "ignored_cookie", "renumbered");

    /** The heads of the site's clauses for the stock relations and for excuses. The alternatives of one rule share a head. */
    private final List<Literal.Atom> heads = new ArrayList<>();

    private final StringBuilder text = new StringBuilder();

    /** One fact of a stock relation, and the head of the clause that it comes from. */
    public record Statement(Literal.Atom head, List<String> values) {
        public String relation() {
            return head.relation();
        }

        public String value(int column) {
            return values.get(column);
        }

        public String place() {
            return Provenance.place(head);
        }

        public BadInput fault(String message) {
            return new BadInput(List.of(head.token().fault(message)));
        }

        @Override
        public String toString() {
            return relation() + values.stream().collect(Collectors.joining("\", \"", "(\"", "\")"));
        }
    }

    Provenance(Program program, RelationDependencies dependencies) {
        text.append(".decl " + STATED + "(clause: number, first: symbol, second: symbol, third: symbol)\n.output "
                + STATED + "\n");
        Set<Syntax.Clause> excuses = Set.copyOf(dependencies.excuses());
        for (Syntax.Clause clause : program.syntax().clauses()) {
            List<Term> terms = clause.head().terms();
            if (isOwn(clause) && excuses.contains(clause)) {
                String field = terms.size() == 3 ? Printer.term(terms.get(2)) : "\"\"";
                String effects = Printer.terms(List.of(terms.get(0), terms.get(Math.min(1, terms.size() - 1))));
                add(
                        "invoked(\"" + OWN_RULE + "\", \"" + number(clause) + "\", " + effects + ", " + field + ")",
                        clause);
            } else if (isOwn(clause) && isStock(clause.head())) {
                if (dependencies.dependsOnPacket(clause)) {
                    throw new BadInput(List.of(clause.head()
                            .token()
                            .fault(clause.head().relation()
                                    + " holds for all packets alike; to go by the packet, derive ignored or excused")));
                }
                add(
                        STATED + "(" + number(clause) + ", " + Printer.terms(terms) + ", \"\"".repeat(3 - terms.size())
                                + ")",
                        clause);
            }
        }
    }

    /** Whether a clause is the site's, and not one that ships with the product. */
    static boolean isOwn(Syntax.Clause clause) {
        return !SiteProgram.STOCK_FILES.contains(clause.head().token().file());
    }

    public static String place(Literal.Atom head) {
        return head.token().file() + ":" + head.token().line();
    }

    /** The rules that make the program tell all this. */
    String text() {
        return text.toString();
    }

    /** In the order of the files. */
    public List<Literal.Atom> heads() {
        return heads;
    }

    public static boolean isStock(Literal.Atom head) {
        return STOCK.contains(head.relation());
    }

    /** In the order of their clauses. */
    public List<Statement> statements(Database derived) {
        return derived.rows(STATED).stream()
                .map(row -> {
                    Literal.Atom head = heads.get(row.number(0));
                    return new Statement(
                            head,
                            IntStream.rangeClosed(1, head.terms().size())
                                    .mapToObj(row::text)
                                    .toList());
                })
                .toList();
    }

    private int number(Syntax.Clause clause) {
        if (heads.lastIndexOf(clause.head()) < 0) {
            heads.add(clause.head());
        }
        return heads.lastIndexOf(clause.head());
    }

    private void add(String head, Syntax.Clause from) {
        text.append(Printer.clause(head, from.body())).append('\n');
    }
}
