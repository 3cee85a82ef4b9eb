package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Scope;
import java.util.List;
import java.util.Optional;

/** Maps operations and actions to the {@link Event}s that bear on Open vSwitch's quirks. */
public final class QuirkEvents {
    /** The reason of a packet-in that does not name one. */
    public static final Op.Mark BY_ACTION = new Op.Mark(Event.PACKET_IN_REASON, "action", List.of());

    private QuirkEvents() {}

    /** What gives the number that comes with an operation's event. */
    public static Optional<Operand> numberOf(Op op) {
        List<Operand> values =
                op instanceof Op.Mark mark ? mark.values() : op instanceof Op.Store store ? store.values() : List.of();
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
    }

    /** The event that an operation is. */
    public static Optional<Event> eventOf(Op op) {
        if (op instanceof Op.Emit emit) {
            return Optional.of(emit.destination().kind() == Destination.Kind.METER ? Event.METER : Event.OUTPUT);
        } else if (op instanceof Op.Mark mark) {
            return Optional.of(mark.event());
        } else if (op instanceof Op.Store store) {
            return Optional.of(
                    switch (store.destination().kind()) {
                        case TRACK -> Event.TRACK;
                        case COMMIT -> Event.COMMIT;
                        default -> Event.STORE;
                    });
        } else if (op instanceof Op.Control control) {
            return switch (control) {
                case CLEAR_SET -> Optional.of(Event.CLEAR_SET);
                case RUN_SET -> Optional.of(Event.RUN_SET);
                case END_LIST -> Optional.of(Event.EXPIRY);
                case EXIT -> Optional.empty();
            };
        }
        if (op instanceof Op.Push || op instanceof Op.Pop) {
            return Optional.of(op instanceof Op.Push ? Event.PUSH : Event.POP);
        }
        return op instanceof Op.WriteSet ? Optional.of(Event.WRITE_SET) : Optional.empty();
    }

    /** The same operations, with another reason in the packet-ins that have no special one yet. */
    public static Op withReason(String reason, Op op) {
        return Op.replace(op, BY_ACTION, new Op.Mark(Event.PACKET_IN_REASON, reason, List.of()));
    }

    public static Scope scopeOf(Action.Clone clone) {
        boolean cannotBeUndone = clone.actions().stream()
                .anyMatch(action -> action instanceof Action.Conntrack || action instanceof Action.Meter);
        return cannotBeUndone ? Scope.DATAPATH_CLONE : Scope.CLONE;
    }

    /** The place of the first action that may add a tag, and writes to one that its flow has neither matched nor pushed; or -1. */
    public static int impliedPush(Flow flow) {
        List<Action> actions = flow.actions();
        Optional<Boolean> hasTag = Optional.empty();
        for (int place = 0; place < actions.size(); place++) {
            Action action = actions.get(place);
            if (action instanceof Action.PushTag push && push.tag() == Action.Tag.VLAN) {
                hasTag = Optional.of(true);
            } else if (action instanceof Action.PopTag pop && pop.tag() == Action.Tag.VLAN) {
                hasTag = Optional.of(false);
            } else if (action instanceof Action.SetVlan set
                    && set.untagged() == Action.Untagged.PUSH
                    && !hasTag.orElseGet(() -> Prerequisite.VLAN.holdsIn(flow.match()))) {
                return place;
            }
        }
        return -1;
    }

    /** Whether the switch can run an action after pop_mpls without parsing the packet anew. */
    public static boolean needsNoPayload(Action action) {
        if (action instanceof Action.SetField set) {
            Slot slot = set.field().bits().runs().get(0).slot();
            return slot.role() != Slot.Role.HEADER || slot.equals(Slots.ETH_SRC) || slot.equals(Slots.ETH_DST);
        }
        return (action instanceof Action.Output output && output.port() != Ports.TABLE)
                || action instanceof Action.SetVlan
                || action instanceof Action.SetQueue;
    }
}
