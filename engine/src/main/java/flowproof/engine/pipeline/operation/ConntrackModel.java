package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slots;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the lowering of {@code ct} and all evaluators agree on: the flags of ct_state, and how a connection is named. */
public final class ConntrackModel {
    /** How many values of a commit name the zone and connection. The bits that it stores follow them. */
    public static final int CONNECTION_VALUES = 13;

    /** The place of the first address among those values. The others follow in the order of {@link Slots#ENDPOINTS}. */
    public static final int FIRST_ENDPOINT = CONNECTION_VALUES - Slots.ENDPOINTS.size();

    public static final int NEW = 1;

    private static final int ESTABLISHED = 2;

    private static final int REPLY = 8;

    public static final int INVALID = 0x10;

    public static final int TRACKED = 0x20;

    public static final Bits FLAGS = Slots.CT_STATE.bits(0, 6);

    /** The flags snat and dnat. */
    public static final Bits TRANSLATED_ENDS = Slots.CT_STATE.bits(6, 2);

    /** The flags that can occur together, as ovs-fields(7) lists them. */
    public static final List<Match> CONSISTENT = List.of(
            Match.of(FLAGS, TRACKED | INVALID),
            flags(TRACKED, TRACKED | INVALID | NEW),
            flags(TRACKED | NEW, TRACKED | INVALID | NEW | ESTABLISHED | REPLY));

    /** All that a packet's flags can be: these, or none when it is untracked. */
    public static final List<Match> POSSIBLE_STATES = Stream.concat(
                    CONSISTENT.stream(), Stream.of(Match.of(Slots.CT_STATE, 0)))
            .toList();

    /** The packets that conntrack takes for the first of a connection. A fragment is none, since it waits to be reassembled. */
    public static final List<Match> OPENING = opening();

    private ConntrackModel() {}

    /** The flags of a packet whose connection is known. */
    public static int flagsOf(boolean isReply, boolean hasSeenReply) {
        return TRACKED | (isReply ? ESTABLISHED | REPLY : hasSeenReply ? ESTABLISHED : NEW);
    }

    /** Whether a question is about how a connection is translated. */
    public static boolean isTranslation(Question question) {
        return question.topic() == Question.Topic.CONNECTION && question.name().startsWith("translated");
    }

    /** Addresses and ports in the order of {@link Slots#ENDPOINTS}, with source and destination exchanged. */
    public static <T> List<T> reversed(List<T> endpoints) {
        return IntStream.range(0, endpoints.size())
                .mapToObj(place -> endpoints.get(place ^ 1))
                .toList();
    }

    private static List<Match> opening() {
        Match whole = Match.of(Slots.IP_FRAG.bits(0, 1), 0);
        Bits protocol = Slots.IP_PROTO.bits();
        List<Match> matches = new ArrayList<>();
        for (Match ip : Prerequisite.IP.anyOf()) {
            Match kind = ip.and(whole).orElseThrow();
            boolean isIpv4 = Prerequisite.IPV4.holdsIn(ip);
            int icmp = isIpv4 ? 1 : 58;
            IntStream.range(0, 256)
                    .filter(other -> other != 6 && other != icmp)
                    .forEach(other -> matches.add(kind.with(protocol, other)));
            // Echo, timestamp and information requests.
            for (int request : isIpv4 ? List.of(8, 13, 15) : List.of(128)) {
                matches.add(kind.with(protocol, icmp).with(Slots.ICMP_TYPE.bits(), request));
            }
            // A bare SYN, or an ACK without SYN, with which conntrack picks up a connection that is under way.
            Match tcp = kind.with(protocol, 6);
            matches.add(tcp.with(Slots.TCP_FLAGS.bits(0, 6), 0x02));
            matches.add(tcp.with(Slots.TCP_FLAGS.bits(), BigInteger.valueOf(0x10), BigInteger.valueOf(0x12)));
        }
        return List.copyOf(matches);
    }

    private static Match flags(int value, int mask) {
        return Match.ANY.with(FLAGS, BigInteger.valueOf(value), BigInteger.valueOf(mask));
    }
}
