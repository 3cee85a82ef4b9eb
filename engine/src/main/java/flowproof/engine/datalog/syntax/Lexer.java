package flowproof.engine.datalog.syntax;

import flowproof.engine.datalog.syntax.Token.Kind;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a program into tokens, and splices in the files that it includes. */
final class Lexer {
    static final String ESCAPES = "\"'\\abfnrtv";

    private static final int DEEPEST_INCLUDE = 50;
    private static final int DEEPEST_BRACKET = 100;
    private static final Pattern NUMBER =
            Pattern.compile("(0b[01]+|0x\\p{XDigit}+)u?|\\d+(\\.\\d+){3}|\\d+\\.\\d+|\\d+u?");
    private static final Set<String> PAIRS = Set.of(":-", "<:", "<=", ">=", "!=");
    private static final Set<String> DIRECTIVES = Set.of(
            "decl",
            "type",
            "input",
            "output",
            "printsize",
            "limitsize",
            "plan",
            "pragma",
            "include",
            "once",
            "comp",
            "init",
            "functor",
            "override",
            "lattice",
            "symbol_type",
            "number_type");

    private final Syntax.Includes includes;
    private final Faults faults;
    private final List<Token> tokens = new ArrayList<>();
    private final Set<String> onlyOnce = new HashSet<>();

    private Lexer(Syntax.Includes includes, Faults faults) {
        this.includes = includes;
        this.faults = faults;
    }

    static List<Token> tokens(String file, String text, Syntax.Includes includes, Faults faults) {
        Lexer lexer = new Lexer(includes, faults);
        lexer.splice(file, text, 0);
        lexer.refuseDeepNesting();
        Token last = lexer.tokens.isEmpty()
                ? new Token(Kind.END, "", file, 1, 1, "")
                : lexer.tokens.get(lexer.tokens.size() - 1);
        lexer.tokens.add(new Token(
                Kind.END,
                "the end",
                last.file(),
                last.line(),
                last.column() + last.text().length(),
                last.sourceLine()));
        return lexer.tokens;
    }

    /** The parser would recurse to the bottom first. */
    private void refuseDeepNesting() {
        int depth = 0;
        for (Token token : tokens) {
            if (token.is(")") || token.is("}")) {
                depth--;
            } else if ((token.is("(") || token.is("{")) && ++depth > DEEPEST_BRACKET) {
                faults.add(token.fault("brackets nest more than " + DEEPEST_BRACKET + " deep"));
                faults.check();
            }
        }
    }

    private void splice(String file, String text, int depth) {
        List<Token> own = scan(file, text);
        for (int at = 0; at < own.size(); at++) {
            Token token = own.get(at);
            Token next = own.get(Math.min(at + 1, own.size() - 1));
            if (token.is(".once") || (token.is("#pragma") && next.is("once"))) {
                onlyOnce.add(file);
                at += token.is(".once") ? 0 : 1;
            } else if ((token.is("#include") || token.is(".include")) && next.kind() == Kind.STRING) {
                include(file, next, depth);
                at++;
            } else if (token.text().startsWith("#")) {
                faults.add(token.fault(token.text()
                        + " is not supported; of the preprocessor there are only #include \"file\" and #pragma once"));
                while (at + 1 < own.size() && own.get(at + 1).line() == token.line()) {
                    at++;
                }
            } else {
                tokens.add(token);
            }
        }
    }

    private void include(String from, Token name, int depth) {
        Optional<Map.Entry<String, String>> found = includes.find(from, name.value());
        if (found.isEmpty() || depth == DEEPEST_INCLUDE) {
            faults.add(name.fault(
                    found.isEmpty()
                            ? "no such file to include"
                            : "includes nest more than " + DEEPEST_INCLUDE + " deep"));
            faults.check();
        } else if (!onlyOnce.contains(found.get().getKey())) {
            splice(found.get().getKey(), found.get().getValue(), depth + 1);
        }
    }

    private List<Token> scan(String file, String text) {
        List<Token> found = new ArrayList<>();
        Token openComment = null;
        int number = 0;
        for (String line : text.split("\n", -1)) {
            number++;
            for (int at = 0; at < line.length(); ) {
                if (openComment != null) {
                    int end = line.indexOf("*/", at);
                    openComment = end < 0 ? openComment : null;
                    at = end < 0 ? line.length() : end + 2;
                } else if (line.startsWith("/*", at)) {
                    openComment = new Token(Kind.SIGN, "/*", file, number, at + 1, line);
                    at += 2;
                } else if (line.startsWith("//", at)) {
                    at = line.length();
                } else if (Character.isWhitespace(line.charAt(at))) {
                    at++;
                } else {
                    found.add(token(file, number, line, at));
                    at += found.get(found.size() - 1).text().length();
                }
            }
        }
        if (openComment != null) {
            faults.add(openComment.fault("the comment is never closed"));
        }
        return found;
    }

    private Token token(String file, int number, String line, int start) {
        char first = line.charAt(start);
        int end = start + 1;
        while (end < line.length() && isWordPart(line.charAt(end))) {
            end++;
        }
        Kind kind = Kind.WORD;
        if (first >= '0' && first <= '9') {
            Matcher numeral = NUMBER.matcher(line).region(start, line.length());
            kind = Kind.NUMBER;
            end = numeral.lookingAt() ? numeral.end() : end;
        } else if (first == '"') {
            return string(new Token(Kind.STRING, "", file, number, start + 1, line));
        } else if (first == '#'
                || (first == '.'
                        && DIRECTIVES.contains(line.substring(start + 1, end))
                        && !line.startsWith("(", end))) {
            kind = Kind.DIRECTIVE;
        } else if (!isWordPart(first)) {
            kind = Kind.SIGN;
            end = start + (start + 2 <= line.length() && PAIRS.contains(line.substring(start, start + 2)) ? 2 : 1);
        }
        // A name may have dots, as in a.b, but "a.b(" after a type's name or a number is the end of a clause.
        while (kind == Kind.WORD
                && end + 1 < line.length()
                && line.charAt(end) == '.'
                && Character.isLetter(line.charAt(end + 1))
                && line.substring(start).matches("[\\w?.]+\\s*\\(.*")) {
            do {
                end++;
            } while (end < line.length() && isWordPart(line.charAt(end)));
        }
        return new Token(kind, line.substring(start, end), file, number, start + 1, line);
    }

    private Token string(Token start) {
        String line = start.sourceLine();
        int end = start.column();
        boolean valid = true;
        while (end < line.length() && line.charAt(end) != '"') {
            boolean isEscape = line.charAt(end) == '\\' && end + 1 < line.length();
            valid &= !isEscape || ESCAPES.indexOf(line.charAt(end + 1)) >= 0;
            end += isEscape ? 2 : 1;
        }
        if (!valid || end >= line.length()) {
            faults.add(start.fault(
                    valid
                            ? "the string is never closed"
                            : "the string has an unknown escape; write a backslash as \\\\"));
            faults.check();
        }
        return new Token(
                Kind.STRING,
                line.substring(start.column() - 1, end + 1),
                start.file(),
                start.line(),
                start.column(),
                line);
    }

    private static boolean isWordPart(char c) {
        return c < 128 && (Character.isLetterOrDigit(c) || c == '_' || c == '?');
    }
}
