package flowproof.engine.datalog;

import flowproof.engine.datalog.Expressions.Value;
import flowproof.engine.datalog.analysis.Scopes;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Literal.Atom;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Interner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A body compiled to nested loops. Tests run as soon as their variables have values, and the next atom is the one with
 * the most known arguments, so each is read through an index on just those.
 */
final class Plan {
    private final Database facts;
    private final Budget budget;
    private final Typing typing;
    private final Expressions expressions;
    private final Interner<String> slots = new Interner<>();
    private final Map<Integer, Integer> constants = new HashMap<>();
    private final Map<Literal, Scan> scans = new IdentityHashMap<>();

    Plan(Database facts, Typing typing, Budget budget) {
        this.facts = facts;
        this.typing = typing;
        this.budget = budget;
        expressions = new Expressions(facts.symbols(), typing, slots::id);
    }

    Value value(Term term) {
        return expressions.value(term);
    }

    /** Each atom's step. Their windows must be set before the plan runs. */
    Map<Literal, Scan> scans() {
        return scans;
    }

    /** Room for the variables of all that has been compiled. */
    int[] newVariables() {
        int[] variables = new int[slots.size()];
        constants.forEach((slot, value) -> variables[slot] = value);
        return variables;
    }

    /** The literals in the order in which to run them, the given atom first if there is one. */
    static List<Literal> order(List<Literal> body, Set<String> given, @Nullable Literal first) {
        List<Literal> rest = new ArrayList<>(body);
        List<Literal> ordered = new ArrayList<>();
        Set<String> bound = new HashSet<>(given);
        while (!rest.isEmpty()) {
            Literal next = ordered.isEmpty() && first != null
                    ? first
                    : Collections.max(rest, Comparator.comparingInt(literal -> urgency(literal, bound)));
            rest.remove(next);
            ordered.add(next);
            bound.addAll(binds(next));
        }
        return ordered;
    }

    /** Of the variables, only those in {@code read} matter to the last step; null if it counts every way to reach it. */
    Step compile(List<Literal> ordered, Set<String> given, @Nullable Set<String> read, Step last) {
        if (ordered.isEmpty()) {
            return last;
        }
        Literal literal = ordered.get(0);
        List<Literal> rest = ordered.subList(1, ordered.size());
        Set<String> bound = new HashSet<>(given);
        bound.addAll(binds(literal));
        Step next = compile(rest, bound, read, last);
        if (literal instanceof Atom atom && atom.negated()) {
            Step exists = scan(atom, given, true, variables -> true);
            return variables -> !exists.run(variables) && next.run(variables);
        }
        if (literal instanceof Atom atom) {
            Set<String> later = Term.variables(
                    rest.stream().flatMap(other -> other.terms().stream()).toList(), true);
            boolean firstOnly = read != null
                    && binds(atom).stream()
                            .noneMatch(name -> !given.contains(name) && (read.contains(name) || later.contains(name)));
            return scan(atom, given, firstOnly, next);
        }
        if (isGenerator(literal.terms().get(1))) {
            String name = ((Term.Variable) literal.terms().get(0)).name();
            return generate(literal.terms().get(1), given, given.contains(name), slots.id(name), next);
        }
        Optional<List<Term>> definition = Scopes.definition(literal, given);
        if (definition.isPresent()) {
            int slot = slots.id(((Term.Variable) definition.get().get(0)).name());
            Value value = value(definition.get().get(1));
            return variables -> {
                variables[slot] = value.of(variables);
                return next.run(variables);
            };
        }
        Predicate<int[]> test = expressions.test((Literal.Constraint) literal);
        return variables -> test.test(variables) && next.run(variables);
    }

    private static Set<String> binds(Literal literal) {
        return literal instanceof Atom atom && atom.negated() ? Set.of() : Term.variables(literal.terms(), false);
    }

    private static boolean isGenerator(Term term) {
        return term instanceof Term.Aggregate
                || (term instanceof Term.Call call && call.name().equals("range"));
    }

    /** A computation that can fail or is costly waits for the atoms that may guard it, unless they wait for it. */
    private static int urgency(Literal literal, Set<String> bound) {
        if (literal instanceof Atom atom) {
            long known = atom.terms().stream()
                    .filter(term -> !(term instanceof Term.Variable variable) || bound.contains(variable.name()))
                    .count();
            long wild = atom.terms().stream()
                    .filter(term -> term instanceof Term.Variable variable
                            && variable.isWildcard()
                            && !bound.contains(variable.name()))
                    .count();
            boolean isTest = known + (atom.negated() ? wild : 0) == atom.terms().size();
            return isTest ? 2000 : atom.negated() ? -1 : (int) known;
        }
        if (literal.terms().stream().allMatch(term -> bound.containsAll(Scopes.needs(term)))) {
            return literal.terms().stream().anyMatch(Term.Call.class::isInstance) ? 1500 : 3000;
        }
        return Scopes.definition(literal, bound)
                .map(definition -> definition.get(1) instanceof Term.Call call && isGenerator(call) ? 0 : 1000)
                .orElse(-1);
    }

    private Step scan(Atom atom, Set<String> given, boolean firstOnly, Step next) {
        List<int[]> keys = new ArrayList<>();
        List<int[]> binds = new ArrayList<>();
        List<int[]> checks = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (int column = 0; column < atom.terms().size(); column++) {
            if (atom.terms().get(column) instanceof Term.Variable variable) {
                (given.contains(variable.name()) ? keys : seen.add(variable.name()) ? binds : checks)
                        .add(new int[] {column, slots.id(variable.name())});
            } else {
                int constant = expressions.constant(atom.terms().get(column));
                constants.put(slots.id("=" + constant), constant);
                keys.add(new int[] {column, slots.id("=" + constant)});
            }
        }
        Scan scan = new Scan(
                facts.relation(atom.relation()),
                new Scan.Shape(
                        keys.toArray(int[][]::new),
                        binds.toArray(int[][]::new),
                        checks.toArray(int[][]::new),
                        firstOnly),
                next,
                budget);
        scans.put(atom, scan);
        return scan;
    }

    private Step generate(Term generator, Set<String> given, boolean isKnown, int slot, Step next) {
        BiPredicate<int[], Integer> offer = (variables, value) -> {
            variables[slot] = isKnown ? variables[slot] : value;
            return variables[slot] == value && next.run(variables);
        };
        return generator instanceof Term.Aggregate aggregate
                ? aggregate(aggregate, given, offer)
                : range((Term.Call) generator, offer);
    }

    private Step aggregate(Term.Aggregate aggregate, Set<String> given, BiPredicate<int[], Integer> offer) {
        String function = aggregate.token().text();
        Value target = aggregate.target().map(this::value).orElse(variables -> 1);
        IntBinaryOperator order = expressions.order(typing.kind(aggregate));
        boolean isExtreme = function.startsWith("m");
        int direction = function.equals("min") ? -1 : 1;
        int[] resultAndCount = new int[2];
        Step body = compile(order(aggregate.body(), given, null), given, null, variables -> {
            int value = target.of(variables);
            boolean isBetter = resultAndCount[1]++ == 0 || order.applyAsInt(value, resultAndCount[0]) * direction > 0;
            resultAndCount[0] = !isExtreme ? resultAndCount[0] + value : isBetter ? value : resultAndCount[0];
            return false;
        });
        return variables -> {
            Arrays.fill(resultAndCount, 0);
            body.run(variables);
            return (!isExtreme || resultAndCount[1] > 0) && offer.test(variables, resultAndCount[0]);
        };
    }

    private Step range(Term.Call range, BiPredicate<int[], Integer> offer) {
        List<Value> bounds = range.arguments().stream().map(this::value).toList();
        long mask = typing.kind(range) == Kind.UNSIGNED ? 0xffffffffL : -1L;
        return variables -> {
            long from = bounds.get(0).of(variables) & mask;
            long to = bounds.get(1).of(variables) & mask;
            long step = bounds.size() > 2 ? bounds.get(2).of(variables) & mask : from <= to ? 1 : -1;
            if (step == 0) {
                return from != to && offer.test(variables, (int) from);
            }
            for (long value = from; step > 0 ? value < to : value > to; value += step) {
                budget.checkTime();
                if (offer.test(variables, (int) value)) {
                    return true;
                }
            }
            return false;
        };
    }
}
