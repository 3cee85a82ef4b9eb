package flowproof.engine.interpreter;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.QuirkEvents;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.quirk.Translation;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** Runs one packet through a pipeline, with no diagrams. It is the reference that the other methods are held to. */
public final class Interpreter {
    /** Copies can multiply a packet without passing any of Open vSwitch's limits. */
    private static final int MOST_STEPS = 200_000;

    private final Pipeline pipeline;
    private final Packet arrival;
    private final StateOracle state;
    private final Set<Rule> winners;
    private final List<Trace.Step> steps = new ArrayList<>();
    private final List<Effect> effects = new ArrayList<>();

    private Packet packet;
    private ActionSet actionSet = ActionSet.EMPTY;
    private List<BigInteger> stack = new ArrayList<>();
    private List<Effect> stored = new ArrayList<>();
    private Status status = Status.RUNNING;
    private int choices;
    private int depth;
    private int lookups;
    private int recirculations;
    private Translation translation;

    private enum Status {
        RUNNING,
        LIST_ENDED,
        EXITED,
        LOOPED
    }

    private Interpreter(Pipeline pipeline, Packet arrival, StateOracle state, Set<Rule> winners) {
        this.arrival = arrival;
        translation = Translation.start(pipeline.dialect() == Dialect.OVS);
        this.winners = winners;
        this.pipeline = pipeline;
        packet = arrival;
        this.state = state;
    }

    public static Trace run(Pipeline pipeline, Packet packet, SwitchState state) {
        return run(pipeline, packet, state, Set.of());
    }

    /** The given rules win their ties. Other ties go to the rule that comes first in the file. */
    public static Trace run(Pipeline pipeline, Packet packet, SwitchState state, Set<Rule> winners) {
        return run(pipeline, packet, state.answers()::getOrDefault, winners);
    }

    static Trace run(Pipeline pipeline, Packet packet, StateOracle state, Set<Rule> winners) {
        Interpreter interpreter = new Interpreter(pipeline, packet, state, winners);
        interpreter.pass(pipeline.start());
        return new Trace(
                packet,
                List.copyOf(interpreter.steps),
                ConcreteRewriting.of(pipeline.setting().rewriting(), packet, List.copyOf(interpreter.effects)));
    }

    /** One pass through the tables. A loop undoes all of it but what was learned, which happens at once. */
    private void pass(Op op) {
        int first = effects.size();
        run(op);
        if (status == Status.LOOPED) {
            effects.subList(first, effects.size())
                    .removeIf(effect -> effect.destination().kind() != Destination.Kind.LEARN);
        }
    }

    private void run(Op op) {
        if (status != Status.RUNNING) {
            return;
        }
        QuirkEvents.eventOf(op).ifPresent(event -> meet(translation.after(event, numberOf(op))));
        if (op instanceof Op.Seq seq) {
            seq.ops().forEach(this::run);
        } else if (op instanceof Op.If branch) {
            run(holds(branch.condition()) ? branch.then() : branch.otherwise());
        } else if (op instanceof Op.Assign assign) {
            packet = packet.with(assign.to(), packet.get(assign.from()));
        } else if (op instanceof Op.Revert revert) {
            for (Slot slot : TableLookup.matchesAny(revert.where(), packet) ? revert.slots() : List.<Slot>of()) {
                packet = packet.with(slot.bits(), arrival.get(slot));
            }
        } else if (op instanceof Op.Translate translate) {
            BigInteger value = packet.get(translate.bits());
            packet = packet.with(translate.bits(), translate.values().getOrDefault(value, value));
        } else if (op instanceof Op.Decrement decrement) {
            packet = packet.with(decrement.bits(), packet.get(decrement.bits()).subtract(BigInteger.ONE));
        } else if (op instanceof Op.Push push) {
            stack.add(packet.get(push.value()));
        } else if (op instanceof Op.Pop pop) {
            packet = stack.isEmpty() ? packet : packet.with(pop.to(), stack.remove(stack.size() - 1));
        } else if (op instanceof Op.Emit emit) {
            emit(emit);
        } else if (op instanceof Op.Mark mark) {
            state.observe(mark, packet);
            if (mark.event() == Event.RECALL) {
                steps.add(new Trace.Tracked());
            }
        } else if (op instanceof Op.Ends ends) {
            steps.add(new Trace.Ended(ends.why(), packet.get(ends.number()).longValue()));
        } else if (op instanceof Op.Store store) {
            state.observe(store, packet);
            store(new Effect(store.destination(), values(store.values()), Packet.ZERO));
        } else if (op instanceof Op.Lookup lookup) {
            lookUp(lookup);
        } else if (op instanceof Op.Block block) {
            runList(block.body());
        } else if (op instanceof Op.Copy copy) {
            runCopy(copy);
        } else if (op instanceof Op.WriteSet write) {
            actionSet = actionSet.with(write.entries());
        } else if (op instanceof Op.Ask ask) {
            ask(ask);
        } else if (op instanceof Op.Scramble scramble) {
            read(scramble.question(), List.of(), Match.ANY, Match.ANY);
            status = state.steered().isPresent() ? Status.EXITED : status;
        } else if (op instanceof Op.GiveUp giveUp) {
            giveUp(giveUp.reason());
        } else if (op instanceof Op.EnterGroup group) {
            steps.add(new Trace.GroupRun(
                    requireNonNull(pipeline.ruleset().groups().get(group.id()))));
        } else if (op instanceof Op.Control control) {
            control(control);
        }
    }

    private void ask(Op.Ask ask) {
        Match fresh = Match.ANY.with(
                ask.into(), packet.get(ask.fresh()), Constant.ones(ask.into().width()));
        Match offered = state.steered()
                .flatMap(oracle -> oracle.answer(ask, packet, recirculations))
                .map(value ->
                        fresh.with(ask.into(), value, Constant.ones(ask.into().width())))
                .orElse(fresh);
        read(ask.question(), values(ask.key()), fresh, offered);
    }

    private OptionalLong numberOf(Op op) {
        return QuirkEvents.numberOf(op)
                .map(number -> OptionalLong.of(packet.get(number).longValue()))
                .orElse(OptionalLong.empty());
    }

    private void meet(Translation.Step step) {
        translation = step.next();
        for (Quirk quirk : step.met()) {
            if (quirk.reach() != Quirk.Reach.UNSEEN && !steps.contains(new Trace.Met(quirk))) {
                steps.add(new Trace.Met(quirk));
            }
        }
    }

    private void emit(Op.Emit emit) {
        Effect effect = new Effect(
                emit.destination(),
                values(emit.values()),
                packet.keep(emit.destination().kind().cargo()::includes));
        if (effect.port().isPresent() && state.isDown(effect.port().getAsLong())) {
            steps.add(new Trace.Ended(Ending.DEAD_PORT, effect.port().getAsLong()));
        } else {
            effects.add(effect);
        }
    }

    private void control(Op.Control op) {
        switch (op) {
            case CLEAR_SET -> actionSet = ActionSet.EMPTY;
            case END_LIST -> status = Status.LIST_ENDED;
            case EXIT -> status = Status.EXITED;
            case RUN_SET -> {
                Op held = actionSet.toOp();
                actionSet = ActionSet.EMPTY;
                runList(held);
            }
        }
    }

    private void runList(Op list) {
        run(list);
        if (status == Status.LIST_ENDED) {
            status = Status.RUNNING;
        }
    }

    private void lookUp(Op.Lookup lookup) {
        if (depth >= Pipeline.MAX_DEPTH || lookups > Pipeline.MAX_LOOKUPS) {
            if (packet.isSet(Slots.CROSSINGS.bits())) {
                giveUp(Pipeline.LOOP_BEHIND_PATCH);
                return;
            }
            meet(translation.after(Event.LOOP, OptionalLong.empty()));
            steps.add(new Trace.Loop());
            status = Status.LOOPED;
            return;
        }
        if (steps.size() > MOST_STEPS) {
            giveUp("a packet and its copies take more than " + MOST_STEPS + " lookups");
            return;
        }
        lookups++;
        meet(translation.after(Event.LOOKUP, OptionalLong.empty()));
        Packet actual = packet;
        run(lookup.view());
        List<Rule> best = TableLookup.best(pipeline.table(lookup.table()), packet);
        Set<Rule> preferred = state.steered()
                .filter(oracle -> !ActionEquality.allSame(best))
                .map(oracle -> Set.of(oracle.winner(best, packet)))
                .orElse(winners);
        best.sort(Comparator.comparing(rule -> !preferred.contains(rule)));
        packet = actual;
        Op op = best.isEmpty() ? lookup.onMiss() : best.get(0).op();
        steps.add(
                best.isEmpty()
                        ? new Trace.Miss(lookup.table())
                        : new Trace.Hit(
                                best.get(0),
                                best.stream()
                                        .filter(rule -> !ActionEquality.same(rule, best.get(0)))
                                        .toList()));
        int outer = depth;
        depth += lookup.deepens() ? 1 : 0;
        runList(op);
        depth = outer;
    }

    private void runCopy(Op.Copy copy) {
        Packet original = packet;
        ActionSet originalSet = actionSet;
        List<BigInteger> originalStack = new ArrayList<>(stack);
        Translation before = translation;
        meet(before.enter(copy.scope()));
        switch (copy.kind()) {
            case CLONE -> runList(copy.body());
            case RECIRCULATION -> recirculate(copy.body());
            case BUCKET -> {
                depth++;
                runList(copy.body());
                depth--;
                status = status == Status.EXITED ? Status.RUNNING : status;
            }
        }
        meet(before.leave(copy.scope(), translation));
        packet = original;
        if (copy.kind() != Op.CopyKind.BUCKET) {
            actionSet = originalSet;
            stack = originalStack;
        }
    }

    private void recirculate(Op body) {
        if (recirculations == Pipeline.MAX_RECIRCULATIONS) {
            giveUp(Pipeline.ENDLESS_RECIRCULATION);
            return;
        }
        Interpreter copy = new Interpreter(pipeline, arrival, state, winners);
        copy.packet = packet;
        copy.translation = translation;
        copy.actionSet = actionSet;
        copy.stack = new ArrayList<>(stack);
        copy.stored = new ArrayList<>(stored);
        copy.choices = choices;
        copy.recirculations = recirculations + 1;
        copy.steps.addAll(steps);
        copy.pass(body);
        steps.addAll(copy.steps.subList(steps.size(), copy.steps.size()));
        effects.addAll(copy.effects);
        translation = copy.translation;
    }

    private void store(Effect change) {
        List<Effect> earlier =
                storedIn(change.destination().kind(), change.values().get(0));
        if (!earlier.isEmpty() && earlier.get(earlier.size() - 1).equals(change)) {
            return;
        }
        StringBuilder detail = new StringBuilder(change.destination().detail());
        List<BigInteger> values = new ArrayList<>(change.values());
        for (Effect before : earlier) {
            detail.append(Op.Store.AFTER).append(before.destination().detail());
            values.addAll(before.values());
        }
        effects.add(new Effect(new Destination(change.destination().kind(), detail.toString()), values, Packet.ZERO));
        stored.add(change);
    }

    private List<Effect> storedIn(Destination.Kind kind, BigInteger scope) {
        return stored.stream()
                .filter(change -> change.destination().kind() == kind
                        && change.values().get(0).equals(scope))
                .toList();
    }

    /** The state gives the offered answer unless it knows better. */
    private void read(Question question, List<BigInteger> key, Match fresh, Match offered) {
        SwitchState.Asked asked = new SwitchState.Asked(
                question,
                question.topic() == Question.Topic.CHOICE
                        ? Stream.concat(Stream.of(BigInteger.valueOf(choices++)), key.stream())
                                .toList()
                        : key,
                question.topic() == Question.Topic.CONNECTION
                        ? storedIn(Destination.Kind.COMMIT, key.get(0))
                        : List.of(),
                packet.keep(question.reads()::includes));
        Match answer = state.answer(asked, offered);
        steps.add(new Trace.Read(asked, answer, packet.with(answer).equals(packet.with(fresh))));
        packet = packet.with(answer);
    }

    private void giveUp(String reason) {
        steps.add(new Trace.GaveUp(reason));
        status = Status.EXITED;
    }

    private boolean holds(Condition condition) {
        if (condition instanceof Condition.Same same) {
            return packet.get(same.left()).equals(packet.get(same.right()));
        }
        return TableLookup.matchesAny(((Condition.AnyOf) condition).matches(), packet);
    }

    private List<BigInteger> values(List<Operand> operands) {
        return operands.stream().map(packet::get).toList();
    }
}
