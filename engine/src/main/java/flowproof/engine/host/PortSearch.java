package flowproof.engine.host;

import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.BadInput;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds a host's outside ports by what a person calls them. */
final class PortSearch {
    private static final int MOST_LISTED = 8;
    private static final Pattern GLOB_PART = Pattern.compile("[*?]|[^*?]+");

    private final Host host;

    PortSearch(Host host) {
        this.host = host;
    }

    /** The bridge's own number, if the text is one that a port can have. */
    static Optional<Long> number(String text) {
        if (text.equalsIgnoreCase("LOCAL") || text.equals(Long.toString(Ports.LOCAL))) {
            return Optional.of(Ports.LOCAL);
        }
        return Optional.of(text)
                .filter(digits -> digits.matches("\\d{1,10}"))
                .map(Long::parseLong)
                .filter(port -> Ports.isOrdinary(port) && port < 0xffffff00L);
    }

    OutsidePort findOne(String pattern) {
        List<OutsidePort> found = find(pattern);
        if (found.size() > 1) {
            throw refusal(pattern + " stands for several ports, and one is needed: " + listed(found));
        }
        return found.get(0);
    }

    List<OutsidePort> find(String pattern) {
        List<OutsidePort> found = among(host.ports(), pattern);
        if (found.isEmpty()) {
            found = host.bond(pattern);
        }
        if (found.size() > 1 && number(pattern).isPresent()) {
            throw refusal("several bridges have a port " + pattern + "; give its name, or one of "
                    + found.stream().map(port -> port.bridge() + ":" + pattern).collect(Collectors.joining(", ")));
        }
        int colon = pattern.indexOf(':');
        if (found.isEmpty() && colon > 0) {
            String bridge = pattern.substring(0, colon);
            found = among(keep(host.ports(), port -> port.bridge().equals(bridge)), pattern.substring(colon + 1));
        }
        if (found.isEmpty()) {
            throw refusal(whyNone(pattern));
        }
        return found;
    }

    /** A name goes before a number, and a number before a glob. */
    private static List<OutsidePort> among(List<OutsidePort> ports, String pattern) {
        List<OutsidePort> named = keep(ports, port -> port.name().equals(pattern));
        Optional<Long> number = number(pattern);
        if (!named.isEmpty()) {
            return named;
        } else if (number.isPresent()) {
            return keep(ports, port -> port.own() == number.get());
        }
        Pattern glob = glob(pattern);
        return keep(ports, port -> glob.matcher(port.name()).matches());
    }

    private static Pattern glob(String pattern) {
        return Pattern.compile(GLOB_PART
                .matcher(pattern.replaceAll("\\*+", "*"))
                .replaceAll(part -> Matcher.quoteReplacement(
                        switch (part.group()) {
                            case "*" -> ".*";
                            case "?" -> ".";
                            default -> Pattern.quote(part.group());
                        })));
    }

    private String whyNone(String pattern) {
        if (host.patch(pattern).isPresent()) {
            return pattern + " is a patch port, which packets only cross; name a port at which they arrive or leave";
        }
        return "has no port " + pattern + "; " + like(pattern);
    }

    String like(String pattern) {
        if (host.ports().stream().allMatch(port -> port.name().equals(Ports.name(port.own())))
                && !host.bridges().get(0).isListed()) {
            return "give a number, or add the output of ovs-ofctl show with --with";
        }
        List<OutsidePort> nearest = host.ports().stream()
                .sorted(Comparator.comparingInt(port -> -sharedStart(port.name(), pattern)))
                .toList();
        return "it has " + (nearest.isEmpty() ? "none" : listed(nearest));
    }

    private static int sharedStart(String one, String other) {
        int differs = Arrays.mismatch(one.toCharArray(), other.toCharArray());
        return differs < 0 ? one.length() : differs;
    }

    private static String listed(List<OutsidePort> ports) {
        return ports.stream().limit(MOST_LISTED).map(OutsidePort::name).collect(Collectors.joining(", "))
                + (ports.size() > MOST_LISTED ? " and " + (ports.size() - MOST_LISTED) + " more" : "");
    }

    private static List<OutsidePort> keep(List<OutsidePort> ports, Predicate<OutsidePort> test) {
        return ports.stream().filter(test).toList();
    }

    private BadInput refusal(String why) {
        return new BadInput(host.name(), why);
    }
}
