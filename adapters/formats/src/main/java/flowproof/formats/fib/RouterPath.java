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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What {@code show ip route} says of one path, after the prefix and without the age. */
final class RouterPath {
    private static final Pattern WORD = Pattern.compile("\\([^()]*\\)|[^\\s,()]+");
    private static final Pattern DISTANCE = Pattern.compile("\\[\\d+/\\d+]");
    private static final Pattern DEVICE = Pattern.compile("[A-Za-z_][\\w./:@-]*");
    private static final Pattern VRF = Pattern.compile("\\((?:(?:nexthop in )?vrf )?([^\\s()]+)\\)");
    private static final Pattern TUNNEL = Pattern.compile("\\b(segid|tunnelid|encap):? (\\w+)");
    private static final Pattern NX_OS = Pattern.compile("(via .*\\[\\d+/\\d+]),\\s*([^,]*)(.*)");
    private static final Set<String> FILLERS =
            Set.of("is", "directly", "indirectly", "connected", "a", "summary", "linkdown", "unreachable");

    private @Nullable Prefix gateway;
    private String device = "";
    private final List<String> treatment = new ArrayList<>();
    private @Nullable ForwardingPath ending;
    private int weight = 1;
    private boolean onLink;
    private boolean isUnused;
    private boolean promisesDevice;
    private final @Nullable NextHops hop;

    RouterPath(String text) {
        Matcher nxOs = NX_OS.matcher(text);
        boolean isNxOs = nxOs.matches();
        Deque<String> rest = new ArrayDeque<>();
        WORD.matcher(isNxOs ? nxOs.group(1) : text).results().forEach(word -> rest.add(word.group()));
        while (!rest.isEmpty()) {
            word(rest.remove(), rest);
        }
        if (isNxOs) {
            // Of a connected network, it names the router's own address.
            gateway = nxOs.group(2).strip().equals("direct") ? null : gateway;
            ending = nxOs.group(2).strip().equals("local") ? ForwardingPath.LOCAL : ending;
            TUNNEL.matcher(text).results().forEach(found -> treatment.add(found.group(1) + " " + found.group(2)));
        }
        if (device.equalsIgnoreCase("Null0") && ending == null) {
            ending = ForwardingPath.BLACKHOLE;
        }
        boolean isEmpty = ending == null && gateway == null && device.isEmpty();
        if (isEmpty && promisesDevice && !isUnused) {
            throw new Misread("the route has no next hop; the line may be cut off or wrapped");
        }
        hop = isEmpty
                ? null
                : new NextHops(
                        ending == null
                                ? new ForwardingPath(gateway, device, onLink, String.join(" ", treatment), weight)
                                : ending);
    }

    /** Null if the paths are on the lines below. */
    @Nullable
    NextHops hop() {
        return hop;
    }

    /** Whether it is inactive, a backup, or stands for the paths that it resolves to. */
    boolean isUnused() {
        return isUnused;
    }

    private void word(String word, Deque<String> rest) {
        switch (word) {
            case "via" -> via(argument(rest, word));
            case "weight" -> weight = Math.max(1, Literals.intOf(argument(rest, word), 17));
            case "label" -> {
                String labels = argument(rest, word);
                if (!labels.equals("implicit-null")) {
                    treatment.add("encap mpls " + labels);
                }
            }
            case "tag", "src", "rmapsrc" -> argument(rest, word);
            case "onlink" -> onLink = true;
            case "receive" -> ending = ForwardingPath.LOCAL;
            case "inactive", "(!)", "(recursive)", "(dup)", "(duplicate nexthop removed)" -> isUnused = true;
            case "(blackhole)" -> ending = ForwardingPath.BLACKHOLE;
            case "(ICMP unreachable)" -> ending = ForwardingPath.UNREACHABLE;
            case "(ICMP admin-prohibited)" -> ending = ForwardingPath.ending("prohibit");
            default -> other(word);
        }
    }

    private void other(String word) {
        Matcher vrf = VRF.matcher(word);
        if (FILLERS.contains(word)) {
            promisesDevice = true;
        } else if (vrf.matches()) {
            treatment.add("in vrf " + vrf.group(1));
        } else if (device.isEmpty() && DEVICE.matcher(word).matches()) {
            device = word;
        } else if (!DISTANCE.matcher(word).matches() && !word.startsWith("(recursive ")) {
            throw new Misread("'" + word + "' is not a part of a route that has a model");
        }
    }

    private void via(String text) {
        if (promisesDevice && (gateway != null || !device.isEmpty())) {
            throw new Misread("'via' is given twice; each path has a line of its own");
        }
        promisesDevice = true;
        String[] parts = text.split("%", 2);
        if (PrefixScanner.looksLikeAddress(parts[0])) {
            Prefix address = PrefixScanner.of(parts[0]);
            gateway = address.isZero() ? null : address.withLength(address.width());
        } else {
            other(parts[0]);
        }
        if (parts.length > 1) {
            treatment.add("in vrf " + parts[1]);
        }
    }

    private static String argument(Deque<String> rest, String after) {
        if (rest.isEmpty()) {
            throw new Misread("a value is missing after '" + after + "'; the line may be cut off or wrapped");
        }
        return rest.remove();
    }
}
