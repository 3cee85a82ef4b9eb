package flowproof.engine.interpreter;

import flowproof.engine.host.BridgeTable;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The flows that a packet's {@code learn} actions have added. */
final class LearnedFlows {
    private LearnedFlows() {}

    /**
     * The flow that one of a rule's actions makes of a packet.
     *
     * @param meanings the operations of an action, one of which is the store that has just run
     */
    static Optional<Flow> of(Rule rule, Function<Action, Op> meanings, Op.Store store, Packet packet) {
        List<Flow> flows = new ArrayList<>();
        Action.visit(rule.flow().actions(), action -> {
            if (action instanceof Action.Learn learn
                    && Op.children(meanings.apply(learn)).contains(store)) {
                flows.add(of(learn, packet, rule));
            }
        });
        return flows.stream().findFirst();
    }

    private static Flow of(Action.Learn learn, Packet packet, Rule learner) {
        Origin by = learner.origin();
        Match match = Match.ANY;
        List<Action> actions = new ArrayList<>();
        for (Action.LearnPart part : learn.parts()) {
            int width = part.target().map(Subfield::width).orElse(Short.SIZE);
            BigInteger value = packet.get(part.source().operand(width));
            if (part.target().isEmpty()) {
                actions.add(
                        value.longValue() == Ports.CONTROLLER
                                ? Action.Controller.plain(Action.WHOLE_PACKET)
                                : new Action.Output(value.longValue()));
            } else if (part.kind() == Action.LearnKind.MATCH) {
                match = match.with(part.target().get().bits(), value, Constant.ones(width));
            } else {
                Subfield to = part.target().get();
                actions.add(new Action.SetField(
                        to.field(),
                        value.shiftLeft(to.offset()),
                        Constant.ones(width).shiftLeft(to.offset())));
            }
        }
        Flow flow = new Flow(by, learn.table(), learn.priority(), match, List.copyOf(actions));
        Origin origin = new Origin(by.file(), by.line(), () -> "learned: " + ActionText.of(flow));
        BridgeTable place = new BridgeTable(Host.place(learner.flow().table()).bridge(), learn.table());
        return new Flow(origin, place.id(), flow.priority(), match, flow.actions());
    }
}
