package flowproof.engine.interpreter;

import flowproof.engine.host.Host;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Event;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A state of the switch as a person would describe it. Whatever is not said is as in a switch that has just started, and that
 * keeps what the packet commits.
 *
 * @param connection the conntrack fields that every lookup returns
 * @param nextStates the values of ct_state for the first lookups that go on to a table, in order
 */
public record Scenario(Set<Long> deadPorts, Match connection, List<BigInteger> nextStates) {
    static final Scenario USUAL = new Scenario(Set.of(), Match.ANY, List.of());

    /** A packet, and the reply to each frame of it that can have one. */
    public record Exchange(Trace request, List<Trace> replies) {
        public boolean isCertain() {
            return request.doubts().isEmpty()
                    && replies.stream().allMatch(reply -> reply.doubts().isEmpty());
        }
    }

    public Trace run(Pipeline pipeline, Packet packet) {
        return run(pipeline, packet, UnaryOperator.identity());
    }

    Trace run(Pipeline pipeline, Packet packet, UnaryOperator<StateOracle> steering) {
        return Interpreter.run(pipeline, packet, steering.apply(new Run(this, new Connections(), true)), Set.of());
    }

    /** The replies meet the connections and the learned flows that the packet has left. */
    public Exchange runWithReplies(Pipeline pipeline, Packet packet) {
        return runWithReplies(pipeline, packet, UnaryOperator.identity(), frame -> true);
    }

    Exchange runWithReplies(
            Pipeline pipeline, Packet packet, UnaryOperator<StateOracle> steering, Predicate<Effect> isAnswered) {
        Connections connections = new Connections();
        Run first = new Run(this, connections, true);
        Trace request = Interpreter.run(pipeline, packet, steering.apply(first), Set.of());
        List<Flow> learned = first.learned(pipeline, request);
        Pipeline after = learned.isEmpty() ? pipeline : pipeline.with(learned);
        Scenario later = new Scenario(deadPorts, Match.ANY, List.of());
        return new Exchange(
                request,
                request.effects().stream()
                        .filter(isAnswered)
                        .flatMap(effect -> Replies.to(effect).stream())
                        .map(reply -> new Run(later, connections, Replies.mayOpen(reply)).of(after, reply))
                        .toList());
    }

    /** The answers for one packet. */
    private static final class Run implements StateOracle {
        private final Scenario scenario;
        private final Connections connections;
        private final boolean mayOpen;
        private final Iterator<BigInteger> nextStates;

        private final Map<Op.Store, List<Packet>> learns = new LinkedHashMap<>();

        /** What has been said of the present lookup. */
        private Match given;

        Run(Scenario scenario, Connections connections, boolean mayOpen) {
            this.scenario = scenario;
            this.connections = connections;
            this.mayOpen = mayOpen;
            nextStates = scenario.nextStates().iterator();
            given = scenario.connection();
        }

        Trace of(Pipeline pipeline, Packet packet) {
            return Interpreter.run(pipeline, packet, this, Set.of());
        }

        List<Flow> learned(Pipeline pipeline, Trace trace) {
            List<Flow> flows = new ArrayList<>();
            if (!learns.isEmpty()) {
                Map<Integer, Function<Action, Op>> byBridge = new HashMap<>();
                for (Rule rule : trace.rules()) {
                    int table = rule.flow().table();
                    Function<Action, Op> meanings =
                            byBridge.computeIfAbsent(Host.place(table).bridge(), bridge -> pipeline.meanings(table));
                    learns.forEach((store, packets) -> packets.forEach(packet ->
                            LearnedFlows.of(rule, meanings, store, packet).ifPresent(flows::add)));
                }
            }
            return flows;
        }

        @Override
        public void observe(Op op, Packet packet) {
            if (op instanceof Op.Store store && store.destination().kind() == Destination.Kind.TRACK) {
                connections.lookUp(store.values().stream().map(packet::get).toList());
                given = scenario.connection();
            } else if (op instanceof Op.Store store && store.destination().kind() == Destination.Kind.COMMIT) {
                connections.commit(
                        store.values()
                                .subList(
                                        ConntrackModel.CONNECTION_VALUES,
                                        store.values().size()),
                        packet);
            } else if (op instanceof Op.Store store && store.destination().kind() == Destination.Kind.LEARN) {
                learns.computeIfAbsent(store, unused -> new ArrayList<>()).add(packet);
            } else if (op instanceof Op.Mark mark && mark.event() == Event.RECALL && nextStates.hasNext()) {
                given = given.with(Slots.CT_STATE.bits(), nextStates.next().longValue());
            }
        }

        @Override
        public boolean isDown(long port) {
            return scenario.deadPorts().contains(port);
        }

        @Override
        public Match answer(SwitchState.Asked asked, Match fresh) {
            Question question = asked.question();
            if (fresh.terms().size() != 1) {
                return fresh;
            }
            Match.Term term = fresh.terms().get(0);
            Bits into =
                    term.slot().bits(term.mask().getLowestSetBit(), term.mask().bitCount());
            BigInteger value = fresh.value(into);
            if (question.topic() == Question.Topic.LIVENESS) {
                boolean isDead = scenario.deadPorts().stream().map(Ports::name).anyMatch(question.name()::equals);
                value = isDead ? BigInteger.ZERO : value;
            } else if (question.topic() == Question.Topic.CONNECTION) {
                value = connections.answer(question.name(), value, mayOpen);
                // The flags of ct_state are asked for in two parts.
                Bits said = term.slot().equals(Slots.CT_STATE)
                        ? into
                        : Fields.named(question.name()).map(Field::bits).orElse(into);
                value = given.mask(said).signum() != 0 ? given.value(said) : value;
            }
            return Match.ANY.with(into, value, Constant.ones(into.width()));
        }
    }
}
