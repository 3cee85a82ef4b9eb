package flowproof.engine.openflow.syntax;

import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * A {@code name}, {@code name=value}, {@code name:value} or {@code name(value)} of the flow syntax.
 *
 * @param column where it starts in its line, counted from 1
 */
record FlowToken(String name, String value, String text, int column, int valueColumn) {
    private static final int DEEPEST = 100;

    /** Splits at commas and blanks that are outside parentheses and quotes. */
    static List<FlowToken> split(String text, int firstColumn) {
        List<FlowToken> tokens = new ArrayList<>();
        int at = 0;
        while (true) {
            while (at < text.length() && isSeparator(text.charAt(at))) {
                at++;
            }
            if (at == text.length()) {
                return tokens;
            }
            int end = endOfToken(text, at, firstColumn);
            tokens.add(of(text.substring(at, end), firstColumn + at));
            at = end;
        }
    }

    List<FlowToken> arguments() {
        return split(value, valueColumn);
    }

    String lowerName() {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Runs a step that reads this token, and gives its faults the token's place. */
    <T> T read(Supplier<T> step) {
        try {
            return step.get();
        } catch (Misread fault) {
            throw fault.at(column);
        }
    }

    private static FlowToken of(String text, int column) {
        int split = 0;
        while (split < text.length() && (text.charAt(0) == '"' || ":=(".indexOf(text.charAt(split)) < 0)) {
            split++;
        }
        if (split == text.length()) {
            return new FlowToken(text, "", text, column, column);
        }
        boolean isEnclosed = text.charAt(split) == '(' && text.endsWith(")");
        return new FlowToken(
                text.substring(0, split),
                text.substring(split + 1, text.length() - (isEnclosed ? 1 : 0)),
                text,
                column,
                column + split + 1);
    }

    private static int endOfToken(String text, int start, int firstColumn) {
        int depth = 0;
        int at = start;
        for (; at < text.length() && (depth > 0 || !isSeparator(text.charAt(at))); at++) {
            char c = text.charAt(at);
            if (c == '"' || c == '\'') {
                at = endOfQuote(text, at, firstColumn);
            } else if (c == '(' && ++depth > DEEPEST) {
                throw new Misread(firstColumn + at, "parentheses nest more than " + DEEPEST + " deep");
            } else if (c == ')' && --depth < 0) {
                throw new Misread(firstColumn + at, "')' closes nothing");
            }
        }
        if (depth > 0) {
            throw new Misread(firstColumn + start, "'(' is never closed; the line may be cut off");
        }
        return at;
    }

    private static int endOfQuote(String text, int start, int firstColumn) {
        for (int at = start + 1; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
            if (text.charAt(at) == text.charAt(start)) {
                return at;
            }
        }
        throw new Misread(firstColumn + start, "the quote is never closed");
    }

    private static boolean isSeparator(char c) {
        return c == ',' || c == ' ' || c == '\t';
    }
}
