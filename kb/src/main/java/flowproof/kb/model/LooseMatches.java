package flowproof.kb.model;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the matches of queries, which may leave out a field's protocol: {@code tp_dst=22} is that port of any that has one. */
public final class LooseMatches {
    /** Each comes before those that it takes in. */
    private static final List<String> PROTOCOLS =
            List.of("ip", "ipv6", "arp", "mpls", "tcp", "tcp6", "udp", "udp6", "sctp", "sctp6", "icmp", "icmp6");

    private static final Pattern OF_ONE_PROTOCOL = Pattern.compile("\\b(tcp|udp|sctp|icmp|arp)(?:v[46])?_");

    private LooseMatches() {}

    /** The matches whose union the text stands for. Throws {@link BadInput} if no protocol makes it one. */
    public static List<Match> read(String text, MatchParser reader) {
        try {
            return List.of(reader.match(text, "query"));
        } catch (BadInput strict) {
            Matcher named = OF_ONE_PROTOCOL.matcher(text);
            Predicate<String> isMeant = named.find()
                    ? protocol -> protocol.startsWith(named.group(1))
                    : protocol -> !protocol.startsWith("icmp") && !protocol.equals("arp");
            List<Match> anyOf = new ArrayList<>();
            for (String protocol : PROTOCOLS.stream().filter(isMeant).toList()) {
                with(protocol, text, reader)
                        .filter(match -> anyOf.stream().noneMatch(match::implies))
                        .ifPresent(anyOf::add);
            }
            if (anyOf.isEmpty()) {
                throw strict;
            }
            return anyOf;
        }
    }

    /** The same for packets as they arrive, which have no registers or state to match on. */
    public static List<Match> arriving(String text, MatchParser reader) {
        List<Match> anyOf = read(text, reader);
        for (Match.Term term : anyOf.get(0).terms()) {
            if (!term.slot().role().isInput()) {
                throw new BadInput("query", term.slot() + " is zero in every arriving packet");
            }
        }
        return anyOf;
    }

    private static Optional<Match> with(String protocol, String text, MatchParser reader) {
        try {
            return Optional.of(reader.match(protocol + "," + text, "query"));
        } catch (BadInput otherProtocol) {
            return Optional.empty();
        }
    }
}
