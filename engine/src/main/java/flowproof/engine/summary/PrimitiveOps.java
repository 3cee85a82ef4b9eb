package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Footprint;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.summary.branching.CaseSplit;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.SendAnalysis;
import flowproof.engine.summary.branching.Widening;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Evaluates the operations that have no children. */
final class PrimitiveOps {
    private static final Bits NAT_FLAGS = ConntrackModel.TRANSLATED_ENDS;

    private final Space space;
    private SymbolicPacket arrived;
    private final Diagrams dd;
    private final ChoiceVariables choices;
    private final SymbolicConntrack conntrack;
    private final Widening widening;
    private final int ingress;
    private final boolean readsNatFlags;
    private final BitSet frameSlots = new BitSet();
    private final Map<Object, Test> tests = new IdentityHashMap<>();
    private final Map<Op, Map<Word, Word>> computed = new IdentityHashMap<>();

    /** What a condition reads, and how it has come out for the words there. */
    private record Test(Condition condition, List<Operand> operands, Map<List<Word>, CaseSplit<Boolean>> splits) {
        static Test of(Condition condition) {
            List<Operand> operands = Footprint.operands(new Op.If(condition, Op.NOTHING, Op.NOTHING));
            return new Test(condition, operands.stream().distinct().toList(), new HashMap<>());
        }

        List<Slot> slots() {
            return operands.stream()
                    .flatMap(operand -> operand instanceof Bits bits ? bits.runs().stream() : Stream.empty())
                    .map(Bits.Run::slot)
                    .toList();
        }
    }

    PrimitiveOps(
            Space space,
            Pipeline pipeline,
            ChoiceVariables choices,
            SymbolicConntrack conntrack,
            Widening widening,
            int ingress) {
        this.widening = widening;
        this.space = space;
        arrived = space.arriving();
        this.choices = choices;
        this.conntrack = conntrack;
        this.ingress = ingress;
        readsNatFlags = choices.isAnyState() && pipeline.readsNatFlags();
        dd = space.dd();
        space.layout().slots().stream()
                .filter(Destination.Cargo.FRAME::includes)
                .forEach(slot -> frameSlots.set(slot.id()));
    }

    CaseSplit<Boolean> test(Condition condition, GuardedState path, CallFrame frame) {
        return split(tests.computeIfAbsent(condition, unused -> Test.of(condition)), path, frame);
    }

    boolean isBehindPatch(GuardedState path, CallFrame frame) {
        return space.layout().has(Slots.CROSSINGS)
                && frame.read(path, Slots.CROSSINGS.bits())
                                .valueAt(dd, new BitSet())
                                .signum()
                        != 0;
    }

    List<GuardedState> run(Op op, GuardedState path, CallFrame frame) {
        if (op instanceof Op.Ask ask) {
            return ask(ask, path, frame);
        } else if (op instanceof Op.Revert revert) {
            return revert(revert, path, frame);
        } else if (op instanceof Op.Store store
                && store.destination().kind() == Destination.Kind.TRACK
                && !choices.isAnyState()) {
            return conntrack.lookUp(store, path, frame);
        }
        return List.of(step(op, path, frame));
    }

    /** The operations that never split a path. */
    private GuardedState step(Op op, GuardedState path, CallFrame frame) {
        PacketState state = path.state();
        if (op instanceof Op.Assign assign) {
            return path.write(assign.to(), frame.read(path, assign.from()));
        } else if (op instanceof Op.Translate translate) {
            return compute(op, translate.bits(), word -> word.translated(dd, translate.values()), path, frame);
        } else if (op instanceof Op.Decrement decrement) {
            return compute(op, decrement.bits(), word -> word.decremented(dd), path, frame);
        } else if (op instanceof Op.Push push) {
            List<Word> stack = new ArrayList<>(state.stack());
            stack.add(frame.read(path, push.value()));
            return path.with(state.with(state.actionSet(), stack));
        } else if (op instanceof Op.Pop pop && !state.stack().isEmpty()) {
            int top = state.stack().size() - 1;
            return path.with(state.with(
                            state.actionSet(), List.copyOf(state.stack().subList(0, top))))
                    .write(pop.to(), state.stack().get(top).resized(pop.to().width()));
        } else if (op instanceof Op.WriteSet write) {
            return path.with(state.with(state.actionSet().with(write.entries()), state.stack()));
        } else if (op instanceof Op.Store store
                && store.destination().kind() == Destination.Kind.COMMIT
                && !choices.isAnyState()) {
            return conntrack.commit(store, path, frame);
        } else if (op instanceof Op.Control control) {
            return switch (control) {
                case END_LIST -> path.with(PacketState.Status.LIST_ENDED);
                case EXIT -> path.with(PacketState.Status.EXITED);
                default -> path.with(state.with(ActionSet.EMPTY, state.stack()));
            };
        }
        return observe(op, path, frame);
    }

    /** The operations that add to the fate. */
    private GuardedState observe(Op op, GuardedState path, CallFrame frame) {
        if (op instanceof Op.Emit emit && emit.destination().kind() == Destination.Kind.PORT) {
            frame.note(path, frameSlots);
            frame.add(
                    path,
                    new Fate.Delivery(
                            frame.read(path, emit.values().get(0)),
                            path.store().cargo(Destination.Cargo.FRAME),
                            false));
        } else if (op instanceof Op.Emit emit
                && SendAnalysis.maySend(emit.destination().kind())) {
            frame.add(
                    path,
                    Fate.Doubt.unmodelled("the action " + emit.destination().detail() + " has no model"));
        } else if (op instanceof Op.Ends) {
            frame.add(path, frame.place());
        } else if (op instanceof Op.GiveUp giveUp) {
            frame.add(path, Fate.Doubt.of(giveUp));
            return path.with(PacketState.Status.EXITED);
        } else if (op instanceof Op.Scramble) {
            // A paused packet ends at the controller. All else that rewrites a whole packet has raised a doubt already.
            frame.add(path, frame.place());
            return path.with(PacketState.Status.EXITED);
        } else if (op instanceof Op.Mark mark
                && mark.event() == Event.RECALL_FLAGS
                && path.state()
                        .tracked()
                        .filter(SymbolicConntrack.Lookup::isTranslated)
                        .isPresent()) {
            frame.add(path, new Fate.Met(Quirk.LOOKUP_AFTER_NAT));
        }
        return path;
    }

    private GuardedState compute(Op op, Bits bits, UnaryOperator<Word> function, GuardedState path, CallFrame frame) {
        return path.write(
                bits,
                computed.computeIfAbsent(op, unused -> new HashMap<>())
                        .computeIfAbsent(frame.read(path, bits), function));
    }

    private List<GuardedState> ask(Op.Ask ask, GuardedState path, CallFrame frame) {
        Question.Topic topic = ask.question().topic();
        if (topic == Question.Topic.CHOICE) {
            return frame.branch(
                    path,
                    choices.bucket(ask, frame.read(path, ask.key())),
                    (part, index) -> List.of(part.write(
                            ask.into(),
                            Word.of(BigInteger.valueOf(index), ask.into().width()))));
        } else if (topic == Question.Topic.OPAQUE) {
            frame.add(
                    path,
                    Fate.Doubt.unmodelled(
                            "there is no model of " + ask.question().name()));
        } else if (choices.leavesOpen(ask.question()) && ask.into().equals(NAT_FLAGS) && !readsNatFlags) {
            // An address may be translated to itself, so to translate both ends covers all cases, in one path and not
            // four.
            return List.of(path.write(
                    ask.into(), choices.fix(ask, path.state().recirculations(), Constant.ones(NAT_FLAGS.width()))));
        } else if (topic == Question.Topic.LENGTH || choices.leavesOpen(ask.question())) {
            List<Word> key = frame.read(path, ChoiceVariables.keyOf(ask));
            return List.of(
                    path.write(ask.into(), choices.open(ask, key, path.state().recirculations())));
        } else if (topic == Question.Topic.CONNECTION && !choices.isAnyState()) {
            return List.of(conntrack.answer(ask, path, frame));
        }
        return List.of(path.write(ask.into(), conntrack.fresh(ask, path, frame)));
    }

    /** The words that a revert goes back to. */
    void startWith(SymbolicPacket start) {
        arrived = start;
    }

    private List<GuardedState> revert(Op.Revert revert, GuardedState path, CallFrame frame) {
        List<Slot> changed = revert.slots().stream()
                .filter(slot -> !frame.read(path, slot.bits()).equals(arrived.get(slot)))
                .toList();
        if (changed.isEmpty()) {
            return List.of(path);
        }
        Bits bits = Bits.of(changed);
        Test test = tests.computeIfAbsent(revert, unused -> Test.of(new Condition.AnyOf(revert.where())));
        return frame.branch(
                path,
                split(test, path, frame),
                (part, holds) -> List.of(holds ? part.write(bits, arrived.read(bits)) : part));
    }

    private CaseSplit<Boolean> split(Test test, GuardedState path, CallFrame frame) {
        return test.splits().computeIfAbsent(frame.read(path, test.operands()), words -> {
            int holds = holds(test.condition(), path.store());
            CaseSplit<Boolean> split = new CaseSplit<>(
                    List.of(new CaseSplit.Case<>(holds, true), new CaseSplit.Case<>(dd.not(holds), false)));
            return widening.of(split, test.slots(), path.store());
        });
    }

    private int holds(Condition condition, SymbolicPacket store) {
        if (!(condition instanceof Condition.Same same)) {
            return space.holds(condition, store);
        }
        // Only ports are compared. Among those that packets can come in on, the relation is small.
        Word left = store.read(same.left());
        Word right = store.read(same.right());
        int equal = left.crossedBits(right) == 0 ? Diagrams.TRUE : ingress;
        for (int bit = left.width() - 1; bit >= 0; bit--) {
            equal = dd.minus(equal, dd.xor(left.bit(bit), right.bit(bit)));
        }
        return equal;
    }
}
