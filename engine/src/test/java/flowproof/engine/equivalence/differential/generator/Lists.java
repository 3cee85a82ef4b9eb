package flowproof.engine.equivalence.differential.generator;

import java.util.ArrayList;
import java.util.List;

/** Edits that return a new list, and lists of actions as text. */
public final class Lists {
    private Lists() {}

    /** With others in place of the items from one index up to, and without, another. */
    public static <T> List<T> splice(List<T> items, int from, int to, List<T> others) {
        List<T> result = new ArrayList<>(items.subList(0, from));
        result.addAll(others);
        result.addAll(items.subList(to, items.size()));
        return result;
    }

    static <T> List<T> with(List<T> items, int at, T item) {
        return splice(items, at, at + 1, List.of(item));
    }

    public static <T> List<T> without(List<T> items, int at) {
        return splice(items, at, at + 1, List.of());
    }

    public static <T> List<T> concat(List<T> first, List<T> second) {
        return splice(first, first.size(), first.size(), second);
    }

    /** Splits at the commas outside parentheses. */
    static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            depth += next == '(' ? 1 : next == ')' ? -1 : 0;
            if (next == ',' && depth == 0) {
                parts.add(text.substring(start, at));
                start = at + 1;
            }
        }
        return text.isEmpty() ? parts : concat(parts, List.of(text.substring(start)));
    }

    /** The arguments of an action such as {@code clone(a,b)}. */
    public static List<String> arguments(String action) {
        return split(action.substring(action.indexOf('(') + 1, action.lastIndexOf(')')));
    }

    public static String call(String name, List<String> arguments) {
        return name + "(" + String.join(",", arguments) + ")";
    }
}
