package flowproof.engine.datalog.syntax;

import flowproof.engine.text.Faults;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A program as it was read: includes spliced in, and disjunctions and multiple heads spread into plain clauses. */
public record Syntax(
        List<TypeDeclaration> types,
        List<Declaration> relations,
        List<Clause> clauses,
        List<Directive> directives,
        List<Token> logic) {
    /** A subtype of one type, or the union of one or more. */
    public record TypeDeclaration(Token name, List<Token> parts, boolean isSubtype) {}

    /** A relation, with the names and types of its attributes. */
    public record Declaration(Token name, List<Token> attributes, List<Token> types) {}

    /** A rule, or a fact if the body is empty. */
    public record Clause(Literal.Atom head, List<Literal> body) {
        public List<Term> terms() {
            return Stream.concat(head.terms().stream(), body.stream().flatMap(literal -> literal.terms().stream()))
                    .toList();
        }
    }

    /** {@code input}, {@code output} or {@code printsize}, with its options. */
    public record Directive(String kind, Token relation, Map<String, String> options) {}

    /** Finds the file that an include names. */
    public interface Includes {
        /** The name under which it is known and its text; nothing if there is no such file. */
        Optional<Map.Entry<String, String>> find(String from, String name);
    }

    /** Throws {@link BadInput} with every fault of the text. */
    public static Syntax parse(String file, String text, Includes includes) {
        Faults faults = new Faults();
        Syntax syntax = new Parser(new Cursor(Lexer.tokens(file, text, includes, faults)), faults).program();
        faults.check();
        return syntax;
    }

    /** The program's own words without its input and output directives, for another engine to read. */
    public String logicText() {
        StringBuilder text = new StringBuilder();
        int line = 0;
        for (Token token : logic) {
            text.append(token.line() == line ? ' ' : '\n').append(token.text());
            line = token.line();
        }
        return text.append('\n').toString();
    }
}
