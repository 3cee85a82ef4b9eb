package flowproof.engine.openflow.field;

import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.field.FieldValues.Masked;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** Gathers the fields of one match, in any order, and checks their prerequisites. */
public final class MatchBuilder {
    /** OpenFlow 1.0 has one name for fields that later versions tell apart by the protocol. */
    private static final Map<String, String> IN_ARP =
            Map.of("nw_src", "arp_spa", "nw_dst", "arp_tpa", "nw_proto", "arp_op");

    private static final Map<String, String> IN_ICMP =
            Map.of("tp_src", "icmp_type", "tp_dst", "icmp_code", "tcp_src", "icmp_type", "tcp_dst", "icmp_code");
    private static final int NO_VLAN = 0xffff;

    private final ToLongFunction<String> ports;
    private final List<Item> items = new ArrayList<>();
    private Match match = Match.ANY;

    /** A whole field replaces what was said of its bits before, and a range of bits adds to it. */
    private record Item(Field field, Masked masked, int column, boolean isWhole) {}

    public MatchBuilder(ToLongFunction<String> ports) {
        this.ports = ports;
    }

    public void add(String name, String value, int column) {
        Match protocol = name.equals("ip6") ? FlowText.PROTOCOLS.get("ipv6") : FlowText.PROTOCOLS.get(name);
        if (protocol != null && value.isEmpty()) {
            // A later word takes the place of an earlier one, as in ovs-ofctl.
            for (Match.Term term : protocol.terms()) {
                match = match.with(term.slot().bits(), term.value(), term.mask());
            }
        } else if (name.equals("eth") && value.isEmpty()) {
            add("packet_type", "(0,0)", column);
        } else if (name.indexOf('[') > 0) {
            Subfield part = FieldValues.subfield(name);
            Masked masked = FieldValues.numeric(value, part.width());
            Masked placed = new Masked(
                    masked.value().shiftLeft(part.offset()), masked.mask().shiftLeft(part.offset()));
            add(new Item(part.field(), placed, column, false));
        } else {
            addField(FieldValues.field(name), value, column);
        }
    }

    /** A switch would refuse a field without its prerequisite, or drop it and match more than the rule says. */
    public Match build(boolean checksPrerequisites) {
        for (Item item : items) {
            Optional<Field> renamed = renamed(item.field());
            Field field = renamed.orElse(item.field());
            if (item.masked().value().bitLength() > field.width()) {
                throw new Misread(item.column(), "the value does not fit in " + field);
            }
            BigInteger mask = field.name().equals("arp_op") && renamed.isPresent()
                    ? Constant.ones(field.width())
                    : item.masked().mask();
            if (item.isWhole()
                    && mask.bitCount() < field.width()
                    && match.mask(field.bits()).andNot(mask).signum() != 0) {
                throw new Misread(
                        item.column(), field + " is matched twice, and a switch would forget the first; join the two");
            }
            try {
                require(Match.ANY.with(field.bits(), item.masked().value(), mask), field.name());
            } catch (Misread fault) {
                throw fault.at(item.column());
            }
        }
        for (Item item : checksPrerequisites ? items : List.<Item>of()) {
            Prerequisite needed = widened(item.field());
            if (!needed.holdsIn(match)
                    && renamed(item.field()).isEmpty()
                    && item.masked().mask().signum() != 0) {
                boolean isTyped = match.mask(Fields.get("packet_type").bits()).signum() != 0;
                throw new Misread(
                        item.column(),
                        item.field() + " needs a match on " + needed.wording()
                                + (isTyped ? "; packets without an Ethernet header have no model" : ""));
            }
        }
        return match;
    }

    /** What a packet must be for the one field that has been added. */
    public Prerequisite needed() {
        return items.isEmpty() ? Prerequisite.NONE : widened(items.get(0).field());
    }

    /** The protocol in which the name of the one field that has been added stands for another. */
    public Optional<Prerequisite> renamingProtocol() {
        String name = items.isEmpty() ? "" : items.get(0).field().name();
        return IN_ARP.containsKey(name)
                ? Optional.of(Prerequisite.ARP)
                : Optional.of(Prerequisite.ICMP).filter(icmp -> IN_ICMP.containsKey(name));
    }

    /** The field that a name of OpenFlow 1.0 stands for in this match's protocol, if that is another. */
    private Optional<Field> renamed(Field field) {
        return Optional.ofNullable(IN_ARP.get(field.name()))
                .filter(name -> Prerequisite.ARP.holdsIn(match))
                .or(() ->
                        Optional.ofNullable(IN_ICMP.get(field.name())).filter(name -> Prerequisite.ICMP.holdsIn(match)))
                .map(Fields::get);
    }

    private void addField(Field field, String text, int column) {
        if (text.equals("*")) {
            return;
        }
        if (text.isEmpty() && field.name().startsWith("tun_metadata")) {
            throw new Misread("a match on the mere presence of " + field + " has no model");
        }
        if (field.name().equals("dl_vlan")
                && FieldValues.numeric(text, 16).value().intValue() == NO_VLAN) {
            require(Match.of(Slots.VLAN_TCI, 0), field.name());
            return;
        }
        Masked masked = FieldValues.masked(field, text, ports);
        if (field.name().startsWith("dl_vlan") || field.name().equals("vlan_pcp")) {
            require(Match.of(field.bits().runs().get(0).slot().bits(12, 1), 1), field.name());
        }
        add(
                field.name().equals("nw_tos")
                        ? new Item(
                                field,
                                new Masked(
                                        masked.value(),
                                        masked.mask().clearBit(0).clearBit(1)),
                                column,
                                false)
                        : new Item(field, masked, column, true));
    }

    /** The fields that say what the others mean are applied at once, and the others when all are known. */
    private void add(Item item) {
        Field field = item.field();
        Masked masked = item.masked();
        if (field.bits().touches(Slots.ETH_TYPE)) {
            require(Match.ANY.with(field.bits(), masked.value(), masked.mask()), field.name());
        } else {
            items.add(field.bits().touches(Slots.IP_PROTO) ? 0 : items.size(), item);
        }
    }

    private void require(Match more, String name) {
        match = match.and(more).orElseThrow(() -> new Misread(name + " contradicts another part of the match"));
    }

    /** Open vSwitch keeps the ports of all protocols in one place, and takes any of their names. */
    private static Prerequisite widened(Field field) {
        if (field.bits().touches(Slots.TP_SRC) || field.bits().touches(Slots.TP_DST)) {
            return Prerequisite.TRANSPORT;
        }
        if (field.name().startsWith("ct_tp_")) {
            return Prerequisite.ORIGINAL_PROTOCOL;
        }
        return field.name().startsWith("icmp") ? Prerequisite.ICMP : field.prerequisite();
    }
}
