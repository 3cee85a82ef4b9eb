package flowproof.engine.openflow.frame;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import java.util.List;
import java.util.Optional;

/** Makes well-formed packets from the fields that someone names. */
public final class Packets {
    private Packets() {}

    /** The packet with these fields and zero elsewhere, with the bookkeeping of its tags filled in. */
    public static Packet of(Match fields) {
        Packet packet = Packet.ZERO.with(withOptions(fields));
        if (!fields.constrains(Slots.ETH_TYPE)) {
            packet = packet.with(Slots.ETH_TYPE, EtherTypes.NONE);
        }
        packet = withTpids(packet, Slots.VLANS);
        long type = packet.number(Slots.ETH_TYPE);
        for (Slots.PbbTag tag : Slots.PBB) {
            if (type == EtherTypes.PBB) {
                packet = withTpids(packet.with(Match.of(tag.present(), 1)), tag.vlans());
                type = fields.constrains(tag.type()) ? packet.number(tag.type()) : EtherTypes.NONE;
                packet = packet.with(tag.type(), type);
            }
        }
        boolean more = EtherTypes.isMpls(type);
        for (int depth = 0; more && depth < Slots.ARRIVING_TAGS; depth++) {
            Bits bottom = Slots.mplsBottom(depth);
            boolean stated = fields.mask(bottom).signum() != 0;
            more = stated ? !packet.isSet(bottom) : fields.constrains(Slots.MPLS.get(depth + 1));
            packet = packet.with(Match.of(Slots.mplsPresent(depth), 1).with(bottom, more ? 0 : 1));
        }
        return packet;
    }

    /** A match on a tunnel option, whatever its value, takes only packets that have the option. */
    public static Match withOptions(Match match) {
        Match whole = match;
        for (Match.Term term : match.terms()) {
            Optional<Bits> present = Slots.optionPresent(term.slot());
            whole = present.isPresent() ? whole.with(present.get(), 1) : whole;
        }
        return whole;
    }

    private static Packet withTpids(Packet packet, List<Slots.VlanTag> tags) {
        Packet result = packet;
        for (Slots.VlanTag tag : tags) {
            if (packet.isSet(tag.present()) && !packet.isSet(tag.tpid().bits())) {
                result = result.with(tag.tpid(), EtherTypes.VLAN);
            }
        }
        return result;
    }
}
