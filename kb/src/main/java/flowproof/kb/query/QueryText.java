package flowproof.kb.query;

import flowproof.kb.facts.Vocabulary;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A goal or some rules, as a user wrote them.
 *
 * @param name stands for the text in messages
 */
public record QueryText(String name, String text) {
    private static final Pattern NOT_CODE = Pattern.compile("\"(?:\\\\.|[^\"\\\\\\n])*+\"|//[^\\n]*");
    private static final Pattern FACT = Pattern.compile("(\\w+)\\s*\\([-\\d\",\\s]*\\)\\s*\\.");

    /** Whether it is no goal: it has a rule, a declaration, or with its full stop a fact of the user's own relation. */
    public boolean isRules() {
        String code = code(text);
        Matcher fact = FACT.matcher(code);
        return code.contains(":-")
                || code.startsWith(".")
                || (fact.matches() && Vocabulary.meaning(fact.group(1)).isEmpty());
    }

    /** A text without its comments and with its strings emptied, so that all punctuation that is left is Datalog's. */
    public static String code(String text) {
        return NOT_CODE.matcher(text)
                .replaceAll(found -> found.group().startsWith("/") ? "" : "\"\"")
                .strip();
    }
}
