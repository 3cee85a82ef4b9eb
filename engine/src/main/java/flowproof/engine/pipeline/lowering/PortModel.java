package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Operand;
import flowproof.engine.pipeline.operation.Op;

/** What the ports of a host's bridge do with a frame. A ruleset by itself has no such model, and its outputs are outcomes. */
public interface PortModel {
    /** Sends the frame to a port by the bridge's number for it, even to the one that it came from. */
    Op send(Operand number);

    /** Notes that an output to the ingress port is skipped. */
    Op turnedBack();

    /** NORMAL, FLOOD or ALL. */
    Op reserved(long port);
}
