package flowproof.engine.datalog.syntax;

import flowproof.engine.text.Diagnostic;

/** A word, number, string or sign of a program, as it was written. */
public record Token(Kind kind, String text, String file, int line, int column, String sourceLine) {
    /** What the lexer tells apart. */
    public enum Kind {
        WORD,
        DIRECTIVE,
        NUMBER,
        STRING,
        SIGN,
        END
    }

    public boolean is(String expected) {
        return text.equals(expected);
    }

    public Diagnostic fault(String message) {
        return new Diagnostic(file, line, column, message, sourceLine);
    }

    /** The value of a string, or the text of any other token. */
    public String value() {
        if (kind != Kind.STRING) {
            return text;
        }
        StringBuilder value = new StringBuilder();
        for (int at = 1; at < text.length() - 1; at++) {
            boolean isEscape = text.charAt(at) == '\\';
            value.append(
                    isEscape
                            ? "\"'\\\u0007\b\f\n\r\t\u000b".charAt(Lexer.ESCAPES.indexOf(text.charAt(++at)))
                            : text.charAt(at));
        }
        return value.toString();
    }
}
