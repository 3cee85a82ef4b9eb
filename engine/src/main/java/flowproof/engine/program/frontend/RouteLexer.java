package flowproof.engine.program.frontend;

import flowproof.engine.program.Place;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a program into words, with Python's tokens for line ends and indentation. */
final class RouteLexer {
    static final String NEWLINE = "the end of the line";
    static final String INDENT = "an indented block";
    static final String DEDENT = "the end of the block";
    static final String END = "the end of the file";

    private static final int DEEPEST = 100;
    private static final Pattern WORD = Pattern.compile(
            "(?<address>(?:\\p{XDigit}{2}(?::\\p{XDigit}{2}){5}(?!\\w|:\\p{XDigit}{0,4}:)|(?:\\p{XDigit}{2}(?:-\\p{XDigit}{2}){5}|\\p{XDigit}{4}(?:\\.\\p{XDigit}{4}){2})(?![\\w.-])|\\d+(?:\\.\\d+){3}|\\p{XDigit}{1,4}(?::\\p{XDigit}{1,4}){7}|(?:\\p{XDigit}{1,4}(?::\\p{XDigit}{1,4})*)?::(?:\\p{XDigit}{1,4}(?::\\p{XDigit}{1,4})*)?)(?:/\\d{1,3})?)"
                    + "|(?<number>0[xX][\\p{XDigit}_]+|0[bB][01_]+|\\d[\\d_]*)(?![\\w.])|(?<text>\"[^\"\\\\]*\"|'[^'\\\\]*')|[A-Za-z_]\\w*|(?:<<|>>|//|\\*\\*|[-+*%&|^<>=!])=?|[()\\[\\]{},:~.]");

    /** A word, and the value that it stands for if it is a literal. */
    record Word(String text, Place place, Optional<Object> value) {}

    private RouteLexer() {}

    static List<Word> words(String file, String text) {
        List<Word> words = new ArrayList<>();
        Deque<Integer> indents = new ArrayDeque<>(List.of(0));
        int depth = 0;
        // A docstring is a comment that keeps its lines.
        String[] lines = Pattern.compile("(?s)\"\"\".*?\"\"\"")
                .matcher(text)
                .replaceAll(doc -> doc.group().replaceAll("[^\n]", ""))
                .split("\n", -1);
        Place place = new Place(file, 1, 1, "");
        for (int number = 0; number < lines.length; number++) {
            String line = lines[number];
            int at = skipBlanks(line, 0);
            if (line.isBlank() || line.charAt(at) == '#') {
                continue;
            }
            place = new Place(file, number + 1, at + 1, line);
            if (depth == 0) {
                indent(line.substring(0, at).replace("\t", " ".repeat(8)).length(), indents, place, words);
            }
            for (Matcher word = WORD.matcher(line); at < line.length() && line.charAt(at) != '#'; ) {
                place = new Place(file, number + 1, at + 1, line);
                if (!word.region(at, line.length()).lookingAt()) {
                    throw place.fault(
                            "this is no word of the language; numbers are integers, // divides, and strings have no escapes");
                }
                words.add(new Word(word.group(), place, literal(word, place)));
                depth += "([{".contains(word.group()) ? 1 : ")]}".contains(word.group()) ? -1 : 0;
                if (depth + indents.size() > DEEPEST) {
                    throw place.fault("brackets and blocks nest more than " + DEEPEST + " deep");
                }
                at = skipBlanks(line, word.end());
            }
            if (depth == 0) {
                words.add(new Word(NEWLINE, new Place(file, number + 1, at + 1, line), Optional.empty()));
            }
        }
        indent(0, indents, place, words);
        words.add(new Word(END, place, Optional.empty()));
        return words;
    }

    private static int skipBlanks(String line, int from) {
        int at = from;
        while (at < line.length() && Character.isWhitespace(line.charAt(at))) {
            at++;
        }
        return at;
    }

    private static void indent(int width, Deque<Integer> indents, Place place, List<Word> words) {
        if (width > indents.element()) {
            indents.push(width);
            words.add(new Word(INDENT, place, Optional.empty()));
        }
        while (width < indents.element()) {
            indents.pop();
            words.add(new Word(DEDENT, place, Optional.empty()));
        }
        if (width != indents.element()) {
            throw place.fault("the indentation matches no line above");
        }
    }

    private static Optional<Object> literal(Matcher word, Place place) {
        String text = word.group();
        try {
            if (word.group("number") != null) {
                String digits = text.replace("_", "").toLowerCase(Locale.ROOT);
                int radix = digits.startsWith("0x") ? 16 : digits.startsWith("0b") ? 2 : 10;
                return Optional.of(new BigInteger(radix == 10 ? digits : digits.substring(2), radix));
            }
            return word.group("address") != null
                    ? Optional.of(RouteValues.address(text))
                    : word.group("text") != null ? Optional.of(text.substring(1, text.length() - 1)) : Optional.empty();
        } catch (IllegalArgumentException e) {
            throw place.fault(String.valueOf(e.getMessage()));
        }
    }
}
