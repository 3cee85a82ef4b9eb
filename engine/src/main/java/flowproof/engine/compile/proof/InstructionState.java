package flowproof.engine.compile.proof;

import flowproof.engine.classifier.Registers;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.program.Forward;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The state of a packet in OpenFlow's pipeline: its next table, registers, action set and the frames that have left. It
 * gives the semantics of only those instructions that the compiler emits, and any other is a fault.
 *
 * @param table where it goes next, or {@link #ENDED}
 * @param written the action set
 */
record InstructionState(
        int table, Map<String, BigInteger> registers, List<Action> written, List<Copy> copies, String fault) {
    static final int ENDED = -1;
    static final InstructionState START = new InstructionState(0, Map.of(), List.of(), List.of(), "");

    /** A frame that has left. */
    record Copy(long port, Frame frame) {}

    /** What a frame must have been for the actions on its tag to be right. */
    enum Tagging {
        EITHER,
        TAGGED,
        UNTAGGED
    }

    /** The headers that were written, by the names that {@link Forward} has for them. */
    record Frame(Map<String, BigInteger> rewrites, int decrements, Tagging was) {
        static final Frame UNCHANGED = new Frame(Map.of(), 0, Tagging.EITHER);

        Frame with(String field, BigInteger value, Tagging needed) {
            Map<String, BigInteger> more = new HashMap<>(rewrites);
            more.put(field, value);
            return new Frame(more, decrements, was == Tagging.EITHER ? needed : was);
        }
    }

    /** A table without a matching flow drops the packet, and does not run its action set. */
    InstructionState missed() {
        return new InstructionState(ENDED, Map.of(), List.of(), copies, fault);
    }

    InstructionState failed(String why) {
        return new InstructionState(ENDED, Map.of(), List.of(), List.of(), why);
    }

    InstructionState after(List<Action> actions, Map<Long, Group> groups) {
        Map<String, BigInteger> values = new HashMap<>(registers);
        List<Action> set = written;
        List<Action> applied = new ArrayList<>();
        int next = ENDED;
        for (Action action : actions) {
            if (action instanceof Action.GotoTable jump) {
                next = jump.table();
            } else if (action instanceof Action.WriteActions write) {
                set = ActionSet.after(set, write.actions());
            } else if (action == Action.Simple.CLEAR_ACTIONS) {
                set = List.of();
            } else if (action instanceof Action.SetField write
                    && write.field().bits().runs().get(0).slot().role() == Slot.Role.REGISTER) {
                String key = Registers.key(write.field().bits().toString());
                values.put(
                        key,
                        values.getOrDefault(key, BigInteger.ZERO)
                                .andNot(write.mask())
                                .or(write.value()));
            } else {
                applied.add(action);
            }
        }
        if (next == ENDED) {
            applied.addAll(set);
        }
        List<Copy> sent = new ArrayList<>(copies);
        Optional<Frame> frame = run(applied, Frame.UNCHANGED, groups, sent);
        if (frame.isEmpty() || (next != ENDED && (next <= table || !frame.get().equals(Frame.UNCHANGED)))) {
            return failed("the proof cannot follow actions=" + ActionText.of(actions));
        }
        sent.sort(Comparator.comparingLong(Copy::port));
        return next == ENDED
                ? new InstructionState(ENDED, Map.of(), List.of(), sent, "")
                : new InstructionState(next, values, set, sent, "");
    }

    private static Optional<Frame> run(List<Action> actions, Frame start, Map<Long, Group> groups, List<Copy> sent) {
        Optional<Frame> frame = Optional.of(start);
        for (Action action : actions) {
            frame = frame.flatMap(before -> run(action, before, groups, sent));
        }
        return frame;
    }

    private static Optional<Frame> run(Action action, Frame frame, Map<Long, Group> groups, List<Copy> sent) {
        boolean hasTag = !BigInteger.ZERO.equals(frame.rewrites().get(Forward.VLAN));
        if (action instanceof Action.Output || action.equals(Action.Controller.plain(Action.WHOLE_PACKET))) {
            sent.add(new Copy(action instanceof Action.Output output ? output.port() : Ports.CONTROLLER, frame));
            return Optional.of(frame);
        } else if (action instanceof Action.ToGroup to) {
            return Optional.ofNullable(groups.get(to.id()))
                    .filter(group -> group.type() == Group.Type.ALL || group.type() == Group.Type.INDIRECT)
                    .filter(group -> group.buckets().stream()
                            .allMatch(bucket -> run(ActionSet.after(List.of(), bucket.actions()), frame, groups, sent)
                                    .isPresent()))
                    .map(group -> frame);
        } else if (action.equals(new Action.DecrementTtl(List.of()))
                && !frame.rewrites().containsKey("nw_ttl")) {
            return Optional.of(new Frame(frame.rewrites(), frame.decrements() + 1, frame.was()));
        } else if (action instanceof Action.SetField set
                && set.mask().bitCount() == set.field().width()) {
            return Optional.of(frame.with(set.field().name(), set.value(), Tagging.EITHER));
        } else if (action instanceof Action.SetVlan set && set.untagged() == Action.Untagged.BY_DIALECT && hasTag) {
            boolean isVid = set.part() == Action.VlanPart.VID;
            return Optional.of(frame.with(
                            isVid ? Forward.VLAN : "vlan_pcp", BigInteger.valueOf(set.value()), Tagging.TAGGED))
                    .filter(after -> !isVid || set.value() != 0);
        } else if (action instanceof Action.PopTag pop && pop.tag() == Action.Tag.VLAN && hasTag) {
            return Optional.of(frame.with(Forward.VLAN, BigInteger.ZERO, Tagging.TAGGED));
        } else if (action.equals(new Action.PushTag(Action.Tag.VLAN, EtherTypes.VLAN))
                && frame.was() == Tagging.EITHER) {
            // No program gives this ID, so the frame is wrong until another is written.
            return Optional.of(frame.with(Forward.VLAN, BigInteger.ONE.negate(), Tagging.UNTAGGED));
        }
        return Optional.empty();
    }
}
