package flowproof.engine.datalog;

import flowproof.engine.datalog.analysis.Scopes;
import flowproof.engine.datalog.analysis.Strata;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Token;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A Datalog program that has passed every check: declared, typed, grounded and stratified. */
public final class Program {
    private final Syntax syntax;
    private final Map<String, Schema> schemas = new LinkedHashMap<>();
    private final Map<String, List<Checked>> rules = new HashMap<>();
    private final List<Set<String>> strata;

    /** The attributes of a relation. */
    public record Schema(String name, List<String> attributes, List<Kind> kinds) {}

    /** A clause in normal form, and the types of its terms. */
    record Checked(Syntax.Clause clause, Typing typing) {}

    private Program(Syntax syntax) {
        this.syntax = syntax;
        Faults faults = new Faults();
        Types types = new Types(syntax.types(), faults);
        Map<String, List<Types.Type>> columns = declare(types, faults);
        faults.check();
        for (Syntax.Clause written : syntax.clauses()) {
            Syntax.Clause clause = Scopes.normalise(written);
            checkGrounded(clause.body(), clause.head().terms(), Set.of(), faults);
            rules.computeIfAbsent(clause.head().relation(), name -> new ArrayList<>())
                    .add(new Checked(clause, new Typing(clause, types, columns, faults)));
        }
        for (Syntax.Directive directive : syntax.directives()) {
            if (!schemas.containsKey(directive.relation().text())) {
                faults.add(directive
                        .relation()
                        .fault("the relation " + directive.relation().text() + " is not declared"));
            }
        }
        strata = Strata.of(schemas.keySet(), syntax.clauses(), faults);
        faults.check();
    }

    /** Throws {@link BadInput} with all the faults of the first stage that has any. */
    public static Program parse(String file, String text, Syntax.Includes includes) {
        return new Program(Syntax.parse(file, text, includes));
    }

    /** Throws {@link BadInput} likewise. */
    public static Program of(Syntax syntax) {
        return new Program(syntax);
    }

    /** Without the rules for any other relations, which then stay empty. */
    public Program keeping(Set<String> relations) {
        List<Syntax.Clause> clauses = syntax.clauses().stream()
                .filter(clause -> relations.contains(clause.head().relation()))
                .toList();
        return new Program(
                new Syntax(syntax.types(), syntax.relations(), clauses, syntax.directives(), syntax.logic()));
    }

    public static Program parse(String text) {
        return parse("program", text, (from, name) -> Optional.empty());
    }

    public Syntax syntax() {
        return syntax;
    }

    public Map<String, Schema> schemas() {
        return Collections.unmodifiableMap(schemas);
    }

    /** The relations that some directive of these kinds names. */
    public Set<String> directed(String... kinds) {
        return syntax.directives().stream()
                .filter(directive -> List.of(kinds).contains(directive.kind()))
                .map(directive -> directive.relation().text())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    List<Checked> rules(String relation) {
        return rules.getOrDefault(relation, List.of());
    }

    /** Sets of relations that are defined through each other, each after all that it reads. */
    List<Set<String>> strata() {
        return strata;
    }

    private Map<String, List<Types.Type>> declare(Types types, Faults faults) {
        Map<String, List<Types.Type>> columns = new HashMap<>();
        for (Syntax.Declaration relation : syntax.relations()) {
            String name = relation.name().text();
            List<Types.Type> own = relation.types().stream()
                    .flatMap(type -> types.find(type.text(), type).stream())
                    .toList();
            if (columns.put(name, own) != null) {
                faults.add(relation.name().fault("the relation " + name + " is declared twice"));
            }
            schemas.put(
                    name,
                    new Schema(
                            name,
                            relation.attributes().stream().map(Token::text).toList(),
                            own.stream().map(Types.Type::kind).toList()));
        }
        return columns;
    }

    private static void checkGrounded(List<Literal> body, List<Term> results, Set<String> given, Faults faults) {
        Set<String> bound = Scopes.grounded(body, given);
        List<Term> used = new ArrayList<>(results);
        for (Literal literal : body) {
            literal.terms().stream()
                    .filter(term -> !(literal instanceof Literal.Atom
                            && term instanceof Term.Variable variable
                            && variable.isWildcard()))
                    .forEach(used::add);
        }
        used.stream().flatMap(term -> Term.walk(term, false)).forEach(term -> {
            if (term instanceof Term.Variable variable
                    && !bound.contains(variable.name())
                    && !variable.name().startsWith("@")) {
                faults.add(term.token()
                        .fault("nothing gives " + term.token().text()
                                + " a value: it must stand in a positive atom, or be equal to a term that has one"));
            } else if (term instanceof Term.Aggregate aggregate) {
                if (!bound.containsAll(Scopes.needs(aggregate))) {
                    faults.add(
                            term.token()
                                    .fault(
                                            "this aggregate shares a variable with its rule that nothing outside gives a value"));
                }
                checkGrounded(aggregate.body(), aggregate.target().stream().toList(), bound, faults);
            }
        });
    }
}
