package flowproof.engine.policy;

import flowproof.engine.datalog.Database;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.number.Ports;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A host's ports as a policy speaks of them: each by one name in facts, and several by a regular expression. */
final class PortPatterns {
    static final String ANY = ".*";

    private final Host host;
    private final Policy policy;
    private final Map<String, OutsidePort> byName = new LinkedHashMap<>();
    private final Map<OutsidePort, String> names = new HashMap<>();
    private final Map<String, List<OutsidePort>> known = new LinkedHashMap<>();

    PortPatterns(Host host, Policy policy) {
        this.host = host;
        this.policy = policy;
        Map<String, Long> uses =
                host.ports().stream().collect(Collectors.groupingBy(OutsidePort::name, Collectors.counting()));
        for (OutsidePort port : host.ports()) {
            // OpenFlow cuts names short, so two ports can seem to have one.
            String name =
                    uses.getOrDefault(port.name(), 0L) > 1 ? port.name() + ":" + Ports.name(port.own()) : port.name();
            byName.put(name, port);
            names.put(port, name);
        }
    }

    String name(OutsidePort port) {
        return names.getOrDefault(port, port.name());
    }

    Optional<OutsidePort> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** Adds the ports, and what the patterns so far stand for. */
    void state(Database facts) {
        byName.forEach((name, port) ->
                facts.add("port", name, Ports.name(port.own()), port.bridge(), port.isTunnel() ? "tunnel" : "plain"));
        known.forEach((pattern, ports) -> ports.forEach(port -> facts.add("stands_for", pattern, name(port))));
    }

    /** A port's name stands for that port alone, whatever signs it has. Throws {@link flowproof.engine.text.BadInput} if there is none. */
    List<OutsidePort> resolve(String pattern) {
        return known.computeIfAbsent(
                pattern, unused -> named(pattern).map(List::of).orElseGet(() -> matching(pattern)));
    }

    private List<OutsidePort> matching(String pattern) {
        Predicate<String> matches;
        try {
            matches = Pattern.compile(pattern).asMatchPredicate();
        } catch (PatternSyntaxException bad) {
            throw policy.fault(pattern, "\"" + pattern + "\" is no regular expression: " + bad.getDescription());
        }
        List<OutsidePort> ports = byName.values().stream()
                .filter(port -> Stream.of(port.name(), Ports.name(port.own()))
                        .anyMatch(word -> matches.test(word)
                                || (pattern.contains(":") && matches.test(port.bridge() + ":" + word))))
                .toList();
        if (ports.isEmpty()) {
            ports = host.bond(pattern);
        }
        if (ports.isEmpty()) {
            throw policy.fault(pattern, "\"" + pattern + "\" names no port of " + host.name() + hint(pattern));
        }
        return ports;
    }

    private String hint(String pattern) {
        if (host.patch(pattern).isPresent()) {
            return " at which packets arrive or leave: it is a patch port";
        } else if (pattern.matches(".*[^.)\\]]\\*.*")) {
            return "; it is a regular expression, so write .* for *";
        }
        return "; " + host.portsLike(pattern);
    }
}
