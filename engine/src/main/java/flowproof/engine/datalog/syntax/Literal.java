package flowproof.engine.datalog.syntax;

import java.util.List;

/** One conjunct of a rule's body. */
public sealed interface Literal {
    Token token();

    List<Term> terms();

    Literal negate();

    /** A relation applied to terms. The token is the relation's name. */
    record Atom(Token token, List<Term> terms, boolean negated) implements Literal {
        public String relation() {
            return token.text();
        }

        @Override
        public Atom negate() {
            return new Atom(token, terms, !negated);
        }
    }

    /** Two terms under {@code =}, {@code <}, {@code <=}, {@code match} or {@code contains}. */
    record Constraint(Token token, String operator, List<Term> terms, boolean negated) implements Literal {
        public boolean isEquation() {
            return operator.equals("=") && !negated;
        }

        @Override
        public Constraint negate() {
            return new Constraint(token, operator, terms, !negated);
        }
    }

    static Constraint equation(Term left, Term right) {
        return new Constraint(left.token(), "=", List.of(left, right), false);
    }
}
