package flowproof.engine.datalog.syntax;

import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A position in a list of tokens, of which the last is the end. */
final class Cursor {
    private final List<Token> tokens;
    private int position;

    Cursor(List<Token> tokens) {
        this.tokens = tokens;
    }

    int position() {
        return position;
    }

    void moveTo(int other) {
        position = other;
    }

    List<Token> since(int start) {
        return tokens.subList(start, position);
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.min(position + ahead, tokens.size() - 1));
    }

    Token next() {
        Token token = peek();
        position = Math.min(position + 1, tokens.size() - 1);
        return token;
    }

    boolean accept(String text) {
        boolean found = peek().is(text);
        position += found ? 1 : 0;
        return found;
    }

    void expect(String text) {
        if (!accept(text)) {
            throw unexpected("'" + text + "'");
        }
    }

    Token word(String what) {
        if (peek().kind() != Token.Kind.WORD) {
            throw unexpected(what);
        }
        return next();
    }

    /** One or more items with a sign between them. */
    <T> List<T> separated(String sign, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(sign));
        return items;
    }

    /** Any number of items in parentheses. */
    <T> List<T> enclosed(Supplier<T> item) {
        expect("(");
        List<T> items = peek().is(")") ? List.of() : separated(",", item);
        expect(")");
        return items;
    }

    BadInput unexpected(String expected) {
        return fault(
                peek(),
                "expected " + expected + ", not "
                        + (peek().kind() == Token.Kind.END ? "the end" : "'" + peek().text() + "'"));
    }

    static BadInput unsupported(Token at, String what) {
        return fault(at, what + " are not supported");
    }

    static BadInput fault(Token at, String message) {
        return new BadInput(List.of(at.fault(message)));
    }
}
