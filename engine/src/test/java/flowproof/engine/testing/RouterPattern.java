package flowproof.engine.testing;

import static flowproof.engine.capacity.Datapath.Matching.TERNARY;
import static flowproof.engine.testing.TableSpec.pipeline;
import static flowproof.engine.testing.TableSpec.table;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pattern.Choice;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.pattern.TypePattern.ActionType;
import flowproof.engine.pattern.TypePattern.EntryType;
import flowproof.engine.pattern.TypePattern.FieldType;
import flowproof.engine.pattern.TypePattern.GroupType;
import flowproof.engine.pattern.TypePattern.InstructionType;
import flowproof.engine.pattern.TypePattern.Masking;
import flowproof.engine.pattern.TypePattern.Range;
import flowproof.engine.pattern.TypePattern.Table;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** The Table Type Pattern of a switch that bridges, routes and filters, in the manner of OF-DPA. */
public final class RouterPattern {
    private static final Range VLANS = Range.of(1, 4094);

    public static final TypePattern PATTERN =
            new TypePattern(List.of(port(), vlan(), router(), routes(), bridge(), acl()), groups());

    private RouterPattern() {}

    /** The pattern's tables as a pipeline without registers or limits. */
    public static Datapath datapath() {
        Datapath room = pipeline(
                table("Port", "IN_PORT").number(0).kind(TERNARY).next("VLAN"),
                table("VLAN", "IN_PORT, VLAN_VID").number(10).next("Router"),
                table("Router", "IN_PORT, VLAN_VID, ETH_DST, ETH_TYPE")
                        .number(20)
                        .kind(TERNARY)
                        .next("Routes, Bridge"),
                table("Routes", "IPV4_DST, IPV6_DST")
                        .number(30)
                        .kind(TERNARY)
                        .next("ACL")
                        .egress(),
                table("Bridge", "VLAN_VID, ETH_DST")
                        .number(50)
                        .kind(TERNARY)
                        .next("ACL")
                        .egress(),
                table("ACL", "IN_PORT, ETH_TYPE, VLAN_VID, ETH_DST, IPV4_SRC, IPV4_DST, IP_PROTO, TCP_DST")
                        .number(60)
                        .kind(TERNARY)
                        .egress());
        return new Datapath(room.name(), room.tables(), List.of(), Optional.of(PATTERN));
    }

    private static Table port() {
        Choice<FieldType> physical = field("IN_PORT", Masking.MASK, 0, 0, Optional.of(0xffff0000L), Range.of(0, 0));
        return new Table(
                "Port", 0, List.of(), List.of(entry("Physical", OptionalInt.of(1), all(physical), jump("VLAN"))));
    }

    private static Table vlan() {
        Choice<FieldType> tagged = field("VLAN_VID", Masking.EXACT, 0x1000, 0x1000, Optional.of(0xfffL), VLANS);
        return new Table(
                "VLAN",
                10,
                List.of(entry("Tagged", OptionalInt.of(1), all(exact("IN_PORT"), tagged), jump("Router"))),
                List.of());
    }

    private static Table router() {
        Choice<FieldType> own = all(
                field("IN_PORT", Masking.ALL_OR_EXACT),
                exact("VLAN_VID"),
                exact("ETH_DST"),
                some(1, 1, etherType(0x0800), etherType(0x86dd)));
        return new Table("Router", 20, List.of(entry("Own", OptionalInt.of(1), own, jump("Routes"))), missTo("Bridge"));
    }

    private static Table routes() {
        Choice<FieldType> prefix =
                all(some(1, 1, field("IPV4_DST", Masking.PREFIX), field("IPV6_DST", Masking.PREFIX)));
        return new Table(
                "Routes",
                30,
                List.of(entry("Route", OptionalInt.empty(), prefix, some(1, 1, write("Hop"), clear()), jump("ACL"))),
                missTo("ACL"));
    }

    private static Table bridge() {
        Choice<FieldType> unicast = field("ETH_DST", Masking.EXACT, 1L << 40, 0, Optional.empty(), Range.ANY);
        EntryType host = entry("Host", OptionalInt.of(2), all(exact("VLAN_VID"), unicast), write("Port"), jump("ACL"));
        EntryType unknown = entry("Unknown", OptionalInt.of(1), all(exact("VLAN_VID")), write("Flood"), jump("ACL"));
        return new Table("Bridge", 50, List.of(host, unknown), List.of());
    }

    private static Table acl() {
        Choice<FieldType> any = some(
                0,
                8,
                exact("IN_PORT"),
                exact("ETH_TYPE"),
                field("VLAN_VID", Masking.MASK),
                field("ETH_DST", Masking.MASK),
                field("IPV4_SRC", Masking.MASK),
                field("IPV4_DST", Masking.MASK),
                exact("IP_PROTO"),
                field("TCP_DST", Masking.MASK));
        Choice<InstructionType> copy =
                instruction("APPLY_ACTIONS", action("OUTPUT", Range.of(Ports.CONTROLLER, Ports.CONTROLLER)));
        return new Table(
                "ACL",
                60,
                List.of(entry("Filter", OptionalInt.empty(), all(any), some(0, 1, copy), some(0, 1, clear()))),
                List.of());
    }

    private static List<GroupType> groups() {
        Choice<ActionType> out =
                all(some(0, 1, action("POP_VLAN", Range.ANY)), action("OUTPUT", Range.of(1, Ports.MAX - 1)));
        Choice<ActionType> rewrite = all(
                action("DEC_NW_TTL", Range.ANY),
                set("eth_src", Range.ANY),
                set("eth_dst", Range.ANY),
                set("vlan_vid", VLANS),
                group("Port"));
        return List.of(
                new GroupType("Port", Group.Type.INDIRECT, List.of(out), "0vvvpppp"),
                new GroupType("Hop", Group.Type.INDIRECT, List.of(rewrite), "2xxxxxxx"),
                new GroupType("Flood", Group.Type.ALL, List.of(all(group("Port"))), "4vvvxxxx"));
    }

    private static List<EntryType> missTo(String table) {
        return List.of(entry("Miss", OptionalInt.of(0), all(), jump(table)));
    }

    @SafeVarargs
    private static EntryType entry(
            String name, OptionalInt priority, Choice<FieldType> match, Choice<InstructionType>... instructions) {
        return new EntryType(name, priority, match, Set.of(), all(instructions));
    }

    private static Choice<FieldType> exact(String name) {
        return field(name, Masking.EXACT);
    }

    private static Choice<FieldType> etherType(int type) {
        return field("ETH_TYPE", Masking.EXACT, 0, 0, Optional.empty(), Range.of(type, type));
    }

    private static Choice<FieldType> field(String name, Masking masking) {
        return field(name, masking, 0, 0, Optional.empty(), Range.ANY);
    }

    private static Choice<FieldType> field(
            String name, Masking masking, long constantMask, long constantValue, Optional<Long> mask, Range values) {
        return new Choice.One<>(new FieldType(
                name,
                Fields.named(name.toLowerCase(Locale.ROOT)),
                masking,
                BigInteger.valueOf(constantMask),
                BigInteger.valueOf(constantValue),
                mask.map(BigInteger::valueOf),
                values,
                0));
    }

    private static Choice<InstructionType> jump(String table) {
        return new Choice.One<>(new InstructionType("GOTO_TABLE", List.of(table), all()));
    }

    private static Choice<InstructionType> write(String groupType) {
        return instruction("WRITE_ACTIONS", group(groupType));
    }

    private static Choice<InstructionType> clear() {
        return instruction("CLEAR_ACTIONS");
    }

    @SafeVarargs
    private static Choice<InstructionType> instruction(String name, Choice<ActionType>... actions) {
        return new Choice.One<>(new InstructionType(name, List.of(), all(actions)));
    }

    private static Choice<ActionType> action(String name, Range values) {
        return new Choice.One<>(new ActionType(name, Optional.empty(), values, List.of()));
    }

    private static Choice<ActionType> set(String field, Range values) {
        return new Choice.One<>(new ActionType("SET_FIELD", Fields.named(field), values, List.of()));
    }

    private static Choice<ActionType> group(String type) {
        return new Choice.One<>(new ActionType("GROUP", Optional.empty(), Range.ANY, List.of(type)));
    }

    @SafeVarargs
    private static <T> Choice<T> all(Choice<T>... parts) {
        return Choice.all(List.of(parts));
    }

    @SafeVarargs
    private static <T> Choice<T> some(int least, int most, Choice<T>... parts) {
        return new Choice.Some<>(least, most, List.of(parts));
    }
}
