package flowproof.engine.equivalence.witness;

import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Origin;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the rules that make two traces differ, so that differences with one cause are reported once. It is a heuristic
 * for the report, and no verdict depends on it.
 */
public final class Blame {
    private final ActionEquality equality;
    private final List<Pipeline> pipelines;
    private final List<Set<List<Object>>> signatures = new ArrayList<>();

    /** The rules to blame on one side, any of which a packet must hit, and what a report shows for them. */
    public record Suspects(List<Rule> rules, List<Origin> shown) {
        static final Suspects NONE = new Suspects(List.of(), List.of());

        static Suspects of(Optional<Rule> rule) {
            return rule.map(one -> new Suspects(List.of(one), List.of(one.origin())))
                    .orElse(NONE);
        }
    }

    /** The suspects on each side. Differences with equal causes are reported as one. */
    public record Cause(Suspects a, Suspects b) {}

    public Blame(ActionEquality equality, Pipeline a, Pipeline b) {
        this.equality = equality;
        pipelines = List.of(a, b);
        for (Pipeline pipeline : pipelines) {
            signatures.add(pipeline.rules().stream().map(this::signature).collect(Collectors.toSet()));
        }
    }

    /** The last rule on each side that the other side lacks; failing that, the first at which the traces diverge. */
    public Cause of(Trace a, Trace b) {
        List<Rule> hitsA = a.rules();
        List<Rule> hitsB = b.rules();
        Optional<Rule> lastA = hitsA.stream().filter(rule -> isChanged(rule, 0)).reduce((first, second) -> second);
        Optional<Rule> lastB = hitsB.stream().filter(rule -> isChanged(rule, 1)).reduce((first, second) -> second);
        if (lastA.isPresent()
                && lastB.isPresent()
                && ActionEquality.sameText(lastA.get().flow(), lastB.get().flow())) {
            Optional<Cause> group = changedGroup(a, b);
            if (group.isPresent()) {
                return group.get();
            }
        }
        // Where a changed rule drops packets, what else would have become of them is no cause of its own.
        if (lastA.isPresent() && lastB.isPresent() && isDropped(a) != isDropped(b)) {
            boolean inA = isDropped(a);
            if ((inA ? lastA : lastB).get().op().equals(Op.NOTHING)) {
                return new Cause(inA ? Suspects.of(lastA) : Suspects.NONE, inA ? Suspects.NONE : Suspects.of(lastB));
            }
        }
        if (lastA.isPresent() || lastB.isPresent()) {
            return new Cause(Suspects.of(lastA), Suspects.of(lastB));
        }
        int at = 0;
        while (at < Math.min(hitsA.size(), hitsB.size())
                && signature(hitsA.get(at)).equals(signature(hitsB.get(at)))) {
            at++;
        }
        return new Cause(
                Suspects.of(hitsA.stream().skip(at).findFirst()),
                Suspects.of(hitsB.stream().skip(at).findFirst()));
    }

    private static boolean isDropped(Trace trace) {
        return trace.effects().stream().allMatch(effect -> EffectText.goesWithoutSaying(trace.packet(), effect));
    }

    private Optional<Cause> changedGroup(Trace a, Trace b) {
        for (Trace.GroupRun first : a.steps(Trace.GroupRun.class)) {
            for (Trace.GroupRun second : b.steps(Trace.GroupRun.class)) {
                Group x = first.group();
                Group y = second.group();
                if (x.id() == y.id()
                        && !x.equals(new Group(x.origin(), y.id(), y.type(), y.selection(), y.buckets(), y.hashed()))) {
                    return Optional.of(new Cause(users(x, 0), users(y, 1)));
                }
            }
        }
        return Optional.empty();
    }

    private Suspects users(Group group, int side) {
        Op entry = new Op.EnterGroup(group.id());
        Set<Rule> users = new LinkedHashSet<>();
        for (Rule rule : pipelines.get(side).rules()) {
            Op.visit(rule.op(), op -> {
                if (op.equals(entry)) {
                    users.add(rule);
                }
            });
        }
        return new Suspects(List.copyOf(users), List.of(group.origin()));
    }

    private boolean isChanged(Rule rule, int side) {
        return !signatures.get(1 - side).contains(signature(rule));
    }

    private List<Object> signature(Rule rule) {
        return List.of(rule.anyOf(), equality.shape(rule.op()).id());
    }
}
