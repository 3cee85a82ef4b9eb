package flowproof.engine.openflow.field;

import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Numbers for ports that files give only by name. Rulesets that are read with one instance number a name alike. The
 * numbers are from the top of the 16-bit range, which switches leave for last.
 */
public final class PortNames {
    /** OpenFlow has room for this much of a name. */
    private static final int LONGEST_NAME = 15;

    private static final long FIRST = 0xfeff;
    private static final long LAST = 0xc000;
    private static final Pattern MENTION = Pattern.compile("(?<=port |port=)\\d+");

    private final Map<String, Long> numbers = new HashMap<>();
    private final Map<Long, String> names = new HashMap<>();
    private final Map<String, List<String>> wholeNames = new HashMap<>();

    /** The same names, numbered in their order and not as a file came to them. */
    public synchronized PortNames sorted() {
        PortNames sorted = new PortNames();
        all().forEach(sorted::number);
        return sorted;
    }

    public synchronized List<String> all() {
        return numbers.keySet().stream().sorted().toList();
    }

    /** A name that a dump has cut short is the same port as the one whole name that starts with it. */
    synchronized long number(String name) {
        Long known = numbers.get(name);
        if (known != null) {
            return known;
        }
        OptionalLong alike = find(name);
        long number = alike.orElse(FIRST - names.size());
        if (number < LAST) {
            throw new Misread("too many ports have only names; add the switch's port listing");
        }
        names.putIfAbsent(number, name);
        numbers.put(name, number);
        if (name.length() > LONGEST_NAME) {
            wholeNames.computeIfAbsent(cut(name), start -> new ArrayList<>()).add(name);
        }
        return number;
    }

    /** The number of a port that some file has named, whole or cut short. */
    synchronized OptionalLong find(String name) {
        List<String> whole = wholeNames.getOrDefault(cut(name), List.of());
        Long number = numbers.get(name);
        if (number == null && name.length() >= LONGEST_NAME) {
            boolean isWhole = name.length() > LONGEST_NAME;
            if (isWhole ? !whole.isEmpty() && numbers.containsKey(cut(name)) : whole.size() > 1) {
                throw new Misread("'" + cut(name) + "' is the start of several ports' names; dump with --no-names");
            }
            number = numbers.get(isWhole || whole.isEmpty() ? cut(name) : whole.get(0));
        }
        return number == null ? OptionalLong.empty() : OptionalLong.of(number);
    }

    /** As OpenFlow lists it. */
    public static String cut(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_NAME));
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
