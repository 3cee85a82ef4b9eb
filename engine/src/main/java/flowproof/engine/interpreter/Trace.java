package flowproof.engine.interpreter;

import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Quirk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What happened to one packet.
 *
 * @param effects its outcome, in the order in which it came about
 */
public record Trace(Packet packet, List<Step> steps, List<Effect> effects) {
    /** One thing that happened. */
    public sealed interface Step {}

    /** A rule matched. If others of its priority matched too and act otherwise, they are its rivals. */
    public record Hit(Rule rule, List<Rule> rivals) implements Step {}

    /** No rule of a table matched. */
    public record Miss(int table) implements Step {}

    /** The packet, a copy or an output got no further. The number is the port or the TTL, if there is one. */
    public record Ended(Ending why, long number) implements Step {}

    /** The packet went to conntrack, from where it goes on to a table. */
    public record Tracked() implements Step {}

    /** A group ran. */
    public record GroupRun(Group group) implements Step {}

    /** The switch's state was read. The answer is the bits that were written. */
    public record Read(SwitchState.Asked asked, Match answer, boolean isFresh) implements Step {}

    /** Open vSwitch's limits on lookups were passed, which drops the packet and all its copies. */
    public record Loop() implements Step {}

    /** From here on, a real switch may do something else. */
    public record Met(Quirk quirk) implements Step {}

    /** The packet left the model, so the outcome is incomplete. */
    public record GaveUp(String reason) implements Step {}

    public <S extends Step> List<S> steps(Class<S> type) {
        return steps.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** The effects as a multiset. */
    public Map<Effect, Integer> outcome() {
        Map<Effect, Integer> counts = new HashMap<>();
        for (Effect effect : effects) {
            counts.merge(effect, 1, Integer::sum);
        }
        return counts;
    }

    /** The rules that it hit, in order. */
    public List<Rule> rules() {
        return steps(Hit.class).stream().map(Hit::rule).toList();
    }

    /** Why the outcome is not certain; empty if it is. */
    public List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        for (Step step : steps) {
            if (step instanceof GaveUp gaveUp) {
                doubts.add(gaveUp.reason());
            } else if (step instanceof Met met) {
                doubts.add(met.quirk().describe());
            } else if (step instanceof Hit hit && !hit.rivals().isEmpty()) {
                doubts.add(hit.rule().origin().place() + " and "
                        + hit.rivals().get(0).origin().place() + " both match at priority "
                        + hit.rule().priority() + ", and either may win");
            }
        }
        for (Effect effect : effects) {
            if (effect.destination().kind().isOpaque()) {
                doubts.add("the action " + effect.destination().detail() + " has no model");
            }
        }
        return doubts;
    }
}
