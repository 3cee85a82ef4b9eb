package flowproof.engine.pipeline.wiring;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.Port;
import flowproof.engine.host.Vlans;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.lowering.BridgeNamespace;
import flowproof.engine.pipeline.lowering.FieldOps;
import flowproof.engine.pipeline.lowering.GroupOps;
import flowproof.engine.pipeline.lowering.TagOps;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.TableBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Lowers NORMAL for a bridge that has learned no address: it admits a frame to a VLAN, and floods it there. Later the
 * bridge sends it to some of the same ports. In between, the frame's outer tag is that of the VLAN.
 */
final class NormalOps {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();
    private static final Slots.VlanTag OUTER = Slots.VLANS.get(0);
    private static final Slots.VlanTag INNER = Slots.VLANS.get(1);
    private static final int VID_BITS = 12;
    private static final Bits VID = OUTER.tci().bits(0, VID_BITS);
    private static final Bits INNER_VID = INNER.tci().bits(0, VID_BITS);
    private static final Op UNTAG = Op.seq(TagOps.popVlan(), TagOps.popVlan());

    /** A tag with neither VLAN nor priority is not written back. */
    private static final Op DROP_EMPTY_TAG = Op.whenIs(OUTER.tci().bits(), 1 << VID_BITS, UNTAG, Op.NOTHING);

    /** The destinations of IEEE 802.1D's, Extreme's and Cisco's link protocols. */
    private static final List<Match> RESERVED = List.of(
            destinations(0x0180c2000000L, 4),
            destinations(0x00e02b000000L, 0),
            destinations(0x00e02b000004L, 0),
            destinations(0x00e02b000006L, 0),
            destinations(0x01000c000000L, 0),
            destinations(0x01000cccccccL, 1),
            destinations(0x01000ccdcdcdL, 0),
            destinations(0x01000cccccc0L, 3));

    private final Bridge bridge;
    private final FieldOps fields;
    private final Function<Port, Op> send;
    private final WiringTable admission;
    private final WiringTable flooding;
    private final Map<String, List<Port>> bundles = new LinkedHashMap<>();
    private final Map<String, Op> outputs = new HashMap<>();

    NormalOps(Bridge bridge, BridgeNamespace namespace, FieldOps fields, Function<Port, Op> send) {
        this.bridge = bridge;
        this.fields = fields;
        this.send = send;
        admission = new WiringTable(WiringTable.Job.ADMISSION, namespace.bridge(), bridge.name());
        flooding = new WiringTable(WiringTable.Job.FLOODING, namespace.bridge(), bridge.name());
        for (Port port : bridge.ports()) {
            bundles.computeIfAbsent(port.bundle(), name -> new ArrayList<>()).add(port);
        }
    }

    Op normal() {
        return Op.scoped(Op.seq(fields.settleVlans(), admission.lookup(Op.NOTHING)));
    }

    void addRules(TableBuilder tables) {
        addAdmission(tables);
        addFlooding(tables);
    }

    private void addAdmission(TableBuilder tables) {
        Op flood = flooding.lookup(Op.NOTHING);
        for (long type : List.of(EtherTypes.VLAN, EtherTypes.SERVICE_VLAN)) {
            Match partial = Match.of(Slots.ETH_TYPE, type).with(OUTER.present(), 0);
            admission.add(tables, 4, partial, "NORMAL drops a frame with half a tag", Op.NOTHING);
        }
        for (long none : List.of(Ports.ANY, Ports.CONTROLLER)) {
            admission.add(tables, 3, Match.of(IN_PORT, none), "NORMAL admits a frame from no port", flood);
        }
        for (Match reserved : bridge.forwardsBpdus() ? List.<Match>of() : RESERVED) {
            admission.add(tables, 2, reserved, "NORMAL drops a frame to a reserved address", Op.NOTHING);
        }
        Map<Vlans, Op> shared = new HashMap<>();
        for (Port port : bridge.ports()) {
            admission.add(
                    tables,
                    Match.of(IN_PORT, port.number()),
                    "NORMAL from " + port.name() + ", " + port.vlans(),
                    shared.computeIfAbsent(port.vlans(), vlans -> admit(vlans, flood)));
        }
        if (bridge.isListed()) {
            admission.add(
                    tables, 0, Match.ANY, "NORMAL drops a frame whose in_port is no port of the bridge", Op.NOTHING);
        } else {
            admission.add(tables, 0, Match.ANY, "NORMAL from a trunk", Op.whenIs(IN_PORT, 0, Op.NOTHING, flood));
        }
    }

    private static Op admit(Vlans vlans, Op flood) {
        Op refuse = new Op.Ends(Ending.VLAN_REFUSED, VID);
        Op inOwnVlan = Op.seq(Op.set(OUTER.present(), 1), TagOps.defaultTpid(), Op.set(VID, vlans.tag()), flood);
        return switch (vlans.mode()) {
            case ACCESS -> {
                // Of a frame that had a priority tag, only the priority is kept.
                Op dropInner = Op.whenIs(
                        INNER.present(),
                        1,
                        Op.seq(new Op.Assign(INNER.bits(), OUTER.bits()), TagOps.popVlan()),
                        Op.NOTHING);
                yield Op.whenIs(VID, 0, Op.seq(dropInner, inOwnVlan), refuse);
            }
            case TRUNK -> Op.when(ids(VID, vlans::carries), flood, refuse);
            case NATIVE_TAGGED, NATIVE_UNTAGGED ->
                Op.whenIs(VID, 0, inOwnVlan, Op.when(ids(VID, vlans::carries), flood, refuse));
            case DOT1Q_TUNNEL ->
                Op.when(
                        ids(VID, vlans::allows),
                        Op.seq(DROP_EMPTY_TAG, TagOps.pushVlan(vlans.tpid(), vlans.tag()), flood),
                        refuse);
        };
    }

    /** One rule for each VLAN that a port's settings name, and one for the rest. */
    private void addFlooding(TableBuilder tables) {
        SortedSet<Integer> named = new TreeSet<>(Set.of(0));
        for (Port port : bridge.ports()) {
            named.add(port.vlans().tag());
            named.addAll(port.vlans().allowed());
        }
        Map<Op, Op> shared = new HashMap<>();
        for (int vlan : named) {
            String text = vlan == 0
                    ? "NORMAL floods among the ports that carry untagged frames"
                    : "NORMAL floods VLAN " + vlan;
            flooding.add(tables, Match.of(VID, vlan), text, shared.computeIfAbsent(flood(vlan), op -> op));
        }
        flooding.add(tables, 0, Match.ANY, "NORMAL floods among the trunks of all VLANs", flood(-1));
    }

    private Op flood(int vlan) {
        List<Op> tagged = new ArrayList<>();
        List<Op> access = new ArrayList<>();
        List<Op> popped = new ArrayList<>();
        Set<Long> unflooded = bridge.ruleset().ports().unflooded();
        bundles.forEach((name, members) -> {
            Vlans vlans = members.get(0).vlans();
            if (!vlans.carries(vlan) || members.stream().anyMatch(port -> unflooded.contains(port.number()))) {
                return;
            }
            Op output = outputs.computeIfAbsent(name, unused -> toBundle(name, members));
            switch (vlans.mode()) {
                case ACCESS -> access.add(output);
                case TRUNK, NATIVE_TAGGED -> tagged.add(output);
                case NATIVE_UNTAGGED -> (vlan == vlans.tag() ? popped : tagged).add(output);
                case DOT1Q_TUNNEL -> popped.add(Op.when(ids(VID, vlans::allows), output));
            }
        });
        return Op.seq(
                vlan == 0 ? Op.scoped(Op.seq(DROP_EMPTY_TAG, Op.seq(tagged))) : Op.seq(tagged),
                popped.isEmpty() ? Op.NOTHING : Op.scoped(Op.seq(TagOps.popVlan(), DROP_EMPTY_TAG, Op.seq(popped))),
                access.isEmpty() ? Op.NOTHING : Op.whenIs(INNER_VID, 0, Op.seq(UNTAG, Op.seq(access)), Op.NOTHING));
    }

    /** A bond takes any one of its members, and gets nothing back that came from one. */
    private Op toBundle(String name, List<Port> members) {
        List<GroupOps.Share> shares = new ArrayList<>();
        for (Port member : members) {
            GroupOps.Choice choice = new GroupOps.Choice(send.apply(member), new TreeSet<>(Set.of(Ports.ANY)));
            shares.add(new GroupOps.Share(choice, 1, shares.size()));
        }
        return Op.when(
                members.stream()
                        .map(member -> Match.of(IN_PORT, member.number()))
                        .toList(),
                Op.NOTHING,
                GroupOps.select("bond " + name, GroupOps.CONNECTION, shares));
    }

    /** The VLAN IDs that pass a test, as few prefixes. */
    private static List<Match> ids(Bits vid, IntPredicate test) {
        List<Match> prefixes = new ArrayList<>();
        addPrefixes(vid, 0, VID_BITS, test, prefixes);
        return prefixes;
    }

    private static void addPrefixes(Bits vid, int first, int freeBits, IntPredicate test, List<Match> prefixes) {
        long passing =
                IntStream.range(first, first + (1 << freeBits)).filter(test).count();
        if (passing == 1 << freeBits) {
            prefixes.add(Match.of(vid.sub(freeBits, VID_BITS - freeBits), first >> freeBits));
        } else if (passing > 0) {
            addPrefixes(vid, first, freeBits - 1, test, prefixes);
            addPrefixes(vid, first | 1 << (freeBits - 1), freeBits - 1, test, prefixes);
        }
    }

    private static Match destinations(long first, int freeBits) {
        return Match.of(Slots.ETH_DST.bits(freeBits, Slots.ETH_DST.width() - freeBits), first >> freeBits);
    }
}
