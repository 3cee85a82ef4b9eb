package flowproof.formats.openflow;

import flowproof.engine.openflow.Ports;
import flowproof.formats.source.Misread;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Numbers for ports that files give only by name. Rulesets that are read with one instance number a name alike. The
 * numbers are from the top of the 16-bit range, which switches leave for last.
 */
public final class PortNames {
    private static final long FIRST = 0xfeff;
    private static final long LAST = 0xc000;
    private static final Pattern MENTION = Pattern.compile("(?<=port |port=)\\d+");

    private final Map<String, Long> numbers = new HashMap<>();
    private final Map<Long, String> names = new HashMap<>();

    /** The same names, numbered in their order and not as a file came to them. */
    public synchronized PortNames sorted() {
        PortNames sorted = new PortNames();
        all().forEach(sorted::number);
        return sorted;
    }

    public synchronized List<String> all() {
        return numbers.keySet().stream().sorted().toList();
    }

    synchronized long number(String name) {
        return numbers.computeIfAbsent(name, unused -> {
            long number = FIRST - names.size();
            if (number < LAST) {
                throw new Misread("too many ports have only names; add the switch's port listing");
            }
            names.put(number, name);
            return number;
        });
    }

    synchronized boolean isTaken(long number) {
        return names.containsKey(number);
    }

    /** A port as its file gave it. */
    public synchronized String name(long port) {
        return names.getOrDefault(port, Ports.name(port));
    }

    /** Puts the names back into the words of a report. */
    public synchronized String restore(String text) {
        return names.isEmpty()
                ? text
                : MENTION.matcher(text).replaceAll(mention -> {
                    String name = mention.group().length() == 5 ? names.get(Long.parseLong(mention.group())) : null;
                    return Matcher.quoteReplacement(name == null ? mention.group() : '"' + name + '"');
                });
    }
}
