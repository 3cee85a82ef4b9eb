package flowproof.engine.datalog.syntax;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes the parts of a clause as program text again, for rules that are made from other rules. */
public final class Printer {
    private static final Set<String> INFIX_WORDS =
            Set.of("lor", "lxor", "land", "bor", "bxor", "band", "bshl", "bshr", "bshru");

    private Printer() {}

    /** A fact if the body is empty. */
    public static String clause(String head, List<Literal> body) {
        return head + (body.isEmpty() ? "" : " :- " + conjunction(body)) + ".";
    }

    public static String terms(List<Term> terms) {
        return terms.stream().map(Printer::term).collect(Collectors.joining(", "));
    }

    public static String term(Term term) {
        if (term instanceof Term.Variable variable) {
            return variable.isWildcard() ? "_" : variable.name();
        } else if (term instanceof Term.Numeral numeral) {
            return numeral.value() + (numeral.isUnsigned() ? "u" : "");
        } else if (term instanceof Term.Cast cast) {
            return "as(" + term(cast.term()) + ", " + cast.type() + ")";
        } else if (term instanceof Term.Aggregate aggregate) {
            return "(" + term.token().text() + " "
                    + terms(aggregate.target().stream().toList()) + " : { " + conjunction(aggregate.body()) + " })";
        }
        return term instanceof Term.Call call ? call(call) : term.token().text();
    }

    private static String call(Term.Call call) {
        List<String> arguments = call.arguments().stream().map(Printer::term).toList();
        if (call.name().equals("neg")) {
            return "(-(" + arguments.get(0) + "))";
        } else if (INFIX_WORDS.contains(call.name())
                || !Character.isLetter(call.name().charAt(0))) {
            return "((" + String.join(") " + call.name() + " (", arguments) + "))";
        }
        return "(" + call.name() + "(" + String.join(", ", arguments) + "))";
    }

    private static String conjunction(List<Literal> body) {
        return body.stream().map(Printer::literal).collect(Collectors.joining(", "));
    }

    private static String literal(Literal literal) {
        if (literal instanceof Literal.Atom atom) {
            return (atom.negated() ? "!" : "") + atom.relation() + "(" + terms(atom.terms()) + ")";
        }
        Literal.Constraint test = (Literal.Constraint) literal;
        String text = Character.isLetter(test.operator().charAt(0))
                ? test.operator() + "(" + terms(test.terms()) + ")"
                : term(test.terms().get(0)) + " " + test.operator() + " "
                        + term(test.terms().get(1));
        return test.negated() ? "!(" + text + ")" : text;
    }
}
