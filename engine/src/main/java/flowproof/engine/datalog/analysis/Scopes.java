package flowproof.engine.datalog.analysis;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Term.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Brings a clause into the form that the planner takes: the arguments of body atoms are variables or constants, each
 * aggregate and range is alone on one side of an equation, and the variables local to an aggregate have their own names.
 */
public final class Scopes {
    /** The variables that the body may give a value outside its aggregates. */
    private final Set<String> anchored = new HashSet<>();

    private int fresh;

    private Scopes(List<Literal> body) {
        for (Literal literal : body) {
            if (literal instanceof Literal.Atom atom ? !atom.negated() : ((Literal.Constraint) literal).isEquation()) {
                anchored.addAll(Term.variables(literal.terms(), false));
            }
        }
    }

    public static Syntax.Clause normalise(Syntax.Clause clause) {
        Scopes scopes = new Scopes(clause.body());
        List<Literal> body = new ArrayList<>();
        Set<String> outer = Term.variables(clause.terms(), false);
        clause.body().forEach(literal -> scopes.add(literal, outer, body));
        List<Term> head = clause.head().terms().stream()
                .map(term -> scopes.lift(term, outer, body))
                .toList();
        scopes.addWitnesses(body, outer);
        return new Syntax.Clause(new Literal.Atom(clause.head().token(), head, false), List.copyOf(body));
    }

    /** The variables that a body gives values, when those given have them already. */
    public static Set<String> grounded(List<Literal> body, Set<String> given) {
        Set<String> bound = new HashSet<>(given);
        for (int before = -1; bound.size() > before; ) {
            before = bound.size();
            for (Literal literal : body) {
                if (literal instanceof Literal.Atom atom && !atom.negated()) {
                    bound.addAll(Term.variables(atom.terms(), false));
                }
                definition(literal, bound).ifPresent(definition -> bound.add(((Variable) definition.get(0)).name()));
            }
        }
        return bound;
    }

    /** A variable without a value, and a term that can be computed for it, if the literal equates such a pair. */
    public static Optional<List<Term>> definition(Literal literal, Set<String> bound) {
        for (int side = 0;
                side < 2 && literal instanceof Literal.Constraint constraint && constraint.isEquation();
                side++) {
            Term value = literal.terms().get(1 - side);
            if (literal.terms().get(side) instanceof Variable variable
                    && !bound.contains(variable.name())
                    && bound.containsAll(needs(value))) {
                return Optional.of(List.of(variable, value));
            }
        }
        return Optional.empty();
    }

    /** The variables that must have values before a term can be computed. An aggregate's own carry its mark. */
    public static Set<String> needs(Term term) {
        Set<String> names = Term.variables(List.of(term), true);
        Term.walk(term, true)
                .filter(Term.Aggregate.class::isInstance)
                .forEach(inner -> names.removeIf(name -> name.endsWith(mark(inner))));
        return names;
    }

    private static String mark(Term aggregate) {
        return "#" + aggregate.token().line() + ":" + aggregate.token().column();
    }

    private void add(Literal literal, Set<String> outer, List<Literal> body) {
        List<Term> terms = new ArrayList<>();
        for (Term term : literal.terms()) {
            Term lifted = lift(term, outer, body);
            boolean isPlain =
                    lifted instanceof Variable || lifted instanceof Term.Numeral || lifted instanceof Term.Text;
            terms.add(literal instanceof Literal.Atom && !isPlain ? named(lifted, body) : lifted);
        }
        body.add(with(literal, terms));
    }

    private Term lift(Term term, Set<String> outer, List<Literal> body) {
        if (term instanceof Term.Call call) {
            Term lifted = new Term.Call(
                    call.token(),
                    call.name(),
                    call.arguments().stream()
                            .map(argument -> lift(argument, outer, body))
                            .toList());
            return call.name().equals("range") ? named(lifted, body) : lifted;
        }
        if (term instanceof Term.Cast cast) {
            return new Term.Cast(cast.token(), lift(cast.term(), outer, body), cast.type());
        }
        if (!(term instanceof Term.Aggregate aggregate)) {
            return term;
        }
        Set<String> local = Term.variables(Term.parts(aggregate), false);
        local.removeAll(outer);
        // As in Soufflé, a variable in the target hides one of the same name outside, unless that is waiting for a
        // witness.
        Set<String> hiding = Term.variables(aggregate.target().stream().toList(), false);
        hiding.retainAll(grounded(aggregate.body(), Set.of()));
        hiding.removeIf(name -> !(aggregate.target().orElseThrow() instanceof Variable) && !anchored.contains(name));
        local.addAll(hiding);
        Term.Aggregate own =
                (Term.Aggregate) rename(aggregate, name -> local.contains(name) ? name + mark(aggregate) : name);
        Set<String> visible = new HashSet<>(outer);
        visible.addAll(Term.variables(Term.parts(own), false));
        List<Literal> inner = new ArrayList<>();
        own.body().forEach(literal -> add(literal, visible, inner));
        Optional<Term> target = own.target().map(value -> lift(value, visible, inner));
        Set<String> added = Term.variables(
                inner.stream().flatMap(literal -> literal.terms().stream()).toList(), false);
        added.removeAll(visible);
        return named(
                rename(
                        new Term.Aggregate(own.token(), target, inner),
                        name -> added.contains(name) ? name + mark(aggregate) : name),
                body);
    }

    /** A variable that only a min or max gives a value takes those of the tuples that reach the extreme. */
    private void addWitnesses(List<Literal> body, Set<String> outer) {
        for (int i = 0; i < body.size(); i++) {
            Literal literal = body.get(i);
            if (literal instanceof Literal.Constraint
                    && literal.terms().get(1) instanceof Term.Aggregate aggregate
                    && aggregate.token().text().startsWith("m")) {
                Set<String> witnesses = needs(aggregate);
                witnesses.retainAll(outer);
                witnesses.removeAll(grounded(body, Set.of()));
                witnesses.retainAll(grounded(aggregate.body(), grounded(body, Set.of())));
                if (!witnesses.isEmpty()) {
                    body.set(
                            i,
                            with(
                                    literal,
                                    List.of(
                                            literal.terms().get(0),
                                            rename(
                                                    aggregate,
                                                    name -> witnesses.contains(name)
                                                            ? name + mark(aggregate)
                                                            : name))));
                    Term.Aggregate copy = (Term.Aggregate)
                            rename(aggregate, name -> name.endsWith(mark(aggregate)) ? name + "'" : name);
                    body.addAll(copy.body());
                    body.add(Literal.equation(
                            copy.target().orElseThrow(), literal.terms().get(0)));
                }
            }
        }
    }

    private Term named(Term value, List<Literal> body) {
        Variable variable = new Variable(value.token(), "@" + ++fresh);
        body.add(Literal.equation(variable, value));
        return variable;
    }

    private static Term rename(Term term, UnaryOperator<String> names) {
        if (term instanceof Variable variable) {
            return new Variable(variable.token(), names.apply(variable.name()));
        } else if (term instanceof Term.Call call) {
            return new Term.Call(
                    call.token(),
                    call.name(),
                    call.arguments().stream()
                            .map(argument -> rename(argument, names))
                            .toList());
        } else if (term instanceof Term.Cast cast) {
            return new Term.Cast(cast.token(), rename(cast.term(), names), cast.type());
        } else if (term instanceof Term.Aggregate aggregate) {
            List<Literal> body = aggregate.body().stream()
                    .map(literal -> with(
                            literal,
                            literal.terms().stream()
                                    .map(inner -> rename(inner, names))
                                    .toList()))
                    .toList();
            return new Term.Aggregate(aggregate.token(), aggregate.target().map(target -> rename(target, names)), body);
        }
        return term;
    }

    private static Literal with(Literal literal, List<Term> terms) {
        return literal instanceof Literal.Constraint constraint
                ? new Literal.Constraint(literal.token(), constraint.operator(), terms, constraint.negated())
                : new Literal.Atom(literal.token(), terms, ((Literal.Atom) literal).negated());
    }
}
