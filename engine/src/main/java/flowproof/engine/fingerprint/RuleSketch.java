package flowproof.engine.fingerprint;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.text.Digests;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A ruleset's rules as a set, without their order, spelling and counters.
 *
 * @param setting all that its meaning depends on beside the rules
 * @param digest of the rules and the setting
 * @param smallest the smallest hashes of its rules, in order, from which the likeness of two rulesets is estimated
 */
public record RuleSketch(String setting, String digest, List<Integer> smallest) {
    private static final int SIZE = 1024;

    /** The names are those of the ports that have no number of their own, in the order of the numbers that they were given. */
    public static RuleSketch of(Ruleset ruleset, List<String> portNames) {
        String setting = setting(ruleset, portNames);
        Map<List<Action>, String> actions = new HashMap<>();
        List<String> rules = Stream.concat(
                        ruleset.flows().stream()
                                .map(flow -> flow.table() + " " + flow.priority() + " " + terms(flow.match())
                                        + actions.computeIfAbsent(flow.actions(), Object::toString)),
                        ruleset.groups().values().stream()
                                .map(group -> List.of(group.id(), group.type(), group.selection(), group.buckets())
                                        .toString()))
                .sorted()
                .toList();
        List<String> named =
                new ArrayList<>(List.of(setting, Integer.toString(ruleset.entryTable()), Digests.of(rules)));
        // The digest can stand for a fingerprint, and an action names its meter only by number.
        ruleset.meters().forEach((id, bands) -> named.add(id + " " + bands));
        return new RuleSketch(
                setting,
                Digests.of(named),
                rules.stream()
                        .map(rule -> (int) ((rule.hashCode() * 0x9E3779B97F4A7C15L) >>> 33))
                        .distinct()
                        .sorted()
                        .limit(SIZE)
                        .toList());
    }

    /** All that a ruleset's meaning depends on beside its rules. */
    public static String setting(Ruleset ruleset, List<String> portNames) {
        return List.of(
                        new TreeSet<>(ruleset.gaps()),
                        ruleset.ports().names(),
                        new TreeSet<>(ruleset.ports().unflooded()),
                        Digests.of(portNames))
                .toString();
    }

    /** The share of the rules in either that are not in both, from 0 to 1, as the smallest hashes of two sketches show it. */
    public static double distance(int[] a, int[] b) {
        int shared = 0;
        int seen = 0;
        int i = 0;
        int j = 0;
        for (; i < a.length && j < b.length; seen++) {
            int order = Integer.compare(a[i], b[j]);
            shared += order == 0 ? 1 : 0;
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }
        // What lies beyond the end of a full sketch is unknown.
        boolean isCut = (i == a.length && a.length == SIZE) || (j == b.length && b.length == SIZE);
        seen += isCut ? 0 : a.length - i + b.length - j;
        return seen == 0 ? 0 : 1 - (double) shared / seen;
    }

    private static String terms(Match match) {
        StringBuilder text = new StringBuilder();
        match.terms().forEach(term -> text.append(term.slot())
                .append('=')
                .append(hex(term.value()))
                .append('/')
                .append(hex(term.mask()))
                .append(' '));
        return text.toString();
    }

    private static String hex(BigInteger number) {
        return number.bitLength() < Long.SIZE ? Long.toHexString(number.longValue()) : number.toString(16);
    }
}
