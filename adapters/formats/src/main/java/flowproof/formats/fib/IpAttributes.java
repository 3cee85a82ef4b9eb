package flowproof.formats.fib;

import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.PrefixScanner;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code ip route} says after a prefix, or on a {@code nexthop} line. */
final class IpAttributes {
    /** Attributes that do not say where a packet goes. */
    private static final Set<String> REMARKS = Set.of(
            "proto",
            "scope",
            "src",
            "expires",
            "mtu",
            "advmss",
            "rtt",
            "rttvar",
            "window",
            "cwnd",
            "initcwnd",
            "initrwnd",
            "ssthresh",
            "hoplimit",
            "realm",
            "realms",
            "reordering",
            "rto_min",
            "congctl",
            "quickack",
            "features",
            "error",
            "nhid",
            "fastopen_no_cookie");

    private static final Set<String> FLAGS = Set.of(
            "pervasive", "linkdown", "offload", "trap", "notify", "rt_offload", "rt_trap", "rt_offload_failed", "\\");

    private static final Set<String> KEYWORDS =
            Set.of("nexthop", "dev", "weight", "metric", "via", "encap", "table", "onlink", "pref", "dead");

    /** Between IPv6 routes of one metric, the first of these wins. */
    private static final List<String> PREFERENCES = List.of("high", "medium", "low");

    private final List<Draft> drafts = new ArrayList<>(List.of(new Draft()));
    private long metric;
    private String preference = "";
    private String table = "";
    private @Nullable Boolean ipv6;
    private @Nullable NextHops hop;
    private boolean hasPaths;
    private boolean isCutOff;

    private static final class Draft {
        private @Nullable Prefix via;
        private String device = "";
        private String labels = "";
        private int weight = 1;
        private boolean onLink;
        private boolean isDead;
    }

    /** The column of a fault is the number of its word, from 1. */
    IpAttributes(List<String> words) {
        Deque<String> rest = new ArrayDeque<>(words);
        try {
            while (!rest.isEmpty()) {
                attribute(rest);
            }
        } catch (Misread fault) {
            throw fault.at(words.size() - rest.size());
        }
        List<ForwardingPath> live = new ArrayList<>();
        for (Draft draft : drafts) {
            boolean isEmpty = draft.via == null && draft.device.isEmpty();
            hasPaths |= !isEmpty;
            isCutOff |= isEmpty && draft != drafts.get(0);
            if (!isEmpty && !draft.isDead) {
                live.add(new ForwardingPath(draft.via, draft.device, draft.onLink, draft.labels, draft.weight));
            }
        }
        hop = live.isEmpty() ? null : new NextHops(live);
    }

    static boolean isKeyword(String word) {
        return KEYWORDS.contains(word) || REMARKS.contains(word) || FLAGS.contains(word);
    }

    /** The paths that are not dead. */
    @Nullable
    NextHops hop() {
        return hop;
    }

    boolean hasPaths() {
        return hasPaths;
    }

    /** Whether some {@code nexthop} has nothing after it. */
    boolean isCutOff() {
        return isCutOff;
    }

    /** The metric and the preference in one number. */
    long rank() {
        return metric * PREFERENCES.size() + (preference.isEmpty() ? 1 : PREFERENCES.indexOf(preference));
    }

    boolean hasPreference() {
        return !preference.isEmpty();
    }

    /** Empty if none is named. */
    String table() {
        return table;
    }

    /** The route's family, if some attribute shows it. */
    @Nullable
    Boolean ipv6() {
        return ipv6;
    }

    private void attribute(Deque<String> rest) {
        String word = rest.remove();
        Draft path = drafts.get(drafts.size() - 1);
        switch (word) {
            case "nexthop" -> drafts.add(new Draft());
            case "dev" -> {
                once(path.device.isEmpty(), word);
                path.device = argument(rest, word);
            }
            case "onlink" -> path.onLink = true;
            case "dead" -> path.isDead = true;
            case "pref" -> {
                preference = argument(rest, word);
                if (!PREFERENCES.contains(preference)) {
                    throw new Misread("a preference is high, medium or low");
                }
                // Only IPv6 routes have one.
                ipv6 = ipv6 == null || ipv6;
            }
            case "weight" -> path.weight = Math.max(1, Literals.intOf(argument(rest, word), 17));
            case "metric" -> metric = Literals.longOf(argument(rest, word), 32);
            case "via" -> {
                String first = argument(rest, word);
                boolean otherFamily = first.startsWith("inet");
                once(path.via == null, word);
                path.via = PrefixScanner.address(otherFamily ? argument(rest, word) : first);
                ipv6 = ipv6 == null ? path.via.ipv6() != otherFamily : ipv6;
            }
            case "encap" -> {
                if (!argument(rest, word).equals("mpls")) {
                    throw new Misread("only MPLS encapsulation has a model");
                }
                path.labels = "encap mpls " + argument(rest, "mpls");
            }
            case "table" -> table = argument(rest, word);
            default -> remark(word, rest);
        }
    }

    private static void once(boolean isFirst, String word) {
        if (!isFirst) {
            throw new Misread("'" + word + "' is given twice; start each path with 'nexthop'");
        }
    }

    private void remark(String word, Deque<String> rest) {
        if (REMARKS.contains(word)) {
            String value = argument(rest, word);
            if (value.equals("lock")) {
                argument(rest, word);
            } else if (word.equals("src") && ipv6 == null) {
                ipv6 = value.contains(":");
            }
        } else if (!FLAGS.contains(word)) {
            throw new Misread("'" + word + "' is not an attribute of a route that has a model");
        }
    }

    private static String argument(Deque<String> rest, String after) {
        if (rest.isEmpty()) {
            throw new Misread("a value is missing after '" + after + "'; the line may be cut off or wrapped");
        }
        return rest.remove();
    }
}
