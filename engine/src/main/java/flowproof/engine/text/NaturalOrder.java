package flowproof.engine.text;

import java.math.BigInteger;
import java.util.Comparator;

/** Orders names as people do, with sw9 before sw10. */
public final class NaturalOrder {
    public static final Comparator<String> NAMES = Comparator.<String, String>comparing(
                    name -> name, NaturalOrder::compare)
            .thenComparing(Comparator.naturalOrder());

    private NaturalOrder() {}

    private static int compare(String a, String b) {
        int i = 0;
        int j = 0;
        int order = 0;
        while (order == 0 && i < a.length() && j < b.length()) {
            int endOfA = endOfNumber(a, i);
            int endOfB = endOfNumber(b, j);
            boolean areNumbers = endOfA > i && endOfB > j;
            order = areNumbers
                    ? new BigInteger(a.substring(i, endOfA)).compareTo(new BigInteger(b.substring(j, endOfB)))
                    : Character.compare(a.charAt(i), b.charAt(j));
            i = areNumbers ? endOfA : i + 1;
            j = areNumbers ? endOfB : j + 1;
        }
        return order != 0 ? order : Integer.compare(a.length() - i, b.length() - j);
    }

    private static int endOfNumber(String text, int start) {
        int end = start;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end;
    }
}
