package flowproof.audit;

import flowproof.audit.fleet.Dump;
import flowproof.audit.fleet.Fleet;
import flowproof.engine.audit.SwitchSummary;

/** A switch or bridge that could be read, with the digests of its dump and its summary. */
record ExaminedSwitch(Fleet.Member member, Dump dump, SwitchSummary summary) {
    String name() {
        return member.name();
    }

    /** The bridges of hosts are peers only of those with the same name. */
    String role() {
        return member.role() + (dump.host().isEmpty() ? "" : "\n" + dump.bridge());
    }
}
