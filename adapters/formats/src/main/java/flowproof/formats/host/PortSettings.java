package flowproof.formats.host;

import flowproof.engine.host.Link;
import flowproof.engine.host.Port;
import flowproof.engine.host.Vlans;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.text.BadInput;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** An interface of the database with the port that it belongs to, and what their columns mean. */
record PortSettings(OvsdbRow port, OvsdbRow member) {
    private static final Set<String> TUNNELS =
            Set.of("gre", "ip6gre", "vxlan", "geneve", "stt", "lisp", "erspan", "ip6erspan", "gtpu", "bareudp", "srv6");

    String name() {
        return member.name();
    }

    /** Its OpenFlow number, where the database has been listed and the interface could be opened. */
    OptionalLong number() {
        String number = member.text("ofport");
        return number.matches("[1-9]\\d{0,4}") ? OptionalLong.of(Long.parseLong(number)) : OptionalLong.empty();
    }

    boolean hasFailed() {
        return member.text("ofport").equals("-1") || !member.text("error").isEmpty();
    }

    /** Whether {@code show} hints at a VLAN mode, which it does not print. */
    boolean hidesMode() {
        return !port.has("vlan_mode")
                && !port.set("tag").isEmpty()
                && !port.set("trunks").isEmpty();
    }

    Port as(long number, String name) {
        return new Port(
                number,
                name,
                link(),
                vlans(),
                port.name(),
                port.text("protected").equals("true"));
    }

    Link link() {
        Map<String, String> options = member.map("options");
        if (member.text("type").equals("patch")) {
            return new Link.Patch(options.getOrDefault("peer", ""));
        } else if (!TUNNELS.contains(member.text("type")) && !options.containsKey("remote_ip")) {
            return Link.DEVICE;
        }
        Match arriving = Match.ANY;
        arriving = fix(arriving, "tun_id", options.getOrDefault("in_key", options.getOrDefault("key", "0")));
        for (Map.Entry<String, String> end :
                Map.of("remote_ip", "src", "local_ip", "dst").entrySet()) {
            String address = options.getOrDefault(end.getKey(), "flow");
            arriving = fix(arriving, (address.contains(":") ? "tun_ipv6_" : "tun_") + end.getValue(), address);
        }
        return new Link.Tunnel(arriving);
    }

    private Match fix(Match fields, String field, String value) {
        try {
            return value.equals("flow")
                    ? fields
                    : fields.and(FlowSyntax.match(field + "=" + value)).orElseThrow();
        } catch (BadInput e) {
            throw member.refusal("options", value + " is no value of " + field);
        }
    }

    Vlans vlans() {
        Optional<Integer> tag = port.vlans("tag").stream().findAny();
        Vlans.Mode mode =
                switch (port.text("vlan_mode")) {
                    case "" -> tag.isPresent() ? Vlans.Mode.ACCESS : Vlans.Mode.TRUNK;
                    case "access" -> Vlans.Mode.ACCESS;
                    case "trunk" -> Vlans.Mode.TRUNK;
                    case "native-tagged" -> Vlans.Mode.NATIVE_TAGGED;
                    case "native-untagged" -> Vlans.Mode.NATIVE_UNTAGGED;
                    case "dot1q-tunnel" -> Vlans.Mode.DOT1Q_TUNNEL;
                    default -> throw port.refusal("vlan_mode", port.text("vlan_mode") + " is no VLAN mode");
                };
        return switch (mode) {
            case ACCESS -> new Vlans(mode, tag.orElse(0), Set.of(), EtherTypes.VLAN);
            case TRUNK -> new Vlans(mode, 0, port.vlans("trunks"), EtherTypes.VLAN);
            case NATIVE_TAGGED, NATIVE_UNTAGGED ->
                new Vlans(mode, tag.orElse(0), port.vlans("trunks"), EtherTypes.VLAN);
            case DOT1Q_TUNNEL -> {
                boolean isPlain =
                        "802.1q".equalsIgnoreCase(port.map("other_config").get("qinq-ethtype"));
                yield new Vlans(
                        mode, tag.orElse(0), port.vlans("cvlans"), isPlain ? EtherTypes.VLAN : EtherTypes.SERVICE_VLAN);
            }
        };
    }
}
