package flowproof.engine.equivalence;

import flowproof.engine.host.Bridge;
import flowproof.engine.host.Port;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.number.Ports;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Holds a proof about two bridges' flows against what the database says of their ports. {@link Equivalence} knows only OpenFlow, for
 * which NORMAL is one port, whatever the VLANs and bonds behind it.
 */
public final class BridgeSettings {
    private BridgeSettings() {}

    /** A proof does not stand if NORMAL may act otherwise. Other settings that differ become its assumptions. */
    public static Verdict qualify(Verdict verdict, Bridge a, Bridge b) {
        if (!(verdict instanceof Verdict.Equivalent)) {
            return verdict;
        }
        boolean usesNormal = usesNormal(a) || usesNormal(b);
        List<String> reasons = new ArrayList<>();
        List<String> assumptions = new ArrayList<>(verdict.assumptions());
        Map<String, Port> others = new HashMap<>();
        b.ports().forEach(port -> others.put(key(port), port));
        for (Port ours : a.ports()) {
            Port theirs = others.remove(key(ours));
            if (theirs == null) {
                if (usesNormal) {
                    reasons.add("only the first has the port " + ours.name());
                }
                continue;
            }
            if (usesNormal && !ours.vlans().equals(theirs.vlans())) {
                reasons.add(ours.name() + " is " + ours.vlans() + " in the first, and " + theirs.vlans()
                        + " in the second");
            } else if (usesNormal && !bond(a, ours).equals(bond(b, theirs))) {
                reasons.add(ours.name() + " is bonded otherwise");
            }
            if (ours.isProtected() != theirs.isProtected()) {
                reasons.add(ours.name() + " is protected on one side only");
            } else if (!ours.link().equals(theirs.link())) {
                assumptions.add(
                        "it does not matter that the type or the options of the port " + ours.name() + " differ");
            }
        }
        if (usesNormal) {
            others.values().stream()
                    .map(Port::name)
                    .sorted()
                    .forEach(name -> reasons.add("only the second has the port " + name));
            if (a.forwardsBpdus() != b.forwardsBpdus()) {
                reasons.add("only one forwards BPDUs");
            }
        }
        if (reasons.isEmpty()) {
            return new Verdict.Equivalent(assumptions);
        }
        reasons.add(
                0,
                "the flows are equivalent, but the bridges' settings differ; --first-packets without --bridge shows what that changes");
        return new Verdict.Undecided(assumptions, reasons);
    }

    /** LOCAL has the name of its bridge. */
    private static String key(Port port) {
        return port.number() == Ports.LOCAL ? "" : port.name();
    }

    /** A port in a field may be NORMAL too. */
    private static boolean usesNormal(Bridge bridge) {
        return bridge.ruleset()
                .hasAction(action -> action instanceof Action.Output output
                        ? output.port() == Ports.NORMAL
                        : action instanceof Action.OutputField);
    }

    private static Set<String> bond(Bridge bridge, Port member) {
        return bridge.ports().stream()
                .filter(port -> port.bundle().equals(member.bundle()))
                .map(BridgeSettings::key)
                .collect(Collectors.toSet());
    }
}
