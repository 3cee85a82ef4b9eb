package flowproof.engine.compile.proof;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.TableSemantics;
import flowproof.engine.compile.emit.Headers;
import flowproof.engine.compile.emit.OutputActions;
import flowproof.engine.compile.proof.InstructionState.Copy;
import flowproof.engine.compile.proof.InstructionState.Frame;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.program.Forward;
import flowproof.engine.tracetree.Header;
import flowproof.engine.tracetree.TreeDecisions;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves a ruleset equal to a program. All packets run through the flows symbolically, with an {@link InstructionState}
 * at each terminal, and the frames that leave are compared with the program's action. It shares nothing with the code
 * that made the flows.
 */
public final class FlowProof {
    private static final int MOST_PROBES = 100;
    private static final int FEWEST_PROBES = 20;

    /** The interpreter tries each flow, so a large ruleset gets fewer packets. */
    private static final int PROBED_FLOWS = 2_000_000;

    private final ComputationalLoad load;
    private final Ruleset ruleset;
    private final PacketSpace packets;
    private final ProgramSpace space;
    private final Diagrams dd;
    private final int wanted;
    private final int finalStates;

    /**
     * Throws {@link BadInput} if the program fails for some packet, or gives an action that OpenFlow lacks.
     *
     * @param partitions sets that will be compared with its results, by their fields' keys
     */
    public FlowProof(ComputationalLoad load, Headers headers, Ruleset ruleset, Map<String, Set<Atoms>> partitions) {
        this.load = load;
        this.ruleset = ruleset;
        load.budget().checkTime();
        Set<Match> tags = new LinkedHashSet<>();
        ruleset.visitActions(action -> {
            if (action instanceof Action.SetVlan set && set.part() == Action.VlanPart.VID) {
                tags.add(taggedWith(set.value()));
            }
        });
        packets = new PacketSpace(load, headers, ruleset.flows(), List.copyOf(tags), partitions);
        space = packets.space();
        dd = space.dd();
        int actions = dd.ite(packets.wellFormed(), space.of(load.program().function()), Diagrams.FALSE);
        wanted = space.map(actions, action -> OutputActions.checked(action, load.program()));
        int states = space.terminal(InstructionState.START);
        for (Map.Entry<Integer, List<Entry>> table : packets.tables().entrySet()) {
            states = through(table.getKey(), new TableSemantics(space, table.getValue()), states);
        }
        finalStates = space.map(states, state -> ((InstructionState) state).missed());
    }

    public PacketSpace packets() {
        return packets;
    }

    private int through(int table, TableSemantics semantics, int states) {
        int here = dd.ite(
                space.where(states, state -> ((InstructionState) state).table() == table), states, Diagrams.FALSE);
        int moved = space.bind(here, state -> {
            InstructionState reached = (InstructionState) state;
            int hits = space.map(
                    semantics.lookUp(reached.registers()),
                    outcome -> outcome instanceof List<?> actions
                            ? reached.after(
                                    actions.stream().map(Action.class::cast).toList(), ruleset.groups())
                            : reached.failed(TableSemantics.TIE.toString()));
            return dd.orElse(hits, space.terminal(reached.missed()));
        });
        return dd.orElse(moved, states);
    }

    /** The packets that the rules treat otherwise than the program does. Some may be allowed to go to the controller instead. */
    public int wrong(boolean mayAskController) {
        List<Copy> asking = List.of(new Copy(Ports.CONTROLLER, Frame.UNCHANGED));
        int pairs = space.combine(List.of(dd.orElse(wanted, space.terminal(asking)), finalStates), pair -> {
            InstructionState reached = (InstructionState) pair.get(1);
            boolean isExcused = pair.get(0).equals(asking)
                    || (mayAskController && reached.copies().equals(asking));
            return isExcused ? Diagrams.FALSE : dd.not(agreeing(pair.get(0), reached));
        });
        return space.bind(pairs, set -> (Integer) set);
    }

    /** Throws {@link IllegalStateException} unless the proof holds, and the two interpreters agree with it on some packets. */
    public void check(boolean mayAskController) {
        int wrong = wrong(mayAskController);
        Random random = new Random(1);
        if (wrong != Diagrams.FALSE) {
            throw new IllegalStateException("the flows and the program disagree on " + packets.draw(wrong, random));
        }
        ConcreteCheck concrete = new ConcreteCheck(ruleset);
        Map<String, Header> headers = Header.of(load.program());
        int count = Math.max(
                FEWEST_PROBES,
                Math.min(MOST_PROBES, PROBED_FLOWS / (1 + ruleset.flows().size())));
        for (int probe = 0; probe < count; probe++) {
            load.budget().checkTime();
            Packet packet = packets.draw(wanted, random);
            Map<String, BigInteger> fields = new HashMap<>();
            headers.forEach((key, header) -> fields.put(key, header.valueIn(packet)));
            Object action = load.program().run(fields);
            if (!concrete.gives(packet, action) && !(mayAskController && concrete.gives(packet, TreeDecisions.ASK))) {
                throw new IllegalStateException("the interpreters of the flows and the program disagree on " + packet);
            }
        }
    }

    /** The packets for which an action and what the rules do come to the same. */
    private int agreeing(Object action, InstructionState reached) {
        List<Long> ports = action instanceof Forward forward
                ? forward.ports().stream().map(OutputActions::number).sorted().toList()
                : List.of();
        if (!reached.fault().isEmpty()
                || !ports.equals(reached.copies().stream().map(Copy::port).toList())) {
            return Diagrams.FALSE;
        }
        int agreeing = Diagrams.TRUE;
        for (Copy copy : reached.copies()) {
            agreeing = dd.and(agreeing, agreeing((Forward) action, copy.frame()));
        }
        return agreeing;
    }

    private int agreeing(Forward action, Frame frame) {
        int tagged = having(Prerequisite.VLAN);
        int agreeing =
                switch (frame.was()) {
                    case EITHER -> Diagrams.TRUE;
                    case TAGGED -> tagged;
                    case UNTAGGED -> dd.not(tagged);
                };
        if (frame.decrements() != (action.decrementsTtl() ? 1 : 0)) {
            agreeing = dd.minus(agreeing, having(Prerequisite.IP));
        }
        Map<String, BigInteger> ours = byProtocol(action.rewrites());
        Map<String, BigInteger> theirs = byProtocol(frame.rewrites());
        Optional<BigInteger> vlan = Optional.ofNullable(ours.get(Forward.VLAN));
        for (String name :
                Stream.concat(ours.keySet().stream(), theirs.keySet().stream()).toList()) {
            if (Objects.equals(ours.get(name), theirs.get(name))) {
                continue;
            }
            int matters =
                    switch (name) {
                        case Forward.VLAN -> dd.not(keepsTag(ours.get(name), theirs.get(name)));
                        case "vlan_pcp" ->
                            vlan.map(id -> id.signum() == 0 ? Diagrams.FALSE : Diagrams.TRUE)
                                    .orElse(tagged);
                        default -> having(Fields.get(name).prerequisite());
                    };
            agreeing = dd.minus(agreeing, matters);
        }
        return agreeing;
    }

    /** The packets that already have the tag which only one side gives them. */
    private int keepsTag(@Nullable BigInteger ours, @Nullable BigInteger theirs) {
        if (ours != null && theirs == null && ours.signum() == 0) {
            return dd.not(having(Prerequisite.VLAN));
        }
        return ours == null && theirs != null && theirs.signum() > 0
                ? packets.set(List.of(taggedWith(theirs.intValue())))
                : Diagrams.FALSE;
    }

    private static Match taggedWith(int vlan) {
        return Match.of(Slots.VLAN_TCI.bits(0, 12), vlan)
                .with(Slots.VLANS.get(0).present(), 1);
    }

    private static Map<String, BigInteger> byProtocol(Map<String, BigInteger> rewrites) {
        Map<String, BigInteger> split = new HashMap<>();
        rewrites.forEach((name, value) -> (name.startsWith("tp_")
                        ? Stream.of("tcp", "udp", "sctp").map(protocol -> name.replace("tp", protocol))
                        : Stream.of(name))
                .forEach(own -> split.put(own, value)));
        return split;
    }

    private int having(Prerequisite header) {
        return packets.set(header.anyOf());
    }
}
