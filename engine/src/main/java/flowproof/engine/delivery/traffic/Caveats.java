package flowproof.engine.delivery.traffic;

import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.summary.Fate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What limits an answer about some packets, in words: where they leave the model, and which quirks they meet.
 *
 * @param reasons why frames may be delivered that the fate lacks
 * @param assumptions what a proof that there are none takes for granted
 */
public record Caveats(List<String> reasons, List<String> assumptions) {
    /** Why there is no proof about traffic that is all outside the question. */
    public static final String NO_FIRST_PACKET =
            "no such packet can open a connection, so conntrack finds each invalid or has to reassemble it";

    public static Caveats of(Collection<Fate> leaves) {
        Set<String> reasons = new LinkedHashSet<>();
        Set<String> assumptions = new LinkedHashSet<>();
        for (Fate leaf : leaves) {
            if (leaf instanceof Fate.Doubt doubt && doubt.kind() == Fate.Doubt.Kind.ENDLESS_RECIRCULATION) {
                assumptions.add("packets that are recirculated more than " + Pipeline.MAX_RECIRCULATIONS
                        + " times, as some are, get no further");
            } else if (leaf instanceof Fate.Doubt doubt && doubt.mayDeliverMore()) {
                reasons.add(doubt.reason());
            } else if (leaf instanceof Fate.Met met && met.quirk().reach() == Quirk.Reach.PATH) {
                assumptions.add(assumption(met.quirk()));
            }
        }
        return new Caveats(List.copyOf(reasons), List.copyOf(assumptions));
    }

    /** What it takes for granted that the frames of some packets really leave. */
    public static List<String> losses(Collection<Fate> leaves) {
        List<String> assumptions = new ArrayList<>();
        for (Fate leaf : leaves) {
            if (leaf instanceof Fate.Doubt doubt && !doubt.mayDeliverMore()) {
                assumptions.add("it does not matter that " + doubt.reason());
            } else if (leaf instanceof Fate.Met met && met.quirk().reach() == Quirk.Reach.EFFECTS) {
                assumptions.add(assumption(met.quirk()));
            }
        }
        return assumptions;
    }

    private static String assumption(Quirk quirk) {
        return quirk.isAssumed()
                ? quirk.assumption()
                : "a quirk that some of the packets meet makes no difference: " + quirk.describe();
    }

    /** Whether a packet that meets a leaf can be no evidence. */
    public static boolean invalidatesWitness(Fate leaf) {
        return leaf instanceof Fate.Doubt
                || (leaf instanceof Fate.Met met && met.quirk().spoilsEvidence());
    }

    /** Why a trace is no evidence; empty if it is. A tie is no reason, since it can go either way. */
    public static List<String> in(Trace trace) {
        List<String> reasons = new ArrayList<>();
        trace.steps(Trace.GaveUp.class).forEach(step -> reasons.add(step.reason()));
        trace.steps(Trace.Met.class).stream()
                .filter(met -> met.quirk().spoilsEvidence())
                .forEach(met -> reasons.add(met.quirk().describe()));
        trace.effects().stream()
                .filter(effect -> effect.destination().kind() == Destination.Kind.UNKNOWN)
                .forEach(effect ->
                        reasons.add("the action " + effect.destination().detail() + " has no model"));
        Slots.all().stream()
                .filter(slot ->
                        slot.role() == Slot.Role.UNMODELLED && trace.packet().isSet(slot.bits()))
                .forEach(slot -> reasons.add("the field " + slot + " has no model"));
        return reasons;
    }
}
