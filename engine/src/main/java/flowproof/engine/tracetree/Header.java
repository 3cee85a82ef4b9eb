package flowproof.engine.tracetree;

import flowproof.engine.capacity.Contents.Block;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Place;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A header as a program reads it: it is 0 in a packet that lacks it. The place is where the program names it. */
public record Header(String name, Field field, Place place) {
    /** A field without masks takes a flow for each value of a block. */
    private static final int MOST_LISTED_BITS = 16;

    private static final Set<Slot> HIDDEN_IN_FRAGMENTS =
            Set.of(Slots.TP_SRC, Slots.TP_DST, Slots.ICMP_TYPE, Slots.ICMP_CODE);

    /** Throws {@link BadInput} unless flows can match on a field of this name as packets arrive. */
    public static Header of(String name, Place place) {
        Field field = MatchField.header(name.equalsIgnoreCase("vlan_vid") ? "dl_vlan" : name)
                .filter(found -> found.bits().runs().stream()
                        .allMatch(
                                run -> run.slot().role().isInput() && run.slot().role() != Slot.Role.UNMODELLED))
                .orElseThrow(() -> place.fault(name + " is no header, so no flow can match on it"));
        return new Header(name, field, place);
    }

    /** The same for every spelling. */
    public String key() {
        return field.bits().toString();
    }

    public BigInteger valueIn(Packet packet) {
        return carriers().stream().anyMatch(match -> match.matches(packet))
                ? packet.get(field.bits())
                : BigInteger.ZERO;
    }

    /** What a flow must also match in order to match on it. */
    public List<Match> prerequisites() {
        return field.name().equals("dl_vlan") || field.name().equals("dl_vlan_pcp")
                ? Prerequisite.VLAN.anyOf()
                : field.prerequisite().anyOf();
    }

    /** The packets that have it. A switch sees no ports in a fragment. */
    public List<Match> carriers() {
        return HIDDEN_IN_FRAGMENTS.contains(field.bits().runs().get(0).slot())
                ? both(prerequisites(), List.of(Match.of(Slots.IP_FRAG.bits(0, 1), 0)))
                : prerequisites();
    }

    public boolean takesMask() {
        return field.width() >= Integer.SIZE
                ? field.notation() != Field.Notation.PORT
                : field.name().matches("(tp|tcp|udp|sctp)_(src|dst)|dl_vlan");
    }

    /** The matches of a block of values, with their prerequisites. */
    public List<Match> matching(Block block) {
        if (block.start().bitLength() > field.width() || (!takesMask() && block.freeBits() > MOST_LISTED_BITS)) {
            throw place.fault("no flow can match " + field + " on the range from " + block.start());
        }
        BigInteger mask = Constant.ones(field.width()).andNot(Constant.ones(takesMask() ? block.freeBits() : 0));
        return both(
                IntStream.range(0, takesMask() ? 1 : 1 << block.freeBits())
                        .mapToObj(offset ->
                                Match.ANY.with(field.bits(), block.start().add(BigInteger.valueOf(offset)), mask))
                        .toList(),
                prerequisites());
    }

    /** The packets that are in one of each. */
    public static List<Match> both(List<Match> some, List<Match> others) {
        return some.stream()
                .flatMap(match -> others.stream().flatMap(other -> match.and(other).stream()))
                .toList();
    }

    public String show(Block block) {
        return FlowText.value(
                field, block.start(), Constant.ones(field.width()).andNot(Constant.ones(block.freeBits())));
    }
}
