package flowproof.engine.site.judge;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slots;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/** The fields that site rules can name: the headers, what travels with a packet, and its queue. */
public final class SiteFields {
    private SiteFields() {}

    /** Nothing for a name that is no such field. */
    public static Optional<Bits> find(String name) {
        return name.equals("queue")
                ? Optional.of(Slots.QUEUE.bits())
                : Fields.named(name.equals("vlan_vid") ? "dl_vlan" : name)
                        // As in a flow, the type of service leaves out ECN.
                        .map(field -> field.name().equals("nw_tos") ? Fields.get("ip_dscp") : field)
                        .map(Field::bits)
                        .filter(bits -> bits.runs().stream()
                                .allMatch(run -> run.slot().role().isOutput()));
    }

    public static Bits get(String name) {
        return find(name)
                .orElseThrow(
                        () -> new IllegalArgumentException(name + " is no field of a packet that leaves a switch"));
    }

    /** The packets whose field has a value. A VLAN's number counts only in a tag that is there. */
    public static Match holding(String name, BigInteger value) {
        Bits bits = get(name);
        if (Fields.named(name).equals(Fields.named("nw_tos"))) {
            throw new IllegalArgumentException("give values for ip_dscp or nw_ecn, and not for " + name);
        }
        if (value.signum() < 0 || value.bitLength() > bits.width()) {
            throw new IllegalArgumentException(value + " does not fit the " + bits.width() + " bits of " + name);
        }
        Match match = Match.ANY.with(bits, value, Constant.ones(bits.width()));
        return isVlan(bits) ? match.with(Slots.VLANS.get(0).present(), 1) : match;
    }

    /** The same for a value that has been read with its mask. */
    public static Match holding(String name, Match masked) {
        return isVlan(get(name)) ? masked.with(Slots.VLANS.get(0).present(), 1) : masked;
    }

    /** The packets that have a field. */
    public static List<Match> carriers(String name) {
        return isVlan(get(name))
                ? Prerequisite.VLAN.anyOf()
                : Fields.named(name)
                        .map(Field::prerequisite)
                        .orElse(Prerequisite.NONE)
                        .anyOf();
    }

    /** Whether other protocols keep a field of theirs in the same bits, as UDP does with those of tcp_dst. */
    public static boolean sharesBits(String name) {
        Bits bits = get(name);
        return Fields.named(name)
                .filter(field -> field.prerequisite().isAboveIp()
                        && Fields.printed().stream()
                                .anyMatch(main ->
                                        main.bits().equals(bits) && main.prerequisite() != field.prerequisite()))
                .isPresent();
    }

    public static boolean isVlan(Bits bits) {
        return bits.equals(Fields.get("dl_vlan").bits());
    }
}
