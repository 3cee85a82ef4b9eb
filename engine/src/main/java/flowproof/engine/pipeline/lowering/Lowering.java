package flowproof.engine.pipeline.lowering;

import static java.util.Objects.requireNonNull;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Op.Control;
import flowproof.engine.pipeline.operation.QuirkEvents;
import flowproof.engine.pipeline.operation.TableBuilder;
import flowproof.engine.pipeline.setting.FieldPermutation;
import flowproof.engine.pipeline.setting.Setting;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns a ruleset's actions into operations. With its helpers, this is the definition of what actions mean. */
public final class Lowering {
    private final Ruleset ruleset;
    private final Setting setting;
    private final Dialect dialect;
    private final UsedFeatures features;
    private final FieldPermutation permutation;
    private final BridgeNamespace namespace;
    private final FieldOps fields;
    private final TagOps tags;
    private final OutputOps outputs;
    private final GroupOps groups;
    private final ConntrackOps conntrack;
    private final LearnOps learning;
    private final ResultOps results;
    private final FragmentOps fragment;
    private final Set<Integer> filled = new HashSet<>();

    /** Many flows share their actions, and then their operations too. */
    private final Map<List<Object>, Op> lowered = new HashMap<>();

    public Lowering(Ruleset ruleset, Setting setting) {
        this(ruleset, setting, UsedFeatures.of(ruleset), BridgeNamespace.ALONE, Optional.empty());
    }

    public Lowering(
            Ruleset ruleset,
            Setting setting,
            UsedFeatures features,
            BridgeNamespace namespace,
            Optional<PortModel> ports) {
        this.namespace = namespace;
        this.ruleset = ruleset;
        this.setting = setting;
        dialect = setting.dialect();
        this.features = features;
        fields = new FieldOps(features, dialect);
        tags = new TagOps(dialect);
        outputs = new OutputOps(fields, setting, ports);
        groups = new GroupOps(ruleset, setting, namespace, (actions, table) -> ActionSet.EMPTY
                .with(entries(actions, table, "group"))
                .toOp());
        permutation = new FieldPermutation(setting.inward(), ruleset);
        conntrack = new ConntrackOps(fields, features, permutation);
        learning = new LearnOps(ruleset, setting.fragment(), fields, namespace);
        results = new ResultOps(fields, setting, namespace);
        fragment = new FragmentOps(ruleset, setting.fragment(), fields);
        ruleset.flows().forEach(flow -> filled.add(flow.table()));
    }

    /** Adds the ruleset's rules to the tables, and returns what happens to an arriving packet. */
    public Op lowerInto(TableBuilder tables) {
        addRules(tables);
        return Op.seq(
                prelude(),
                setting.fragment().isEmpty() ? entry() : fragment.start(table -> lookup(table, -1)),
                Control.RUN_SET);
    }

    public FieldPermutation permutation() {
        return permutation;
    }

    public void addRules(TableBuilder tables) {
        // Readers share the lists that they have seen before, and those need no deep comparison.
        Map<Integer, Map<List<Action>, Op>> byIdentity = new HashMap<>();
        for (Flow flow : ruleset.flows()) {
            Op op = byIdentity
                    .computeIfAbsent(flow.table(), table -> new IdentityHashMap<>())
                    .get(flow.actions());
            if (op == null) {
                op = lowered.computeIfAbsent(
                        List.of(flow.table(), flow.actions()), key -> actions(flow.actions(), flow.table()));
                requireNonNull(byIdentity.get(flow.table())).put(flow.actions(), op);
            }
            tables.add(namespace.renumbered(flow), inFlow(flow, op));
        }
        learning.addPossibleRules(tables, (port, table) -> outputs.toField(port, lookup(firstTable(), table)));
    }

    /** What is done to an arriving packet before its first lookup. */
    public Op prelude() {
        Op unsetOutput = features.actsetOutput() && setting.fragment().isEmpty()
                ? Op.set(Slots.ACTSET_OUTPUT.bits(), Ports.UNSET)
                : Op.NOTHING;
        return Op.seq(
                unsetOutput,
                fields.syncFrame(),
                features.recirculation() ? Op.mark(Event.READS_RECIRCULATION) : Op.NOTHING);
    }

    /** The lookup in the table at which packets start. */
    public Op entry() {
        return learning.lookup(ruleset.entryTable(), false, Op.NOTHING, reportedMiss());
    }

    /** What the same actions do only in some flows. */
    private Op inFlow(Flow flow, Op shared) {
        int push = QuirkEvents.impliedPush(flow);
        Op op = push < 0
                ? shared
                : lowered.computeIfAbsent(
                        List.of(flow.table(), flow.actions(), push),
                        key -> actions(flow.actions(), flow.table(), true, push));
        Op stack = fragment.stackOf(flow);
        op = stack.equals(Op.NOTHING) ? op : Op.seq(stack, op);
        Op missing =
                flow.priority() == 0 && flow.match().terms().isEmpty() ? QuirkEvents.withReason("no_match", op) : op;
        return missing.equals(op) ? op : missing;
    }

    private Op actions(List<Action> actions, int table) {
        return actions(actions, table, true, -1);
    }

    /**
     * Lowers a list of actions.
     *
     * @param goesOn whether more can be done to the same packet after it
     * @param impliedPush the place of an action that may push a tag in a real switch, or -1
     */
    private Op actions(List<Action> actions, int table, boolean goesOn, int impliedPush) {
        List<Op> ops = new ArrayList<>(actions.size());
        for (Action action : actions) {
            List<Action> rest = actions.subList(ops.size() + 1, actions.size());
            if (ResultOps.lengthLimit(action).isPresent()) {
                // The datapath branches, so the rest of the list runs as in a clone.
                ops.add(onClone(
                        Scope.LENGTH_CHECK,
                        Op.seq(action(action, table), actions(rest, table, true, impliedPush - ops.size() - 1))));
                break;
            }
            Op op = action instanceof Action.PopTag pop
                    ? tags.pop(pop, goesOn || !rest.stream().allMatch(QuirkEvents::needsNoPayload))
                    : action instanceof Action.Resubmit resubmit
                            ? resubmit(resubmit, table, rest.isEmpty())
                            : action(action, table);
            op = ops.size() == impliedPush ? Op.seq(tags.impliedPush(), op) : op;
            ops.add(ops.isEmpty() || op.equals(Op.NOTHING) ? op : Op.seq(fragment.goOn(), op));
        }
        // Clauses of conjunctions are many, and all do nothing.
        Op list = Op.seq(ops);
        return list.equals(Op.NOTHING) ? Op.NOTHING : list;
    }

    public Op action(Action action, int table) {
        if (action instanceof Action.Output output) {
            return output.port() == Ports.TABLE ? lookup(firstTable(), table) : outputs.toPort(output.port());
        } else if (action instanceof Action.OutputField output) {
            return outputs.toField(output.port().bits(), lookup(firstTable(), table));
        } else if (action instanceof Action.Enqueue enqueue) {
            return Op.scoped(Op.seq(Op.set(Slots.QUEUE.bits(), enqueue.queue()), outputs.toPort(enqueue.port())));
        } else if (action instanceof Action.Controller controller) {
            return outputs.toController(controller);
        } else if (action instanceof Action.ToGroup group) {
            return groups.run(group.id(), table);
        } else if (action instanceof Action.SetField set) {
            return fields.set(set);
        } else if (action instanceof Action.Move move) {
            return fields.move(move);
        } else if (action instanceof Action.StackPush push) {
            return fields.push(push.from());
        } else if (action instanceof Action.StackPop pop) {
            return fields.pop(pop.to());
        } else if (action instanceof Action.SetVlan set) {
            return tags.setVlan(set);
        } else if (action instanceof Action.PushTag push) {
            return tags.push(push);
        } else if (action instanceof Action.PopTag pop) {
            return tags.pop(pop, true);
        } else if (action instanceof Action.DecrementTtl decrement) {
            return tags.decrementIpTtl(outputs.reportExpiry(decrement.controllers()));
        } else if (action instanceof Action.SetQueue queue) {
            return Op.seq(Op.set(Slots.QUEUE.bits(), queue.queue()), Op.mark(Event.SET_QUEUE));
        } else if (action instanceof Action.Meter meter) {
            return outputs.meter(meter.id());
        } else if (action instanceof Action.WriteActions write) {
            return Op.seq(
                    new Op.WriteSet(entries(write.actions(), ruleset.entryTable(), "action_set")),
                    trackSetOutput(write.actions()),
                    fragment.changeOfSet(write));
        } else if (action instanceof Action.GotoTable jump) {
            Op onMiss = dialect.missRunsActionSet() ? reportedMiss() : Control.EXIT;
            return lookup(jump.table(), jump.table() <= table, Op.NOTHING, onMiss, true);
        } else if (action instanceof Action.Resubmit resubmit) {
            return resubmit(resubmit, table, false);
        } else if (action instanceof Action.Clone clone) {
            return onClone(QuirkEvents.scopeOf(clone), actions(clone.actions(), table, features.actionSets(), -1));
        } else if (action instanceof Action.Conntrack ct) {
            return conntrack.track(ct, actions(ct.exec(), table), this::firstLookup);
        } else if (action instanceof Action.Learn learn) {
            return learning.learn(learn);
        } else if (action instanceof Action.Opaque opaque) {
            return results.lower(opaque).orElseGet(() -> outputs.opaque(opaque));
        } else if (action instanceof Action.Conjunction) {
            // It belongs to matching, where TableBuilder reads it.
            return Op.NOTHING;
        }
        return Op.seq(
                simple((Action.Simple) action),
                action == Action.Simple.CLEAR_ACTIONS ? fragment.changeOfSet(action) : Op.NOTHING);
    }

    private static Op onClone(Scope scope, Op list) {
        return new Op.Copy(Op.CopyKind.CLONE, scope, Op.seq(new Op.Block(list), Control.RUN_SET));
    }

    private Op simple(Action.Simple action) {
        return switch (action) {
            case CLEAR_ACTIONS ->
                features.actsetOutput()
                        ? Op.seq(
                                Control.CLEAR_SET,
                                Op.set(Slots.ACTSET_OUTPUT.bits(), Ports.UNSET),
                                Op.set(Slots.ACTSET_HAS_GROUP.bits(), 0))
                        : Control.CLEAR_SET;
            case COPY_TTL_IN -> TagOps.copyTtl(true);
            case COPY_TTL_OUT -> TagOps.copyTtl(false);
            case DEC_MPLS_TTL -> tags.decrementMplsTtl();
            case POP_QUEUE -> Op.seq(Op.set(Slots.QUEUE.bits(), 0), Op.mark(Event.POP_QUEUE));
            case CT_CLEAR -> Op.seq(ConntrackOps.CLEAR, Op.mark(Event.CT_CLEAR));
            case EXIT -> Op.seq(new Op.Ends(Ending.EXIT), Control.EXIT);
            case NOTE -> Op.NOTHING;
        };
    }

    private Op lookup(int table, int from) {
        return lookup(table, table <= from, Op.NOTHING, Op.NOTHING, false);
    }

    /** Where an output to TABLE leads. Among tables that have only names, table 0 is the one at which packets start. */
    private int firstTable() {
        return filled.contains(0) || !setting.fragment().isEmpty() ? 0 : ruleset.entryTable();
    }

    private Op firstLookup(int table) {
        return lookup(table, false, Op.NOTHING, reportedMiss(), true);
    }

    /** The lookup may be the last of its list. */
    private Op lookup(int table, boolean deepens, Op view, Op onMiss, boolean isLast) {
        if (fragment.lacks(table)) {
            return fragment.handOver(table, view, isLast);
        }
        boolean isEmpty = !filled.contains(table)
                && !learning.writesTo(table)
                && setting.fragment().isEmpty();
        return Op.seq(
                isEmpty ? new Op.Mark(Event.EMPTY_TABLE, Integer.toString(table), List.of()) : Op.NOTHING,
                learning.lookup(table, deepens, view, onMiss));
    }

    /** A miss after resubmit is no event. */
    private Op reportedMiss() {
        return dialect == Dialect.OVS ? Op.mark(Event.TABLE_MISS) : Op.NOTHING;
    }

    private Op resubmit(Action.Resubmit resubmit, int from, boolean isLast) {
        int table = resubmit.table().orElse(from);
        Op view = Op.seq(
                resubmit.port().isPresent()
                        ? Op.set(Slots.IN_PORT.bits(), resubmit.port().getAsLong())
                        : Op.NOTHING,
                resubmit.asOriginal() ? ConntrackOps.asOriginal() : Op.NOTHING);
        Op lookup = Op.seq(
                resubmit.table().isEmpty() ? Op.mark(Event.RESUBMIT_HERE) : Op.NOTHING,
                lookup(table, table <= from, view, Op.NOTHING, isLast));
        return resubmit.asOriginal()
                ? Op.whenIs(Slots.CT_PROTO.bits(), 0, Op.NOTHING, Op.when(Prerequisite.IP.anyOf(), lookup))
                : lookup;
    }

    private List<ActionSet.Entry> entries(List<Action> actions, int table, String packetInReason) {
        List<ActionSet.Entry> entries = new ArrayList<>();
        for (Action action : actions) {
            ActionSet.Stage.of(action)
                    .ifPresent(stage -> entries.add(new ActionSet.Entry(
                            stage,
                            stage == ActionSet.Stage.OUTPUT
                                    ? QuirkEvents.withReason(packetInReason, action(action, table))
                                    : action(action, table))));
        }
        return ActionSet.EMPTY.with(entries).entries();
    }

    /** Keeps {@code actset_output} up to date: the set's output port, unless the set has a group. */
    private Op trackSetOutput(List<Action> written) {
        if (!features.actsetOutput()) {
            return Op.NOTHING;
        }
        Bits output = Slots.ACTSET_OUTPUT.bits();
        Bits hasGroup = Slots.ACTSET_HAS_GROUP.bits();
        List<Op> ops = new ArrayList<>();
        for (Action action : written) {
            if (action instanceof Action.ToGroup) {
                ops.add(Op.seq(Op.set(output, Ports.UNSET), Op.set(hasGroup, 1)));
            } else if (ActionSet.Stage.of(action).equals(Optional.of(ActionSet.Stage.OUTPUT))) {
                long port = action instanceof Action.Output to ? to.port() : Ports.CONTROLLER;
                ops.add(Op.whenIs(hasGroup, 0, Op.set(output, port), Op.NOTHING));
            }
        }
        return Op.seq(ops);
    }
}
