package flowproof.engine.pipeline.wiring;

import flowproof.engine.host.BridgeTable;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.TableBuilder;
import java.util.List;

/**
 * A table that no switch has. Its rules spell out what ports do, and their texts say so in words.
 *
 * @param owner the name of the bridge or host
 */
record WiringTable(Job job, int bridge, String owner) {
    /** What the table chooses by. */
    enum Job {
        /** The host's number for the ingress port, of which it takes the bridge. */
        DISPATCH,
        /** The outside port at which a packet has come to the bridge. */
        ARRIVAL,
        /** The patch port at which a packet has crossed into the bridge. */
        CROSSING,
        /** The port that an output has taken from a field. */
        OUTPUT,
        /** For NORMAL, the ingress port. */
        ADMISSION,
        /** For NORMAL, the VLAN. */
        FLOODING
    }

    void add(TableBuilder tables, Match match, String text, Op op) {
        add(tables, 1, match, text, op);
    }

    void add(TableBuilder tables, int priority, Match match, String text, Op op) {
        tables.add(new Flow(new Origin(owner, 0, text), id(), priority, match, List.of()), op);
    }

    Op lookup(Op onMiss) {
        return new Op.Lookup(id(), false, Op.NOTHING, onMiss);
    }

    private int id() {
        return new BridgeTable(
                        bridge, BridgeTable.FIRST_WIRING + List.of(Job.values()).indexOf(job))
                .id();
    }
}
