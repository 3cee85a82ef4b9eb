package flowproof.engine.flatten;

import static java.util.Objects.requireNonNull;

import flowproof.engine.datalog.Database;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.ActionSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** States lists of actions as the facts of {@code rules/actions.dl}. */
public final class ActionFacts {
    private final Database facts;
    private final Ruleset ruleset;
    private final Dialect dialect;
    private final String side;
    private final Map<List<Action>, String> lists = new HashMap<>();
    private final Map<Action, String> names = new HashMap<>();
    private final Map<String, Action> actions = new HashMap<>();

    /** The side keeps the lists and groups of several rulesets apart in one database. */
    public ActionFacts(Database facts, Ruleset ruleset, Dialect dialect, String side) {
        this.facts = facts;
        this.ruleset = ruleset;
        this.dialect = dialect;
        this.side = side;
    }

    /** States a list, once, and returns its name. */
    public String root(List<Action> list) {
        String name = lists.get(list);
        if (name == null) {
            name = side + lists.size();
            lists.put(list, name);
            facts.add("root", name);
            state(name, list, Set.of());
        }
        return name;
    }

    /**
     * States a list in parts, each up to an action that may do and show anything. No change can be seen past such a one, and
     * a flood's list would cost the cube of its length.
     */
    public List<String> roots(List<Action> list) {
        List<String> parts = new ArrayList<>();
        int from = 0;
        for (int to = 1; to <= list.size(); to++) {
            String name = name(list.get(to - 1), Set.of());
            if (to == list.size() || (facts.holds("reshapes", name) && facts.holds("sends", name, name))) {
                parts.add(root(List.copyOf(list.subList(from, to))));
                from = to;
            }
        }
        return parts;
    }

    Action action(String name) {
        return requireNonNull(actions.get(name));
    }

    private void state(String name, List<Action> list, Set<Long> within) {
        for (int i = 0; i < list.size(); i++) {
            facts.add("action", name, i, name(list.get(i), within));
        }
    }

    private String name(Action action, Set<Long> within) {
        String name = names.get(action);
        if (name == null) {
            String text = ActionText.of(action);
            name = action instanceof Action.ToGroup
                    ? text + " of " + side
                    : text.endsWith("(...)") ? text + names.size() + side : text;
            names.put(action, name);
            actions.put(name, action);
            describe(action, name, within);
        }
        return name;
    }

    private void describe(Action action, String name, Set<Long> within) {
        if (action instanceof Action.ToGroup to) {
            group(to.id(), name, within);
        } else if (action instanceof Action.SetField set && !set.field().bits().touches(Slots.VLAN_TCI)) {
            facts.add("sets", name, set.field() + "/" + set.mask());
            set.field().bits().runs().forEach(run -> facts.add("writes", name, run.slot()));
            set.field().prerequisite().anyOf().get(0).terms().forEach(term -> facts.add("reads", name, term.slot()));
        } else if (action instanceof Action.SetVlan set) {
            facts.add("sets", name, set.part() + " " + set.untagged());
            facts.add("writes", name, set.part());
            facts.add("on_tag", name, 0);
            facts.add(dialect.addsMissingTag(set) ? "writes" : "reads", name, "tags");
        } else if (action instanceof Action.PushTag push && push.tag() == Action.Tag.VLAN) {
            moveTag(name, 1);
        } else if (action instanceof Action.PopTag pop && pop.tag() == Action.Tag.VLAN) {
            moveTag(name, -1);
        } else if (action instanceof Action.DecrementTtl ttl
                && ttl.controllers().isEmpty()) {
            facts.add("writes", name, Slots.IP_TTL);
        } else if (action instanceof Action.SetQueue) {
            facts.add("sets", name, Slots.QUEUE);
            facts.add("writes", name, Slots.QUEUE);
        } else if (action instanceof Action.Meter) {
            facts.add("sends", name, name);
            facts.add("writes", name, Slots.METERS);
        } else if (action instanceof Action.Output || (action instanceof Action.Controller to && !to.pause())) {
            facts.add("sends", name, name);
        } else if (action != Action.Simple.NOTE) {
            // Any other action may do anything to the packet, and unless it is OpenFlow's own may also show it to
            // someone.
            facts.add("reshapes", name);
            if (!Flattener.isPlain(action)) {
                facts.add("sends", name, name);
            }
        }
    }

    private void moveTag(String name, int step) {
        facts.add("writes", name, "tags");
        facts.add("on_tag", name, step);
    }

    /** A group that chooses among its buckets stays whole, as a destination of its own. */
    private void group(long id, String name, Set<Long> within) {
        Group group = ruleset.groups().get(id);
        if (group == null
                || group.type() == Group.Type.SELECT
                || group.type() == Group.Type.FAST_FAILOVER
                || within.contains(id)) {
            facts.add("sends", name, name);
            return;
        }
        Set<Long> deeper = new HashSet<>(within);
        deeper.add(id);
        for (int i = 0; i < group.buckets().size(); i++) {
            String bucket = " bucket " + i + " of " + name;
            List<Action> list =
                    ActionSet.after(List.of(), group.buckets().get(i).actions());
            if (list.stream().anyMatch(action -> action instanceof Action.ToGroup to && deeper.contains(to.id()))) {
                facts.add("sends", name, name);
            } else {
                facts.add("runs", name, bucket);
                state(bucket, list, deeper);
            }
        }
    }
}
