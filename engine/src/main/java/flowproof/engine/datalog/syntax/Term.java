package flowproof.engine.datalog.syntax;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** An argument or an expression. The token is where it starts, or its operator. */
public sealed interface Term {
    Token token();

    /** A variable. Each {@code _} has a name of its own, which starts with {@code _@}. */
    record Variable(Token token, String name) implements Term {
        public boolean isWildcard() {
            return name.startsWith("_@");
        }
    }

    /** An integer, which is signed or unsigned as its place requires unless it ends in {@code u}. */
    record Numeral(Token token, long value, boolean isUnsigned) implements Term {}

    /** A string. */
    record Text(Token token, String value) implements Term {}

    /** An operator or a functor. Unary minus is {@code neg}. */
    record Call(Token token, String name, List<Term> arguments) implements Term {}

    /** {@code as(term, type)}. */
    record Cast(Token token, Term term, String type) implements Term {}

    /** {@code count}, or {@code sum}, {@code min} or {@code max} of a target. */
    record Aggregate(Token token, Optional<Term> target, List<Literal> body) implements Term {}

    /** The terms directly inside a term, those of an aggregate's body too. */
    static List<Term> parts(Term term) {
        if (term instanceof Aggregate aggregate) {
            return Stream.concat(
                            aggregate.target().stream(),
                            aggregate.body().stream().flatMap(literal -> literal.terms().stream()))
                    .toList();
        }
        return term instanceof Call call
                ? call.arguments()
                : term instanceof Cast cast ? List.of(cast.term()) : List.of();
    }

    /** A term and all inside it; with or without what is inside aggregates. */
    static Stream<Term> walk(Term term, boolean intoAggregates) {
        List<Term> parts = term instanceof Aggregate && !intoAggregates ? List.of() : parts(term);
        return Stream.concat(Stream.of(term), parts.stream().flatMap(part -> walk(part, intoAggregates)));
    }

    static Set<String> variables(List<Term> terms, boolean intoAggregates) {
        Set<String> names = new LinkedHashSet<>();
        for (Term term : terms) {
            if (term instanceof Variable variable) {
                names.add(variable.name());
            } else if (intoAggregates || !(term instanceof Aggregate)) {
                names.addAll(variables(parts(term), intoAggregates));
            }
        }
        return names;
    }
}
