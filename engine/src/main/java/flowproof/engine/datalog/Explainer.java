package flowproof.engine.datalog;

import flowproof.engine.datalog.analysis.Scopes;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Explains the facts that the embedded evaluator has derived, after the event. Evaluation records nothing for this:
 * a row's number tells its round, and a proof is a rule whose premises are all from earlier rounds.
 */
public final class Explainer {
    private final Database facts;
    private final Set<String> shown = new HashSet<>();

    private Explainer(Database facts) {
        this.facts = facts;
    }

    /** A proof tree down to the given facts; or, for an absent fact, the literal at which each of its rules fails. */
    public static Explanation of(Database facts, String relation, Object... values) {
        return new Explainer(facts).explain(relation, facts.encode(relation, values));
    }

    /** The same for a fact in the program's syntax, such as {@code path("a", 3)}. */
    public static Explanation parse(Database facts, String fact) {
        List<Syntax.Clause> clauses = Syntax.parse(
                        "fact", fact.strip().replaceFirst("\\.?$", "."), (from, name) -> Optional.empty())
                .clauses();
        Program.Schema schema = clauses.size() == 1 && clauses.get(0).body().isEmpty()
                ? facts.program().schemas().get(clauses.get(0).head().relation())
                : null;
        List<Term> terms = schema == null ? List.of() : clauses.get(0).head().terms();
        if (schema == null
                || terms.size() != schema.kinds().size()
                || IntStream.range(0, terms.size())
                        .anyMatch(i -> !(schema.kinds().get(i) == Kind.SYMBOL
                                ? terms.get(i) instanceof Term.Text
                                : terms.get(i) instanceof Term.Numeral))) {
            throw new BadInput(
                    fact,
                    "is not one fact of a declared relation, with a constant of the right type for each attribute");
        }
        return of(
                facts,
                schema.name(),
                terms.stream()
                        .map(term ->
                                term instanceof Term.Text text ? text.value() : (Object) ((Term.Numeral) term).value())
                        .toArray());
    }

    private Explanation explain(String name, int[] tuple) {
        Relation relation = facts.relation(name);
        String claim = name
                + IntStream.range(0, tuple.length)
                        .mapToObj(i -> show(relation.schema().kinds().get(i), tuple[i]))
                        .collect(Collectors.joining(", ", "(", ")"));
        int row = relation.find(tuple);
        if (row < 0) {
            List<Explanation> failures = facts.program().rules(name).stream()
                    .map(rule -> new Attempt(rule, tuple, Integer.MAX_VALUE).failure())
                    .toList();
            return new Explanation(
                    claim + " does not hold",
                    failures.isEmpty() ? "it is not given, and no rule derives it" : "",
                    failures);
        }
        int round = -1;
        while (round + 1 < relation.rounds().size() && relation.rounds().get(round + 1) <= row) {
            round++;
        }
        if (round < 0 || !shown.add(claim)) {
            return new Explanation(claim, round < 0 ? "given" : "shown above", List.of());
        }
        for (Program.Checked rule : facts.program().rules(name)) {
            Optional<List<Explanation>> premises = new Attempt(rule, tuple, round).premises();
            if (premises.isPresent()) {
                return new Explanation(claim, place(rule), premises.get());
            }
        }
        throw new IllegalStateException("no rule derives " + claim);
    }

    private static String place(Program.Checked rule) {
        return rule.clause().head().token().file() + ":"
                + rule.clause().head().token().line();
    }

    private String show(Kind kind, int value) {
        String text = facts.decode(kind, value).toString();
        return kind == Kind.SYMBOL
                ? '"'
                        + text.replace("\\", "\\\\")
                                .replace("\"", "\\\"")
                                .replace("\n", "\\n")
                                .replace("\t", "\\t")
                        + '"'
                : text;
    }

    /** One rule, tried for one tuple on the facts from before a round. */
    private final class Attempt {
        private final Program.Checked rule;
        private final int round;
        private final List<Literal> ordered;
        private final Plan plan;

        Attempt(Program.Checked rule, int[] tuple, int round) {
            this.rule = rule;
            this.round = round;
            plan = new Plan(facts, rule.typing(), Budget.standard());
            Literal.Atom head = rule.clause().head();
            List<Literal> body = new ArrayList<>();
            for (int i = 0; i < tuple.length; i++) {
                boolean isSymbol =
                        facts.relation(head.relation()).schema().kinds().get(i) == Kind.SYMBOL;
                body.add(Literal.equation(
                        head.terms().get(i),
                        isSymbol
                                ? new Term.Text(head.token(), facts.symbols().value(tuple[i]))
                                : new Term.Numeral(head.token(), tuple[i], false)));
            }
            body.addAll(rule.clause().body());
            ordered = Plan.order(body, Set.of(), null);
        }

        Optional<List<Explanation>> premises() {
            return solve(ordered.size()).map(variables -> rule.clause().body().stream()
                    .flatMap(literal -> {
                        if (literal instanceof Literal.Atom atom && !atom.negated()) {
                            return Stream.of(explain(
                                    atom.relation(),
                                    atom.terms().stream()
                                            .mapToInt(term -> plan.value(term).of(variables))
                                            .toArray()));
                        }
                        String text = describe(literal, variables, Scopes.grounded(ordered, Set.of()));
                        boolean saysNothing = text.matches("(.*) = \\1");
                        return saysNothing ? Stream.empty() : Stream.of(new Explanation(text, "", List.of()));
                    })
                    .toList());
        }

        Explanation failure() {
            int count = 0;
            while (solve(count + 1).isPresent()) {
                count++;
            }
            Literal failing = ordered.get(count);
            String text =
                    describe(failing, solve(count).orElseThrow(), Scopes.grounded(ordered.subList(0, count), Set.of()));
            return new Explanation(
                    (rule.clause().body().contains(failing) ? "fails at " : "the head would need ") + text,
                    place(rule),
                    List.of());
        }

        /** Values that satisfy the first so many literals. */
        private Optional<int[]> solve(int count) {
            Step join = plan.compile(ordered.subList(0, count), Set.of(), null, variables -> true);
            Set<String> stratum = facts.program().strata().stream()
                    .filter(names -> names.contains(rule.clause().head().relation()))
                    .findAny()
                    .orElseThrow();
            for (Scan scan : plan.scans().values()) {
                Relation relation = scan.relation();
                boolean isRecursive = stratum.contains(relation.schema().name())
                        && round < relation.rounds().size();
                scan.window(0, isRecursive ? relation.rounds().get(round) : relation.size());
            }
            int[] variables = plan.newVariables();
            return join.run(variables) ? Optional.of(variables) : Optional.empty();
        }

        private String describe(Literal literal, int[] variables, Set<String> bound) {
            List<String> terms = literal.terms().stream()
                    .map(term -> describe(term, variables, bound))
                    .toList();
            if (literal instanceof Literal.Constraint test
                    && !Character.isLetter(test.operator().charAt(0))) {
                String text = terms.get(0) + " " + test.operator() + " " + terms.get(1);
                return !test.negated()
                        ? text
                        : test.operator().equals("=") ? terms.get(0) + " != " + terms.get(1) : "!(" + text + ")";
            }
            boolean negated =
                    literal instanceof Literal.Atom atom ? atom.negated() : ((Literal.Constraint) literal).negated();
            return (negated ? "!" : "") + literal.token().text() + "(" + String.join(", ", terms) + ")";
        }

        private String describe(Term term, int[] variables, Set<String> bound) {
            if (term instanceof Term.Variable variable && !bound.contains(variable.name())) {
                return variable.name().startsWith("@") ? "_" : term.token().text();
            } else if (term instanceof Term.Aggregate aggregate) {
                return term.token().text() + " : { "
                        + aggregate.body().stream()
                                .map(literal -> describe(literal, variables, bound))
                                .collect(Collectors.joining(", "))
                        + " }";
            } else if (term instanceof Term.Call call) {
                List<String> arguments = call.arguments().stream()
                        .map(argument -> describe(argument, variables, bound))
                        .toList();
                return Character.isLetter(call.name().charAt(0))
                        ? call.name() + "(" + String.join(", ", arguments) + ")"
                        : "(" + String.join(" " + call.name() + " ", arguments) + ")";
            } else if (term instanceof Term.Cast cast) {
                return describe(cast.term(), variables, bound);
            }
            return show(rule.typing().kind(term), plan.value(term).of(variables));
        }
    }
}
