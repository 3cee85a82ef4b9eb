package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.quirk.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Lowers the actions on tag stacks and TTLs. */
public final class TagOps {
    private static final Slots.VlanTag OUTER = Slots.VLANS.get(0);
    private static final List<Bits> VLANS =
            Slots.VLANS.stream().map(Slots.VlanTag::bits).toList();
    private static final List<Bits> LABELS = Slots.MPLS.stream().map(Slot::bits).toList();
    private static final List<Bits> ITAGS =
            Slots.PBB.stream().map(Slots.PbbTag::bits).toList();
    private static final Bits ALL_VLANS = join(VLANS);
    private static final Bits TYPE = Slots.ETH_TYPE.bits();
    private static final Bits PAYLOAD = Slots.MPLS_PAYLOAD.bits();
    private static final Bits IP_TTL = Slots.IP_TTL.bits();

    private final Dialect dialect;

    TagOps(Dialect dialect) {
        this.dialect = dialect;
    }

    Op setVlan(Action.SetVlan set) {
        boolean isVid = set.part() == Action.VlanPart.VID;
        Op write = Op.set(isVid ? OUTER.tci().bits(0, 12) : OUTER.tci().bits(13, 3), set.value());
        boolean pushes = dialect.addsMissingTag(set);
        return Op.whenIs(
                OUTER.present(),
                1,
                write,
                pushes ? Op.seq(Op.set(OUTER.present(), 1), defaultTpid(), write) : Op.NOTHING);
    }

    /** A tag that a write has brought into being is an 802.1Q tag. */
    public static Op defaultTpid() {
        return Op.when(
                List.of(Match.of(OUTER.present(), 1).with(OUTER.tpid().bits(), 0)),
                Op.set(OUTER.tpid().bits(), EtherTypes.VLAN));
    }

    /** The frame has no tags from the first that is not marked as present. */
    static Op dropUnmarkedVlans() {
        Op inner =
                Op.whenIs(Slots.VLANS.get(1).present(), 0, Op.set(join(VLANS.subList(1, VLANS.size())), 0), Op.NOTHING);
        return Op.whenIs(OUTER.present(), 0, Op.set(ALL_VLANS, 0), inner);
    }

    public static Op popVlan() {
        return Op.whenIs(OUTER.present(), 1, popFrom(VLANS), Op.NOTHING);
    }

    /** Adds a tag of priority 0. */
    public static Op pushVlan(int tpid, int vlan) {
        return Op.seq(
                Op.whenIs(Slots.VLANS.get(1).present(), 1, Op.mark(Event.THIRD_TAG), Op.NOTHING),
                pushVlan(Op.seq(
                        Op.set(OUTER.tci().bits(), 0x1000 | vlan),
                        Op.set(OUTER.tpid().bits(), tpid))));
    }

    private static Op pushVlan(Op fill) {
        return pushOnto(VLANS, Slots.VLANS.get(Slots.MOST_TAGS - 1).present(), "VLAN tags", fill);
    }

    Op push(Action.PushTag push) {
        Op limit =
                switch (push.tag()) {
                    case VLAN -> markIf(Slots.VLANS.get(1).present(), Event.THIRD_TAG);
                    case MPLS -> Op.seq(markIf(Slots.mplsPresent(2), Event.FOURTH_LABEL), Op.mark(Event.PUSH_LABEL));
                    case PBB -> Op.NOTHING;
                };
        return Op.seq(limit, pushed(push));
    }

    /** The tag that is there would stay, inside the new one. */
    Op impliedPush() {
        return markIf(OUTER.present(), Event.IMPLIED_PUSH, OUTER.tci().bits());
    }

    private Op markIf(Bits present, Event event, Operand... values) {
        return dialect == Dialect.OVS ? Op.whenIs(present, 1, Op.mark(event, values), Op.NOTHING) : Op.NOTHING;
    }

    private Op pushed(Action.PushTag push) {
        return switch (push.tag()) {
            case VLAN -> pushVlan(newVlan(push.etherType()));
            case MPLS ->
                pushOnto(
                        LABELS,
                        Slots.mplsPresent(Slots.MOST_TAGS - 1),
                        "MPLS labels",
                        Op.seq(newLabel(), Op.set(TYPE, push.etherType())));
            case PBB ->
                pushOnto(ITAGS, Slots.PBB.get(Slots.MOST_PBB - 1).present(), "PBB headers", newITag(push.etherType()));
        };
    }

    /** After the last label, the actions that follow may need the packet to be parsed anew. */
    Op pop(Action.PopTag pop, boolean needsPayload) {
        Op reparse = EtherTypes.isMpls(pop.etherType())
                ? Op.NOTHING
                : Op.mark(needsPayload ? Event.POP_LABEL : Event.POP_UNPARSED);
        return switch (pop.tag()) {
            case VLAN -> popVlan();
            case MPLS ->
                Op.when(
                        Prerequisite.MPLS.anyOf(),
                        Op.whenIs(
                                Slots.mplsPresent(0),
                                1,
                                Op.seq(
                                        markIf(Slots.mplsPresent(3), Event.FOURTH_LABEL),
                                        popLabel(pop.etherType()),
                                        reparse),
                                Op.NOTHING));
            case PBB ->
                Op.when(
                        Prerequisite.PBB.anyOf(),
                        Op.seq(
                                new Op.Assign(
                                        Slots.ethernetHeader(), Slots.PBB.get(0).innerHeader()),
                                popFrom(ITAGS)));
        };
    }

    Op decrementIpTtl(Op report) {
        return Op.when(Prerequisite.IP.anyOf(), decrement(IP_TTL, report));
    }

    Op decrementMplsTtl() {
        return Op.when(
                Prerequisite.MPLS.anyOf(),
                decrement(Slots.mplsTtl(0), Op.NOTHING),
                dialect.missingLabelExpires() ? expire() : Op.NOTHING);
    }

    /** Copies between the outermost TTL and the next one in. */
    static Op copyTtl(boolean inwards) {
        Bits outer = Slots.mplsTtl(0);
        Function<Bits, Op> copy = inner -> inwards ? new Op.Assign(inner, outer) : new Op.Assign(outer, inner);
        List<Match> mayBeIp =
                List.of(Match.of(PAYLOAD, 0), Match.of(PAYLOAD, EtherTypes.IPV4), Match.of(PAYLOAD, EtherTypes.IPV6));
        Op labelled =
                Op.whenIs(Slots.mplsPresent(1), 1, copy.apply(Slots.mplsTtl(1)), Op.when(mayBeIp, copy.apply(IP_TTL)));
        List<Match> tunnelled = List.of(Match.of(Slots.IP_PROTO, 4), Match.of(Slots.IP_PROTO, 41));
        Op inIp = Op.when(
                tunnelled, new Op.GiveUp("a TTL is copied within IP-in-IP, whose inner header has no model", true));
        return Op.when(Prerequisite.MPLS.anyOf(), labelled, Op.when(Prerequisite.IP.anyOf(), inIp));
    }

    private Op decrement(Bits ttl, Op report) {
        return Op.whenIs(
                ttl.sub(1, 7),
                0,
                Op.seq(new Op.Ends(Ending.TTL_EXPIRES, ttl), report, expire()),
                new Op.Decrement(ttl));
    }

    private Op expire() {
        return dialect.expiryStopsOnlyItsList() ? Op.Control.END_LIST : Op.Control.EXIT;
    }

    /** After the shift, the outermost place still holds a copy of the tag below it. */
    private Op newVlan(int tpid) {
        Op tci = dialect.pushedVlanCopiesOuter()
                ? Op.set(OUTER.present(), 1)
                : Op.set(OUTER.tci().bits(), 0x1000);
        return Op.seq(tci, Op.set(OUTER.tpid().bits(), tpid));
    }

    private Op newLabel() {
        Slot entry = Slots.MPLS.get(0);
        Op fromIp = new Op.Assign(Slots.mplsTtl(0), IP_TTL);
        Op defaults = Op.when(Prerequisite.IP.anyOf(), fromIp);
        if (dialect.firstLabelHasDefaults()) {
            defaults = Op.seq(
                    Op.set(Slots.mplsTtl(0), 64),
                    Op.when(Prerequisite.IPV6.anyOf(), Op.set(entry.bits(12, 20), 2)),
                    Op.when(
                            Prerequisite.IP.anyOf(),
                            Op.seq(
                                    new Op.Assign(entry.bits(9, 3), Slots.IP_TOS.bits(2, 3)),
                                    Op.whenIs(IP_TTL, 0, Op.NOTHING, fromIp))));
        }
        Op first =
                Op.seq(Op.set(entry.bits(), 0), Op.set(Slots.mplsBottom(0), 1), defaults, new Op.Assign(PAYLOAD, TYPE));
        return Op.seq(
                Op.when(Prerequisite.MPLS.anyOf(), Op.set(Slots.mplsBottom(0), 0), first),
                Op.set(Slots.mplsPresent(0), 1));
    }

    private static Op popLabel(int type) {
        Op pop = Op.seq(popFrom(LABELS), Op.set(TYPE, type));
        Op retyped = new Op.GiveUp("pop_mpls gives a payload another Ethernet type than it had before push_mpls", true);
        Op last = Op.when(
                List.of(Match.of(PAYLOAD, 0), Match.of(PAYLOAD, type)), Op.seq(pop, Op.set(PAYLOAD, 0)), retyped);
        return Op.whenIs(Slots.mplsPresent(1), 1, pop, last);
    }

    /** The new header keeps the addresses, and takes its I-SID from an I-TAG and its priority from a VLAN tag. */
    private static Op newITag(int type) {
        Slots.PbbTag tag = Slots.PBB.get(0);
        return Op.seq(
                Op.when(Prerequisite.PBB.anyOf(), Op.NOTHING, Op.set(tag.tag().bits(0, 24), 0)),
                new Op.Assign(tag.tag().bits(24, 3), OUTER.tci().bits(13, 3)),
                Op.set(tag.present(), 1),
                new Op.Assign(tag.innerHeader(), Slots.ethernetHeader()),
                Op.set(ALL_VLANS, 0),
                Op.set(TYPE, type));
    }

    private static Op pushOnto(List<Bits> stack, Bits full, String what, Op fill) {
        int size = stack.size();
        Op shift = new Op.Assign(join(stack.subList(1, size)), join(stack.subList(0, size - 1)));
        return Op.whenIs(
                full, 1, new Op.GiveUp("a packet gets more than " + size + " " + what, true), Op.seq(shift, fill));
    }

    private static Op popFrom(List<Bits> stack) {
        int size = stack.size();
        return Op.seq(
                new Op.Assign(join(stack.subList(0, size - 1)), join(stack.subList(1, size))),
                Op.set(stack.get(size - 1), 0));
    }

    private static Bits join(List<Bits> parts) {
        List<Bits.Run> runs = new ArrayList<>();
        for (Bits part : parts) {
            runs.addAll(part.runs());
        }
        return new Bits(List.copyOf(runs));
    }
}
