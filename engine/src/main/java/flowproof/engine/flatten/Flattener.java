package flowproof.engine.flatten;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.WellFormedPackets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Multiplies the tables of a plain OpenFlow 1.3 pipeline out into one: section 3.1 of Sanger, Luckie and Nelson,
 * "Identifying Equivalent SDN Forwarding Behaviour". Each later match is turned into a match on the arriving packet,
 * through the changes and tag shifts before it. The result has a rule for each way through the tables that some packet
 * takes, so its size can be the product of theirs.
 */
public final class Flattener {
    private static final int MOST_RULES = 2_000_000;

    private final Space space;
    private final Diagrams dd;
    private final TableDiagrams tables;
    private final Pipeline pipeline;
    private final Function<Action, Op> meanings;
    private final Map<Integer, List<Match>> cubes = new HashMap<>();
    private final List<FlatRule> rules = new ArrayList<>();
    private final Map<Integer, Set<Slot>> readFrom = new HashMap<>();
    private boolean popsLabels;

    /** A rule of the single table, with its action set at the end of its list. */
    public record FlatRule(Match match, List<Action> actions) {}

    /** The packets on one way. Those in the match but not in the set are taken by earlier flat rules. */
    private record Way(Match match, int set, SymbolicPacket store, List<Action> applied, List<Action> actionSet) {
        Way narrowed(Match narrower, int subset) {
            return new Way(narrower, subset, store, applied, actionSet);
        }

        Way with(SymbolicPacket changed) {
            return new Way(match, set, changed, applied, actionSet);
        }

        Way applying(Action action) {
            return new Way(
                    match,
                    set,
                    store,
                    Stream.concat(applied.stream(), Stream.of(action)).toList(),
                    actionSet);
        }

        Way holding(List<Action> held) {
            return new Way(match, set, store, applied, held);
        }
    }

    private Flattener(Space space, TableDiagrams tables) {
        this.space = space;
        this.tables = tables;
        dd = space.dd();
        pipeline = tables.pipeline();
        meanings = pipeline.meanings();
    }

    /** The rules for a set of arrivals, the first the highest. Throws {@link LimitExceeded} for what it cannot flatten. */
    public static List<FlatRule> of(Space space, TableDiagrams tables, int arrivals) {
        for (Rule rule : tables.pipeline().rules()) {
            requirePlain(rule.flow().actions(), rule.origin());
            Op.visit(rule.op(), op -> {
                if (op instanceof Op.GiveUp giveUp && !ActionEquality.equalsItself(giveUp)) {
                    throw new LimitExceeded(giveUp.reason());
                }
            });
        }
        for (Group group : tables.pipeline().ruleset().groups().values()) {
            group.buckets().forEach(bucket -> requirePlain(bucket.actions(), group.origin()));
        }
        Flattener flattener = new Flattener(space, tables);
        flattener.popsLabels = tables.pipeline()
                .ruleset()
                .hasAction(action -> action instanceof Action.PopTag pop && pop.tag() != Action.Tag.VLAN);
        // What lies under a label can be told only of a well-formed packet. That knowledge is costly to carry along.
        int set = !flattener.popsLabels
                ? arrivals
                : space.dd().and(arrivals, WellFormedPackets.of(space, List.of(tables.pipeline())));
        flattener.lookUp(
                tables.pipeline().ruleset().entryTable(),
                new Way(Match.ANY, set, space.arriving(), List.of(), List.of()));
        return flattener.rules;
    }

    /** The rules as the flows of table 0, numbered by rank. */
    public static Ruleset asRuleset(Ruleset source, List<FlatRule> rules) {
        List<Flow> flows = new ArrayList<>();
        for (FlatRule rule : rules) {
            flows.add(new Flow(
                    new Origin("flattened", flows.size() + 1, ""),
                    0,
                    rules.size() - 1 - flows.size(),
                    rule.match(),
                    rule.actions()));
        }
        return new Ruleset(source.name(), flows, source.groups(), 0, source.gaps(), source.ports());
    }

    public static boolean isPlain(Action action) {
        if (action instanceof Action.Simple simple) {
            return simple != Action.Simple.EXIT && simple != Action.Simple.CT_CLEAR;
        }
        return (action instanceof Action.Output output && output.port() != Ports.TABLE)
                || (action instanceof Action.Controller to && to.equals(Action.Controller.plain(to.maxLength())))
                || (action instanceof Action.DecrementTtl ttl
                        && ttl.controllers().isEmpty())
                || Set.of(
                                Action.ToGroup.class,
                                Action.SetField.class,
                                Action.SetVlan.class,
                                Action.PushTag.class,
                                Action.PopTag.class,
                                Action.SetQueue.class,
                                Action.Meter.class,
                                Action.WriteActions.class,
                                Action.GotoTable.class)
                        .contains(action.getClass());
    }

    private static void requirePlain(List<Action> actions, Origin origin) {
        Action.visit(actions, action -> {
            if (!isPlain(action)) {
                throw new LimitExceeded(origin.place() + ": " + ActionText.of(action)
                        + " is not plain OpenFlow 1.3, so it cannot be flattened; the direct method takes it");
            }
        });
    }

    /** The set only saves rules that others hide, so it may grow. It forgets the fields that no later table reads. */
    private Way forget(int table, Way way) {
        Set<Slot> read = readFrom.computeIfAbsent(table, first -> pipeline.tables().tailMap(first).values().stream()
                .flatMap(later -> later.rules().stream())
                .flatMap(rule -> rule.flow().match().terms().stream())
                .map(Match.Term::slot)
                .collect(Collectors.toSet()));
        return popsLabels
                ? way
                : way.narrowed(
                        way.match(),
                        Rewrites.exists(
                                dd,
                                way.set(),
                                variable -> !read.contains(space.layout().slotOf(variable))));
    }

    private void lookUp(int table, Way arriving) {
        dd.budget().checkTime();

        Way way = forget(table, arriving);
        int best = dd.ite(way.set(), tables.seenBy(table, way.store()), Diagrams.FALSE);
        Map<Rule, Integer> winners = new TreeMap<>(
                Comparator.comparingInt((Rule rule) -> -rule.priority()).thenComparingInt(Rule::id));
        Partition.of(dd, best).forEach((value, set) -> {
            List<Rule> tied = tables.rules(value);
            if (!ActionEquality.allSame(tied)
                    || tied.stream().anyMatch(rule -> rule.flow().match().constrains(Slots.ACTSET_OUTPUT))) {
                throw new LimitExceeded(
                        Rule.places(tied)
                                + ": rules that tie, or match on actset_output, have no place in one ordered table; the direct method takes them");
            }
            winners.merge(tied.get(0), set, dd::or);
        });
        winners.forEach((rule, set) -> {
            int holds = space.holds(new Condition.AnyOf(rule.anyOf()), way.store());
            Consumer<Way> hit = inside -> run(rule.flow().actions(), inside, this::runSet);
            if (cubes(holds).size() == 1) {
                way.match().and(cubes(holds).get(0)).ifPresent(both -> hit.accept(way.narrowed(both, set)));
            } else {
                split(way.narrowed(way.match(), set), holds, hit);
            }
        });
        int rest = dd.minus(way.set(), Rewrites.where(dd, best, value -> value != 0));
        if (rest != Diagrams.FALSE) {
            Way missed = way.narrowed(way.match(), rest);
            runSet(pipeline.dialect().missRunsActionSet() ? missed : missed.holding(List.of()));
        }
    }

    /** Hands on the packets of a way that are in a set, one cube of it at a time, and returns the others. */
    private int split(Way way, int holds, Consumer<Way> inside) {
        int rest = way.set();
        for (Match cube : cubes(holds)) {
            Optional<Match> both = way.match().and(cube);
            int taken = both.isEmpty() ? Diagrams.FALSE : dd.and(rest, space.set(cube));
            if (taken != Diagrams.FALSE) {
                inside.accept(way.narrowed(both.get(), taken));
                rest = dd.minus(rest, space.set(cube));
            }
        }
        return rest;
    }

    private List<Match> cubes(int set) {
        return cubes.computeIfAbsent(set, unused -> Matches.of(space, set));
    }

    private void runSet(Way way) {
        run(way.actionSet(), way.holding(List.of()), end -> {
            if (rules.size() == MOST_RULES) {
                throw new LimitExceeded("the single table would have more than " + MOST_RULES
                        + " rules; the direct method does not need it");
            }
            rules.add(new FlatRule(end.match(), end.applied()));
        });
    }

    /** Runs a list, and then the end, unless the list jumps to another table. */
    private void run(List<Action> list, Way start, Consumer<Way> end) {
        Way way = start;
        for (int i = 0; i < list.size(); i++) {
            Action action = list.get(i);
            if (action instanceof Action.GotoTable jump) {
                lookUp(jump.table(), way);
                return;
            } else if (action instanceof Action.WriteActions write) {
                way = way.holding(ActionSet.after(way.actionSet(), write.actions()));
            } else if (action == Action.Simple.CLEAR_ACTIONS) {
                way = way.holding(List.of());
            } else if (action instanceof Action.Output
                    || action instanceof Action.Controller
                    || action instanceof Action.ToGroup
                    || action instanceof Action.Meter) {
                way = way.applying(action);
            } else {
                change(action, way, list.subList(i + 1, list.size()), end);
                return;
            }
        }
        end.accept(way);
    }

    private void change(Action action, Way way, List<Action> rest, Consumer<Way> end) {
        // With nothing in the action set, all that follows an expired TTL is cut off by the flat rule's own decrement.
        boolean needsNoSplit =
                action instanceof Action.DecrementTtl && way.actionSet().isEmpty();
        Op op = needsNoSplit
                ? Op.when(Prerequisite.IP.anyOf(), new Op.Decrement(Slots.IP_TTL.bits()))
                : meanings.apply(action);
        boolean staysInside = action instanceof Action.SetField set
                && set.field().bits().runs().get(0).slot().role() == Slot.Role.REGISTER;
        follow(
                List.of(op),
                way,
                after -> run(
                        rest, staysInside || after.store().equals(way.store()) ? after : after.applying(action), end),
                end);
    }

    /** Follows each branch of what an action does to the packet. */
    private void follow(List<Op> ops, Way way, Consumer<Way> next, Consumer<Way> end) {
        if (ops.isEmpty()) {
            next.accept(way);
            return;
        }
        Op op = ops.get(0);
        Consumer<Way> onwards = after -> follow(ops.subList(1, ops.size()), after, next, end);
        SymbolicPacket store = way.store();
        if (op instanceof Op.Seq seq) {
            follow(seq.ops(), way, onwards, end);
        } else if (op instanceof Op.Assign assign) {
            onwards.accept(way.with(store.write(assign.to(), store.read(assign.from()))));
        } else if (op instanceof Op.Decrement decrement) {
            onwards.accept(way.with(
                    store.write(decrement.bits(), store.read(decrement.bits()).decremented(dd))));
        } else if (op instanceof Op.If branch) {
            int rest = split(
                    way,
                    space.holds(branch.condition(), store),
                    inside -> follow(List.of(branch.then()), inside, onwards, end));
            if (rest != Diagrams.FALSE) {
                follow(List.of(branch.otherwise()), way.narrowed(way.match(), rest), onwards, end);
            }
        } else if (op instanceof Op.GiveUp giveUp) {
            throw new LimitExceeded(giveUp.reason());
        } else if (op instanceof Op.Mark || op instanceof Op.Ends) {
            onwards.accept(way);
        } else {
            end.accept(op.equals(Op.Control.EXIT) ? way.holding(List.of()) : way);
        }
    }
}
