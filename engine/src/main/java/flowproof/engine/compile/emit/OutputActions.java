package flowproof.engine.compile.emit;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Forward;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.tracetree.Header;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Translates a program's actions into OpenFlow's. */
public final class OutputActions {
    private OutputActions() {}

    public static boolean isExpressible(Object action) {
        return action == RouteValues.Special.DROP
                || (action instanceof Forward forward
                        && forward.ports().stream()
                                .allMatch(port -> port instanceof Forward.Reserved
                                        || (port instanceof BigInteger number
                                                && number.signum() > 0
                                                && number.compareTo(BigInteger.valueOf(Ports.MAX)) < 0)));
    }

    /** Throws {@link BadInput}, where the program gives it, for an action that OpenFlow lacks. */
    public static Object checked(Object result, RouteProgram program) {
        Object action = RouteValues.asAction(result);
        if (!isExpressible(action)) {
            throw DataflowGraph.ancestors(program.function(), false).stream()
                    .filter(vertex -> vertex.values()
                            .filter(values -> values.contains(action))
                            .isPresent())
                    .findFirst()
                    .orElse(program.function())
                    .place()
                    .fault(RouteValues.show(action)
                            + " is no action of OpenFlow, which can drop, flood, ask the controller,"
                            + " or output to ports from 1 to " + (Ports.MAX - 1));
        }
        return action;
    }

    public static long number(Object port) {
        if (port instanceof BigInteger number) {
            return number.longValue();
        }
        return port == Forward.Reserved.FLOOD ? Ports.FLOOD : Ports.CONTROLLER;
    }

    public static Action output(Object port) {
        return port == Forward.Reserved.CONTROLLER
                ? Action.Controller.plain(Action.WHOLE_PACKET)
                : new Action.Output(number(port));
    }

    /** The write of a header in a packet that has it. */
    public static Action write(Field field, BigInteger value) {
        return field.bits().touches(Slots.VLAN_TCI)
                ? new Action.SetVlan(
                        field.name().equals("vlan_pcp") ? Action.VlanPart.PCP : Action.VlanPart.VID,
                        value.intValue(),
                        Action.Untagged.BY_DIALECT)
                : Action.SetField.whole(field, value);
    }

    /**
     * A flow may change only headers that it matches on. So a match is split into the kinds of packet that have different ones
     * of those that an action changes. Each kind lies above those that it is within.
     *
     * @param known what is true of all packets that come to the table
     */
    static List<Match> kinds(Match match, Forward action, Match known) {
        Set<Prerequisite> needed = EnumSet.noneOf(Prerequisite.class);
        action.rewrites()
                .keySet()
                .forEach(name -> needed.add(
                        name.equals(Forward.VLAN)
                                ? Prerequisite.VLAN
                                : Fields.get(name).prerequisite()));
        if (action.decrementsTtl()) {
            needed.add(Prerequisite.IP);
        }
        List<Match> kinds = List.of(match);
        for (Prerequisite prerequisite : needed) {
            List<Match> possible =
                    prerequisite.anyOf().stream().filter(known::overlaps).toList();
            Stream<Match> lacking = kinds.stream()
                    .filter(kind -> !prerequisite.holdsIn(kind.and(known).orElse(kind)));
            kinds = Stream.concat(Header.both(kinds, possible).stream(), lacking)
                    .distinct()
                    .toList();
        }
        return kinds;
    }

    /** For the packets of a match that no more special kind has taken. */
    static List<Action> actions(Forward action, Match kind) {
        List<Action> actions = new ArrayList<>();
        if (action.decrementsTtl() && Prerequisite.IP.holdsIn(kind)) {
            actions.add(new Action.DecrementTtl(List.of()));
        }
        boolean isTagged = Prerequisite.VLAN.holdsIn(kind);
        BigInteger vlan = action.rewrites().get(Forward.VLAN);
        boolean leavesTagged = vlan == null ? isTagged : vlan.signum() != 0;
        if (isTagged != leavesTagged) {
            actions.add(
                    isTagged
                            ? new Action.PopTag(Action.Tag.VLAN, 0)
                            : new Action.PushTag(Action.Tag.VLAN, EtherTypes.VLAN));
        }
        action.rewrites().forEach((name, value) -> {
            Field field = Fields.get(name);
            if (field.bits().touches(Slots.VLAN_TCI)
                    ? leavesTagged
                    : field.prerequisite().holdsIn(kind)) {
                actions.add(write(ownName(field, kind), value));
            }
        });
        action.ports().forEach(port -> actions.add(output(port)));
        return actions;
    }

    /** OpenFlow has a field for each protocol's port. */
    private static Field ownName(Field field, Match kind) {
        return Stream.of(Prerequisite.TCP, Prerequisite.UDP, Prerequisite.SCTP)
                .filter(protocol -> field.prerequisite() == Prerequisite.TRANSPORT && protocol.holdsIn(kind))
                .map(protocol -> Fields.get(field.name().replace("tp", protocol.wording())))
                .findAny()
                .orElse(field);
    }
}
