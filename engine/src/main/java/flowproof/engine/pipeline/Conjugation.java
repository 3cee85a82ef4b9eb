package flowproof.engine.pipeline;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.lowering.ResultOps;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Footprint;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.setting.FieldPermutation;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Puts a pipeline into the numbers of the outside: the result acts as if each packet were translated on its way in and
 * back on its way out.
 *
 * <p>The renumbered slots hold the outside's numbers throughout. Matches become their pre-images and constants are
 * translated, so a rule that was renumbered properly becomes equal to its original, and the two sides of a comparison stay
 * in lockstep. Only an operation that does not commute with the permutation, such as a copy to a register, has the slot
 * translated before it and back after it. Connections and hashes are taken in the outside's numbers.
 */
final class Conjugation {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();

    private final FieldPermutation permutation;
    /** The slots whose values are on the stack in the switch's own numbers. */
    private final Set<Slot> ownOnStack = new HashSet<>();

    /** Whether learned flows, too, can be taken in the outside's numbers. */
    private final boolean learnsAlike;

    private final Map<Op, Op> known = new IdentityHashMap<>();

    private Conjugation(Pipeline pipeline, FieldPermutation permutation) {
        this.permutation = permutation;
        List<Action.LearnPart> learned = new ArrayList<>();
        pipeline.ruleset()
                .visitActions(
                        action -> learned.addAll(action instanceof Action.Learn learn ? learn.parts() : List.of()));
        learnsAlike = learned.stream().allMatch(this::commutes);
        if (!pipeline.setting().fragment().isEmpty()) {
            ownOnStack.addAll(permutation.slots());
        }
        for (int before = -1; before < ownOnStack.size(); ) {
            before = ownOnStack.size();
            pipeline.ruleset().flows().forEach(flow -> pairStackActions(flow.actions()));
        }
        pipeline.ruleset().groups().values().forEach(group -> group.buckets()
                .forEach(bucket -> Action.visit(bucket.actions(), action -> {
                    // An exit can end a bucket between a push and its pop.
                    if (action instanceof Action.StackPush || action instanceof Action.StackPop) {
                        ownOnStack.addAll(permutation.slots());
                    }
                })));
    }

    static Pipeline of(Pipeline pipeline, FieldPermutation permutation) {
        return permutation.slots().isEmpty() ? pipeline : new Conjugation(pipeline, permutation).apply(pipeline);
    }

    private Pipeline apply(Pipeline pipeline) {
        // Registers start at the switch's own zero.
        List<Op> start = new ArrayList<>();
        for (Slot slot : permutation.slots()) {
            if (slot.role() == Slot.Role.REGISTER && !keepsZero(slot.bits())) {
                start.add(apply(Op.set(slot.bits(), 0)));
            }
        }
        start.add(apply(pipeline.start()));
        return pipeline.replacing(this::apply).startingWith(Op.seq(start));
    }

    private Rule apply(Rule rule) {
        Flow flow = rule.flow();
        List<Match> outside = permutation.preimage(List.of(flow.match()));
        Match match = outside.size() == 1 ? outside.get(0) : flow.match();
        return new Rule(
                rule.id(),
                new Flow(flow.origin(), flow.table(), flow.priority(), match, flow.actions(), flow.cookie()),
                permutation.preimage(rule.anyOf()),
                rule.conjunction(),
                apply(rule.op()));
    }

    private Op apply(Op op) {
        Op result = known.get(op);
        if (result == null) {
            result = conjugate(op);
            known.put(op, result);
        }
        return result;
    }

    private Op conjugate(Op op) {
        if (op instanceof Op.Seq seq) {
            return Op.seq(seq.ops().stream().map(this::apply).toList());
        } else if (op instanceof Op.If branch) {
            return branch(branch);
        } else if (op instanceof Op.Lookup lookup) {
            return new Op.Lookup(lookup.table(), lookup.deepens(), apply(lookup.view()), apply(lookup.onMiss()));
        } else if (op instanceof Op.Block block) {
            return new Op.Block(apply(block.body()));
        } else if (op instanceof Op.Copy copy) {
            return new Op.Copy(copy.kind(), copy.scope(), apply(copy.body()));
        } else if (op instanceof Op.WriteSet write) {
            return new Op.WriteSet(write.entries().stream()
                    .map(entry -> new ActionSet.Entry(entry.stage(), apply(entry.op())))
                    .toList());
        } else if (op instanceof Op.Revert revert) {
            return new Op.Revert(permutation.preimage(revert.where()), revert.slots());
        } else if (op instanceof Op.Emit emit) {
            return emit(emit);
        } else if (op instanceof Op.Assign assign
                && assign.from() instanceof Constant value
                && permutation.isClosed(assign.to())) {
            return new Op.Assign(
                    assign.to(), new Constant(permutation.outward(assign.to(), value.value()), value.width()));
        }
        return commutes(op) ? op : Op.seq(translate(op, true), op, translate(op, false));
    }

    private Op branch(Op.If branch) {
        if (branch.condition() instanceof Condition.AnyOf any) {
            return new Op.If(
                    new Condition.AnyOf(permutation.preimage(any.matches())),
                    apply(branch.then()),
                    apply(branch.otherwise()));
        }
        Op back = translate(branch, false);
        return Op.seq(
                translate(branch, true),
                new Op.If(
                        branch.condition(),
                        Op.seq(back, apply(branch.then())),
                        Op.seq(back, apply(branch.otherwise()))));
    }

    private Op emit(Op.Emit emit) {
        if (!emit.destination().equals(Destination.PORT)
                || !permutation.touches(IN_PORT)
                || emit.values().get(0).equals(IN_PORT)) {
            return emit;
        } else if (emit.values().get(0) instanceof Constant port) {
            return new Op.Emit(
                    Destination.PORT, List.of(new Constant(permutation.outward(IN_PORT, port.value()), port.width())));
        }
        return Op.scoped(Op.seq(permutation.translatePort((Bits) emit.values().get(0)), emit));
    }

    private boolean commutes(Op op) {
        if (op instanceof Op.Assign assign) {
            return assign.from() instanceof Bits from && permutation.areAlike(assign.to(), from);
        } else if (op instanceof Op.Push || op instanceof Op.Pop) {
            return Collections.disjoint(touched(op), ownOnStack);
        } else if (op instanceof Op.Store store) {
            return learnsAlike || store.destination().kind() != Destination.Kind.LEARN;
        } else if (op instanceof Op.Ask ask) {
            Question.Topic topic = ask.question().topic();
            return topic == Question.Topic.LEARNED
                    ? learnsAlike
                    : topic == Question.Topic.CONNECTION || !permutation.touches(ask.into());
        }
        return op instanceof Op.Mark;
    }

    private boolean commutes(Action.LearnPart part) {
        if (part.target().isEmpty()) {
            return !permutation.touches(IN_PORT)
                    && !permutation.touches(part.source().operand(IN_PORT.width()));
        }
        Bits target = part.target().get().bits();
        BigInteger constant = part.source().constant();
        return part.source()
                .field()
                .map(source -> permutation.areAlike(source.bits(), target)
                        && !(part.kind() == Action.LearnKind.LOAD && permutation.touches(target)))
                .orElse(permutation.isClosed(target)
                        && permutation.outward(target, constant).equals(constant));
    }

    private Op translate(Op op, boolean toOwn) {
        return permutation.translate(touched(op), toOwn);
    }

    private Set<Slot> touched(Op op) {
        Set<Slot> slots = new TreeSet<>();
        for (Operand operand : Footprint.operands(op)) {
            if (operand instanceof Bits bits && permutation.touches(bits)) {
                bits.runs().forEach(run -> slots.add(run.slot()));
            }
        }
        return slots;
    }

    /** A value may stay in the outside's numbers on the stack if it is sure to be popped into bits that are numbered alike. */
    private void pairStackActions(List<Action> actions) {
        Deque<Bits> pushed = new ArrayDeque<>();
        boolean isBalanced = true;
        for (Action action : actions) {
            if (action instanceof Action.StackPush push) {
                pushed.push(push.from().bits());
            } else if (action instanceof Action.StackPop pop) {
                isBalanced &= !pushed.isEmpty();
                pair(pushed.isEmpty() ? pop.to().bits() : pushed.pop(), pop.to().bits());
            } else if (action instanceof Action.Clone clone) {
                pairStackActions(clone.actions());
            } else {
                isBalanced &= pushed.isEmpty() || !ResultOps.mayEndList(action);
            }
        }
        if (!isBalanced || !pushed.isEmpty()) {
            ownOnStack.addAll(permutation.slots());
        }
    }

    /** A packet that lacks the field pushes zero, and a port of 32 bits goes through the scratch register. */
    private void pair(Bits from, Bits to) {
        List<Slot> slots = Stream.of(from, to)
                .flatMap(bits -> bits.runs().stream())
                .map(Bits.Run::slot)
                .toList();
        if (!permutation.areAlike(from, to)
                || !keepsZero(to)
                || from.equals(IN_PORT)
                || !Collections.disjoint(slots, ownOnStack)) {
            slots.stream().filter(permutation.slots()::contains).forEach(ownOnStack::add);
        }
    }

    private boolean keepsZero(Bits bits) {
        return permutation.outward(bits, BigInteger.ZERO).signum() == 0;
    }
}
