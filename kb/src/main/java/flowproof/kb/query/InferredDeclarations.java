package flowproof.kb.query;

import flowproof.engine.datalog.Kind;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Declares the relations that a user's rules define, with types inferred from their terms.
 */
final class InferredDeclarations {
    private static final Set<String> GIVE_SYMBOLS = Set.of("cat", "substr", "to_string");

    private final Map<String, List<Kind>> known = new HashMap<>();

    private InferredDeclarations() {}

    /** The text that declares every head for which the syntax has no declaration. */
    static String missingIn(Syntax syntax) {
        InferredDeclarations found = new InferredDeclarations();
        for (Syntax.Declaration relation : syntax.relations()) {
            found.known.put(
                    relation.name().text(),
                    relation.types().stream()
                            .map(type ->
                                    type.is("number") ? Kind.NUMBER : type.is("unsigned") ? Kind.UNSIGNED : Kind.SYMBOL)
                            .toList());
        }
        Map<String, Syntax.Clause> firstRules = new LinkedHashMap<>();
        syntax.clauses().stream()
                .filter(clause -> !found.known.containsKey(clause.head().relation()))
                .forEach(clause -> firstRules.putIfAbsent(clause.head().relation(), clause));
        for (int round = 0; round < firstRules.size(); round++) {
            syntax.clauses().stream()
                    .filter(clause -> !found.known.containsKey(clause.head().relation()))
                    .forEach(found::infer);
        }
        StringBuilder text = new StringBuilder();
        firstRules.forEach((name, clause) ->
                text.append(found.declaration(name, clause.head().terms())));
        return text.toString();
    }

    /** Where nothing says otherwise an attribute is a symbol, and the type check has the last word. */
    private String declaration(String name, List<Term> head) {
        List<Kind> kinds = known.getOrDefault(name, Collections.nCopies(head.size(), Kind.SYMBOL));
        Set<String> taken = new HashSet<>();
        StringJoiner attributes = new StringJoiner(", ", ".decl " + name + "(", ")\n");
        for (int i = 0; i < kinds.size(); i++) {
            boolean isNamed = i < head.size()
                    && head.get(i) instanceof Term.Variable variable
                    && !variable.isWildcard()
                    && taken.add(variable.name());
            attributes.add((isNamed ? head.get(i).token().text() : "column" + (i + 1)) + ": "
                    + kinds.get(i).name().toLowerCase(Locale.ROOT));
        }
        return attributes.toString();
    }

    private void infer(Syntax.Clause clause) {
        Map<String, Kind> variables = new HashMap<>();
        clause.body().forEach(unused -> bind(clause.body(), variables));
        List<Kind> kinds = clause.head().terms().stream()
                .flatMap(term -> kind(term, variables).stream())
                .toList();
        if (kinds.size() == clause.head().terms().size()) {
            known.put(clause.head().relation(), kinds);
        }
    }

    private void bind(List<Literal> body, Map<String, Kind> variables) {
        for (Literal literal : body) {
            List<Kind> columns =
                    literal instanceof Literal.Atom atom ? known.getOrDefault(atom.relation(), List.of()) : List.of();
            for (int i = 0; i < literal.terms().size(); i++) {
                Optional<Kind> kind = literal instanceof Literal.Constraint test && test.isEquation()
                        ? kind(test.terms().get(1 - i), variables)
                        : columns.stream().skip(i).findFirst();
                if (literal.terms().get(i) instanceof Term.Variable variable) {
                    kind.ifPresent(found -> variables.putIfAbsent(variable.name(), found));
                }
            }
        }
    }

    private Optional<Kind> kind(Term term, Map<String, Kind> variables) {
        if (term instanceof Term.Variable variable) {
            return Optional.ofNullable(variables.get(variable.name()));
        } else if (term instanceof Term.Call call
                && call.name().matches("min|max")
                && !call.arguments().isEmpty()) {
            return kind(call.arguments().get(0), variables);
        }
        boolean isSymbol = term instanceof Term.Text
                || (term instanceof Term.Call call && GIVE_SYMBOLS.contains(call.name()))
                || (term instanceof Term.Cast cast && cast.type().equals("symbol"));
        return Optional.of(isSymbol ? Kind.SYMBOL : Kind.NUMBER);
    }
}
