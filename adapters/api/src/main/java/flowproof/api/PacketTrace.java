package flowproof.api;

import flowproof.engine.openflow.Flow;
import java.util.List;

/**
 * What happened to one packet.
 *
 * @param packet as it came in
 * @param flows those that it and its copies hit, in order
 * @param outputs the frames that left on ports or for a controller; none if it was dropped
 * @param doubts why a real switch may do otherwise; empty if the outcome is certain
 */
public record PacketTrace(Frame packet, List<Flow> flows, List<Frame> outputs, List<String> doubts) {}
