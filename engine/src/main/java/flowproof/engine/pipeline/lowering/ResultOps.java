package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.setting.Setting;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lowers the actions that put a result into a field: {@code check_pkt_larger}, {@code multipath} and {@code bundle_load}.
 * A ruleset holds them by their canonical text.
 */
public final class ResultOps {
    /** The length of a packet of which nothing else is said. */
    public static final int USUAL_LENGTH = 100;

    private static final Pattern LENGTH = Pattern.compile("check_pkt_larger\\((\\d{1,5})\\)->.*");
    private static final Pattern MULTIPATH = Pattern.compile("multipath\\((\\w+,\\d+,\\w+),(\\d{1,5}),(\\d+),.*");
    private static final Pattern BUNDLE =
            Pattern.compile("bundle_load\\((\\w+,\\d+),(active_backup|hrw),ofport,[^,]+,members:((?:\\d{1,5},?)*)\\)");
    private static final Bits SCRATCH = Slots.SCRATCH.bits();
    private static final Op CLEAR = Op.set(SCRATCH, 0);

    private final FieldOps fields;
    private final Setting setting;
    private final BridgeNamespace namespace;

    ResultOps(FieldOps fields, Setting setting, BridgeNamespace namespace) {
        this.namespace = namespace;
        this.fields = fields;
        this.setting = setting;
    }

    /** The length that an action compares the packet's with, if it is {@code check_pkt_larger}. */
    public static OptionalInt lengthLimit(Action action) {
        Matcher check = action instanceof Action.Opaque opaque ? LENGTH.matcher(opaque.text()) : null;
        return check != null && check.matches()
                ? OptionalInt.of(Integer.parseInt(check.group(1)))
                : OptionalInt.empty();
    }

    /** Nothing for any other action, and for a bundle whose members have only names. */
    Optional<Op> lower(Action.Opaque action) {
        if (action.writes().isEmpty()) {
            return Optional.empty();
        }
        Subfield to = action.writes().get();
        Matcher multipath = MULTIPATH.matcher(action.text());
        Matcher bundle = BUNDLE.matcher(action.text());
        if (lengthLimit(action).isPresent()) {
            return Optional.of(checkLength(lengthLimit(action).getAsInt(), to));
        } else if (multipath.matches()) {
            return Optional.of(
                    pickLink(multipath.group(1) + "," + multipath.group(3), Integer.parseInt(multipath.group(2)), to));
        }
        return bundle.matches() ? Optional.of(pickMember(bundle, to)) : Optional.empty();
    }

    /** Tags add to the length, so it is one unknown for each set of them. */
    private Op checkLength(int limit, Subfield to) {
        Bits length = SCRATCH.sub(0, Short.SIZE);
        List<Operand> tags = new ArrayList<>();
        Slots.VLANS.forEach(tag -> tags.add(tag.present()));
        Slots.PBB.forEach(tag -> tags.add(tag.present()));
        IntStream.range(0, Slots.MOST_TAGS).forEach(depth -> tags.add(Slots.mplsPresent(depth)));
        return Op.seq(
                new Op.Ask(
                        new Question(Question.Topic.LENGTH, "length"),
                        tags,
                        length,
                        Constant.of(USUAL_LENGTH, length.width())),
                Op.when(below(length, limit + 1L), write(to, 0), write(to, 1)),
                CLEAR);
    }

    private Op pickLink(String hash, int links, Subfield to) {
        if (links <= 1) {
            return write(to, 0);
        }
        Bits link = SCRATCH.sub(0, BigInteger.valueOf(links - 1L).bitLength());
        Question choice = new Question(Question.Topic.CHOICE, "multipath(" + hash + ")", Collections.nCopies(links, 1));
        int copied = Math.min(to.width(), link.width());
        return Op.seq(
                new Op.Ask(choice, hashed(hash), link, Constant.of(0, link.width()), below(link, links)),
                write(to, 0),
                fields.writing(to, new Op.Assign(to.bits().sub(0, copied), link.sub(0, copied))),
                CLEAR);
    }

    /** The field gets no port if no member is live. */
    private Op pickMember(Matcher bundle, Subfield to) {
        List<GroupOps.Choice> members = Arrays.stream(bundle.group(3).split(",", -1))
                .filter(member -> !member.isEmpty())
                .map(Long::parseLong)
                .map(port -> new GroupOps.Choice(write(to, port), namespace.watched(setting.outward(port))))
                .toList();
        return Op.seq(
                write(to, Ports.ANY),
                bundle.group(2).equals("hrw")
                        ? GroupOps.select(
                                "bundle(" + bundle.group(1) + ")",
                                hashed(bundle.group(1)),
                                IntStream.range(0, members.size())
                                        .mapToObj(place -> new GroupOps.Share(members.get(place), 1, place))
                                        .toList())
                        : GroupOps.firstLive(members));
    }

    /** The fields that a hash reads, by the name with which its arguments begin. */
    private static List<Operand> hashed(String arguments) {
        List<Slot> slots =
                switch (arguments.substring(0, arguments.indexOf(','))) {
                    case "eth_src" -> List.of(Slots.ETH_SRC);
                    case "nw_src" -> List.of(Slots.IPV4_SRC, Slots.IPV6_SRC);
                    case "nw_dst" -> List.of(Slots.IPV4_DST, Slots.IPV6_DST);
                    case "symmetric_l3" -> List.of(Slots.IPV4_SRC, Slots.IPV6_SRC, Slots.IPV4_DST, Slots.IPV6_DST);
                    case "symmetric_l4" ->
                        Stream.concat(
                                        Stream.of(Slots.ETH_SRC, Slots.ETH_DST, Slots.ETH_TYPE, Slots.VLAN_TCI),
                                        Slots.ENDPOINTS.stream().map(Slots.Endpoint::header))
                                .toList();
                    default -> List.of();
                };
        return slots.isEmpty()
                ? GroupOps.CONNECTION
                : slots.stream().<Operand>map(Slot::bits).toList();
    }

    private Op write(Subfield to, long value) {
        return fields.writing(to, Op.set(to.bits(), value));
    }

    /** The numbers less than a bound, as prefixes. */
    private static List<Match> below(Bits bits, long bound) {
        List<Match> prefixes = new ArrayList<>();
        for (int bit = 0; bit < bits.width(); bit++) {
            if ((bound >> bit & 1) == 1) {
                prefixes.add(Match.of(bits.sub(bit, bits.width() - bit), (bound >> bit) - 1));
            }
        }
        return bound >> bits.width() > 0 ? List.of(Match.ANY) : prefixes;
    }

    /** Whether the actions after this one may not run, or run only on a copy. */
    public static boolean mayEndList(Action action) {
        return action instanceof Action.DecrementTtl
                || action == Action.Simple.DEC_MPLS_TTL
                || lengthLimit(action).isPresent();
    }
}
