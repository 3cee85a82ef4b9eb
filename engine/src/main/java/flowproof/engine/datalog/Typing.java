package flowproof.engine.datalog;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.text.Faults;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Infers the primitive type of each term of one clause by unification. A number that nothing constrains is signed. */
final class Typing {
    private static final Set<Kind> NUMERIC = EnumSet.of(Kind.NUMBER, Kind.UNSIGNED);

    /** The arguments and the result of each functor that is not generic: Symbol, Number, Unsigned or Any. */
    private static final Map<String, String> SIGNATURES = Map.of(
            "strlen",
            "SN",
            "substr",
            "SNNS",
            "ord",
            "AN",
            "to_string",
            "AS",
            "to_number",
            "AN",
            "to_unsigned",
            "AU",
            "itou",
            "NU",
            "utoi",
            "UN",
            "neg",
            "NN");

    private final Types types;
    private final Map<String, List<Types.Type>> columns;
    private final Faults faults;
    private final Map<Term, Cell> cells = new IdentityHashMap<>();
    private final Map<String, Cell> variables = new HashMap<>();
    private final Map<String, Types.Type> sources = new HashMap<>();

    private static final class Cell {
        private final Set<Kind> possible = EnumSet.allOf(Kind.class);
        private Cell parent = this;

        Cell root() {
            return parent.equals(this) ? this : parent.root();
        }
    }

    Typing(Syntax.Clause clause, Types types, Map<String, List<Types.Type>> columns, Faults faults) {
        this.types = types;
        this.columns = columns;
        this.faults = faults;
        clause.body().forEach(literal -> check(literal, true));
        check(clause.head(), false);
        cells.keySet().stream()
                .filter(Term.Numeral.class::isInstance)
                .map(Term.Numeral.class::cast)
                .forEach(numeral -> {
                    boolean isDecimal = !numeral.token().text().matches("0[xb].*|.*\\..*");
                    if (kind(numeral) == Kind.UNSIGNED
                            ? numeral.value() < 0
                            : isDecimal && numeral.value() != (int) numeral.value()) {
                        faults.add(numeral.token().fault("the number is out of the range of " + kind(numeral)));
                    }
                });
    }

    /** Changes nothing, since threads share a checked program. A term that is not the clause's own must be a constant. */
    Kind kind(Term term) {
        Cell cell = term instanceof Term.Variable variable ? variables.get(variable.name()) : cells.get(term);
        if (cell == null) {
            return term instanceof Term.Text ? Kind.SYMBOL : Kind.NUMBER;
        }
        Set<Kind> possible = cell.root().possible;
        return possible.contains(Kind.NUMBER)
                ? Kind.NUMBER
                : possible.iterator().next();
    }

    private void check(Literal literal, boolean inBody) {
        if (literal instanceof Literal.Constraint constraint) {
            unify(literal.terms().get(0), cell(literal.terms().get(1)));
            if (Character.isLetter(constraint.operator().charAt(0))) {
                require(literal.terms().get(0), Set.of(Kind.SYMBOL));
            }
            return;
        }
        Literal.Atom atom = (Literal.Atom) literal;
        List<Types.Type> expected = columns.get(atom.relation());
        if (expected == null || expected.size() != atom.terms().size()) {
            faults.add(atom.token()
                    .fault("the relation " + atom.relation()
                            + (expected == null
                                    ? " is not declared"
                                    : " has " + expected.size() + " attributes, not "
                                            + atom.terms().size())));
            return;
        }
        for (int i = 0; i < expected.size(); i++) {
            Term term = atom.terms().get(i);
            require(term, Set.of(expected.get(i).kind()));
            if (term instanceof Term.Variable variable && !atom.negated()) {
                Types.Type source =
                        inBody ? sources.putIfAbsent(variable.name(), expected.get(i)) : sources.get(variable.name());
                if (source != null && source.kind() == expected.get(i).kind() && !source.overlaps(expected.get(i))) {
                    faults.add(term.token()
                            .fault(variable.token().text() + " is of type " + source.name()
                                    + ", which shares no value with "
                                    + expected.get(i).name()));
                }
            }
        }
    }

    private Cell cell(Term term) {
        if (term instanceof Term.Variable variable) {
            return variables.computeIfAbsent(variable.name(), name -> new Cell());
        }
        Cell cell = cells.get(term);
        if (cell == null) {
            cell = new Cell();
            cells.put(term, cell);
            constrain(term, cell);
        }
        return cell;
    }

    private void constrain(Term term, Cell cell) {
        if (term instanceof Term.Numeral numeral) {
            require(term, numeral.isUnsigned() ? Set.of(Kind.UNSIGNED) : NUMERIC);
        } else if (term instanceof Term.Text) {
            require(term, Set.of(Kind.SYMBOL));
        } else if (term instanceof Term.Cast cast) {
            cell(cast.term());
            types.find(cast.type(), cast.token()).ifPresent(type -> require(term, Set.of(type.kind())));
        } else if (term instanceof Term.Aggregate aggregate) {
            aggregate.body().forEach(literal -> check(literal, true));
            require(term, aggregate.target().isEmpty() ? Set.of(Kind.NUMBER) : NUMERIC);
            aggregate.target().ifPresent(target -> unify(target, cell));
        } else if (term instanceof Term.Call call) {
            constrainCall(call, cell);
        }
    }

    private void constrainCall(Term.Call call, Cell cell) {
        String name = call.name();
        int count = call.arguments().size();
        String signature = name.equals("cat") ? "S".repeat(count + 1) : SIGNATURES.get(name);
        boolean isGeneric = Expressions.isArithmetic(name) || (name.equals("range") && (count == 2 || count == 3));
        if (signature == null ? !isGeneric || count == 0 : signature.length() != count + 1) {
            faults.add(call.token().fault("there is no functor " + name + " of " + count + " arguments"));
        } else if (signature != null) {
            for (int i = 0; i <= count; i++) {
                int letter = "SNU".indexOf(signature.charAt(i));
                require(
                        i < count ? call.arguments().get(i) : call,
                        letter < 0
                                ? EnumSet.allOf(Kind.class)
                                : Set.of(List.of(Kind.SYMBOL, Kind.NUMBER, Kind.UNSIGNED)
                                        .get(letter)));
            }
        } else {
            call.arguments().forEach(argument -> unify(argument, cell));
            if (!Set.of("+", "min", "max").contains(name)) {
                require(call, NUMERIC);
            }
        }
    }

    private void unify(Term term, Cell other) {
        if (require(term, Set.copyOf(other.root().possible))) {
            other.root().parent = cell(term).root();
        }
    }

    private boolean require(Term term, Set<Kind> allowed) {
        Set<Kind> possible = cell(term).root().possible;
        if (Collections.disjoint(possible, allowed)) {
            faults.add(term.token()
                    .fault("this is of type " + kind(term) + " where "
                            + (allowed.contains(Kind.NUMBER)
                                    ? Kind.NUMBER
                                    : allowed.iterator().next()) + " is needed"));
            return false;
        }
        possible.retainAll(allowed);
        return true;
    }
}
