package flowproof.engine.lint;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the faults of each bridge of a host, and those in how the bridges are joined. */
public final class HostLint {
    private HostLint() {}

    public static Lint of(Host host, Dialect dialect, Theory theory) {
        List<Finding> findings = new ArrayList<>(loosePatches(host));
        List<String> leftOut = new ArrayList<>();
        try {
            findings.addAll(PatchLoops.in(host, dialect, theory.budget()));
        } catch (LimitExceeded limit) {
            leftOut.add("loops across bridges, since " + limit.reason());
        }
        for (Bridge bridge : host.bridges()) {
            Lint own = Lint.of(bridge.ruleset(), dialect, theory);
            findings.addAll(own.findings());
            own.leftOut().forEach(check -> leftOut.add("on " + bridge.name() + ", " + check));
        }
        return new Lint(findings, leftOut);
    }

    /** The patch ports that lead nowhere. */
    public static List<Finding> loosePatches(Host host) {
        List<Finding> findings = new ArrayList<>();
        for (Host.End end : host.patches()) {
            if (host.peerOf(end).isEmpty()) {
                String reason = "the patch port " + end.port().name() + " of "
                        + host.bridges().get(end.bridge()).name() + " leads nowhere, since " + whyLoose(host, end);
                findings.add(new Finding(
                        new Origin(host.name(), 0, ""),
                        "no-peer",
                        Finding.Severity.ERROR,
                        reason,
                        List.of(),
                        Optional.empty()));
            }
        }
        return findings;
    }

    private static String whyLoose(Host host, Host.End end) {
        String wanted = end.peer();
        Optional<Host.End> peer = host.patch(wanted);
        if (peer.isEmpty()) {
            return wanted.isEmpty() ? "it names no peer" : "no bridge has a patch port " + wanted;
        }
        return peer.get().peer().equals(end.port().name())
                ? "its peer " + wanted + " is on a bridge of another datapath type"
                : "its peer " + wanted + " does not name it in turn";
    }
}
