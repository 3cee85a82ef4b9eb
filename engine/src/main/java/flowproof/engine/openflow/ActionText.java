package flowproof.engine.openflow;

import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.openflow.number.Ports;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;

/** The actions of OpenFlow 1.3 in the syntax of ovs-ofctl. */
public final class ActionText {
    private ActionText() {}

    public static String of(Flow flow) {
        String match = flow.match().toString();
        return "table=" + flow.table() + ",priority=" + flow.priority() + (match.isEmpty() ? "" : "," + match)
                + " actions=" + of(flow.actions());
    }

    public static String of(Group group) {
        String type = group.type() == Group.Type.FAST_FAILOVER
                ? "ff"
                : group.type().name().toLowerCase(Locale.ROOT);
        StringJoiner text = new StringJoiner(",").add("group_id=" + group.id()).add("type=" + type);
        if (!group.selection().isEmpty()) {
            text.add(group.selection());
        }
        for (Group.Bucket bucket : group.buckets()) {
            StringJoiner parts = new StringJoiner(",", "bucket=", "");
            if (group.type() == Group.Type.SELECT) {
                parts.add("weight:" + bucket.weight());
            }
            bucket.watchPort().ifPresent(port -> parts.add("watch_port:" + Ports.name(port)));
            bucket.watchGroup().ifPresent(id -> parts.add("watch_group:" + id));
            text.add(parts.add("actions=" + of(bucket.actions())).toString());
        }
        return text.toString();
    }

    public static String of(List<Action> actions) {
        StringJoiner text = new StringJoiner(",").setEmptyValue("drop");
        for (Action action : actions) {
            text.add(of(action));
        }
        return text.toString();
    }

    /** An extension of Open vSwitch is given by its name alone: its rule's own line has the rest. */
    public static String of(Action action) {
        if (action instanceof Action.Output output) {
            return (Ports.isOrdinary(output.port()) ? "output:" : "") + Ports.name(output.port());
        } else if (action instanceof Action.Controller to && to.equals(Action.Controller.plain(to.maxLength()))) {
            return "CONTROLLER:" + to.maxLength();
        } else if (action instanceof Action.ToGroup group) {
            return "group:" + group.id();
        } else if (action instanceof Action.SetField set) {
            return "set_field:" + FlowText.value(set.field(), set.value(), set.mask()) + "->" + set.field();
        } else if (action instanceof Action.SetVlan set) {
            return of(set);
        } else if (action instanceof Action.PushTag push) {
            return "push_" + lower(push.tag()) + String.format(":0x%04x", push.etherType());
        } else if (action instanceof Action.PopTag pop) {
            return "pop_" + lower(pop.tag())
                    + (pop.tag() == Action.Tag.MPLS ? String.format(":0x%04x", pop.etherType()) : "");
        } else if (action instanceof Action.DecrementTtl) {
            return "dec_ttl";
        } else if (action instanceof Action.SetQueue queue) {
            return "set_queue:" + queue.queue();
        } else if (action instanceof Action.Meter meter) {
            return "meter:" + meter.id();
        } else if (action instanceof Action.WriteActions write) {
            return "write_actions(" + (write.actions().isEmpty() ? "" : of(write.actions())) + ")";
        } else if (action instanceof Action.GotoTable jump) {
            return "goto_table:" + jump.table();
        } else if (action instanceof Action.Opaque opaque) {
            return opaque.text();
        } else if (action instanceof Action.Simple simple) {
            return lower(simple);
        }
        return action.getClass().getSimpleName().toLowerCase(Locale.ROOT) + "(...)";
    }

    public static String of(Action.Nat nat) {
        Function<BigInteger, String> address =
                value -> nat.ipv6() ? "[" + Addresses.ipv6(value) + "]" : Addresses.ipv4(value);
        StringJoiner text = new StringJoiner(",", "nat(", ")");
        text.add((nat.side() == Action.Side.SOURCE ? "src" : "dst")
                + nat.addresses().map(range -> "=" + of(range, address)).orElse("")
                + nat.ports()
                        .map(range -> ":" + of(range, BigInteger::toString))
                        .orElse(""));
        nat.flags().forEach(text::add);
        return text.toString();
    }

    private static String of(Action.Range range, Function<BigInteger, String> format) {
        return format.apply(range.first())
                + (range.first().equals(range.last()) ? "" : "-" + format.apply(range.last()));
    }

    private static String of(Action.SetVlan set) {
        String field = "vlan_" + lower(set.part());
        return switch (set.untagged()) {
            case PUSH -> "mod_" + field + ":" + set.value();
            case SKIP -> "set_" + field + ":" + set.value();
            case BY_DIALECT ->
                "set_field:" + (set.value() | (set.part() == Action.VlanPart.VID ? 0x1000 : 0)) + "->" + field;
        };
    }

    private static String lower(Enum<?> name) {
        return name.name().toLowerCase(Locale.ROOT);
    }
}
