package flowproof.engine.equivalence;

import flowproof.engine.openflow.Origin;
import java.util.List;

/**
 * One cause of different forwarding.
 *
 * @param match the smallest match around the packets affected, in flow syntax; empty for any packet
 * @param exact whether every packet of the match is affected
 * @param packet one such packet, in flow syntax
 * @param given the state of the switch that it needs
 * @param replayable whether the packet, sent into a fresh Open vSwitch, makes different frames leave
 */
public record Difference(
        String match, boolean exact, String packet, List<String> given, boolean replayable, Side a, Side b) {
    /**
     * What one ruleset does with the packet.
     *
     * @param rules the rules and groups that it met, in order
     * @param causes those of them that the other ruleset has no counterpart to
     */
    public record Side(List<Output> outputs, List<Origin> rules, List<Origin> causes, List<String> notes) {}

    /**
     * One part of an outcome.
     *
     * @param changes the fields that differ from the arriving packet's, in flow syntax
     */
    public record Output(String destination, List<String> changes) {
        @Override
        public String toString() {
            return changes.isEmpty() ? destination : destination + " with " + String.join(",", changes);
        }
    }
}
