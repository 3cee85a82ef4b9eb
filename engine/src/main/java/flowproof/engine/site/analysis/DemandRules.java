package flowproof.engine.site.analysis;

import flowproof.engine.datalog.analysis.Scopes;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Printer;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Token;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the rules that tell which tests a program needs answered. A test is asked for wherever the rest of its body
 * holds, but for the tests after it. So once all that is asked for has been answered, the program has derived just what it
 * would have from the answers to every test.
 */
public final class DemandRules {
    /** Each test and its attributes. Those for effects come first, and one text comes last. */
    private static final Map<String, String> TESTS = Map.of(
            "arrives", "",
            "arrives_on", "",
            "carries", "x: number, ",
            "leaves_on", "x: number, ",
            "differs", "x: number, y: number, ");

    /** The texts that a test may ever be asked about, for all that can be told without a packet. */
    public static final String FORESEEN = "foreseen?";

    private final RelationDependencies dependencies;
    private final StringBuilder text = new StringBuilder();
    private final Faults faults = new Faults();

    private DemandRules(RelationDependencies dependencies) {
        this.dependencies = dependencies;
    }

    /** The relation that holds what is asked of a test. */
    public static String asked(String test) {
        return test + "?asked";
    }

    static boolean isAsked(String relation) {
        return TESTS.keySet().stream().anyMatch(test -> asked(test).equals(relation));
    }

    /** Throws {@link flowproof.engine.text.BadInput} for the tests that would have to be answered for every text. */
    static String of(List<Syntax.Clause> clauses, RelationDependencies dependencies) {
        DemandRules rules = new DemandRules(dependencies);
        new TreeMap<>(TESTS).forEach((test, effects) -> rules.declare(asked(test), effects + "text: symbol"));
        rules.declare(FORESEEN, "test: symbol, text: symbol");
        clauses.forEach(rules::add);
        rules.faults.check();
        return rules.text.toString().lines().distinct().collect(Collectors.joining("\n", "", "\n"));
    }

    private void declare(String relation, String attributes) {
        text.append(".decl ")
                .append(relation)
                .append('(')
                .append(attributes)
                .append(")\n.output ")
                .append(relation)
                .append('\n');
    }

    private void add(Syntax.Clause clause) {
        if (TESTS.containsKey(clause.head().relation())
                || Set.of("effect", "sent").contains(clause.head().relation())) {
            faults.add(clause.head()
                    .token()
                    .fault(clause.head().relation() + " tells of the packet, and no rule can add to it"));
        }
        RelationDependencies.inAggregates(clause)
                .filter(DemandRules::isTest)
                .forEach(test -> faults.add(test.token()
                        .fault("a test cannot stand inside an aggregate; derive a relation from it, and count that")));
        List<Literal> known = new ArrayList<>(clause.body());
        known.removeIf(DemandRules::isTest);
        List<Literal.Atom> tests = clause.body().stream()
                .filter(DemandRules::isTest)
                .map(Literal.Atom.class::cast)
                .toList();
        tests.stream().filter(test -> !test.negated()).forEach(test -> known.addAll(guards(named(test))));
        for (Literal.Atom test : tests) {
            Literal.Atom named = named(test);
            List<Literal> body = Stream.concat(known.stream(), guards(named).stream())
                    .distinct()
                    .toList();
            if (isGrounded(last(test), body)) {
                line(asked(test.relation()) + "(" + Printer.terms(named.terms()) + ")", body);
                foresee(test, clause);
            } else {
                faults.add(last(test)
                        .token()
                        .fault("what " + test.relation()
                                + " tests must be written out, or come from another relation"));
            }
            known.add(test);
        }
    }

    /** With only the literals that no packet bears on, which can only find more. */
    private void foresee(Literal.Atom test, Syntax.Clause clause) {
        List<Literal> fixed = new ArrayList<>(clause.body());
        fixed.removeIf(literal -> dependencies.dependsOnPacket(new Syntax.Clause(clause.head(), List.of(literal))));
        Set<String> bound = Scopes.grounded(fixed, Set.of());
        fixed.removeIf(literal -> Term.variables(literal.terms(), true).stream()
                .anyMatch(name -> !bound.contains(name) && !name.startsWith("_@")));
        if (isGrounded(last(test), fixed)) {
            line(FORESEEN + "(\"" + test.relation() + "\", " + Printer.term(last(test)) + ")", fixed);
        }
    }

    private void line(String head, List<Literal> body) {
        text.append(Printer.clause(head, body)).append('\n');
    }

    private static boolean isTest(Literal literal) {
        return literal instanceof Literal.Atom atom && TESTS.containsKey(atom.relation());
    }

    private static boolean isGrounded(Term term, List<Literal> body) {
        Set<String> needed = Term.variables(List.of(term), true);
        return needed.stream().noneMatch(name -> name.startsWith("_@"))
                && Scopes.grounded(body, Set.of()).containsAll(needed);
    }

    private static Term last(Literal.Atom test) {
        return test.terms().get(test.terms().size() - 1);
    }

    /** With a name for each wildcard, so that it can stand in a head. */
    private static Literal.Atom named(Literal.Atom test) {
        List<Term> terms = test.terms().stream()
                .map(term -> term instanceof Term.Variable variable && variable.isWildcard()
                        ? new Term.Variable(term.token(), variable.name().replace("_@", "any?"))
                        : term)
                .toList();
        return new Literal.Atom(test.token(), terms, false);
    }

    /** Atoms that let a test's effects range over all that there are. */
    private static List<Literal> guards(Literal.Atom test) {
        Token at = test.token();
        Token effect = new Token(at.kind(), "effect", at.file(), at.line(), at.column(), at.sourceLine());
        Term any = new Term.Variable(at, "_@");
        return test.terms().stream()
                .limit(test.terms().size() - 1L)
                .<Literal>map(term -> new Literal.Atom(effect, List.of(term, any, any), false))
                .toList();
    }
}
