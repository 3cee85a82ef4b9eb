package flowproof.engine.delivery.comparison;

import flowproof.engine.delivery.traffic.Traffic;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Pairs of ports between which the same services are delivered otherwise than before, in the same way.
 *
 * @param fields those in which the frames differ; empty if they differ only in number, or in when they are sent
 * @param hasUnicast whether any of the packets has a unicast MAC address as its destination
 * @param pairs the receivers of each sender
 */
public record Change(
        Kind kind,
        List<String> fields,
        List<String> services,
        boolean hasUnicast,
        Map<String, List<String>> pairs,
        Example example) {

    /** How the second side departs from the first. */
    public enum Kind {
        NEWLY_DELIVERED("newly delivered"),
        NO_LONGER_DELIVERED("no longer delivered"),
        DELIVERED_OTHERWISE("delivered otherwise");

        private final String words;

        Kind(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /** One pair, with its traffic and one packet on either side. */
    public record Example(String from, String to, Traffic traffic, Witness before, Witness after) {
        /** Whether the packet, sent into a numbered port of a fresh switch, is sure to show the change. */
        public boolean isReplayable() {
            Packet packet = before.packet();
            return before.isUsual()
                    && after.isUsual()
                    && Ports.isOrdinary(packet.number(Slots.IN_PORT))
                    && packet.equals(after.packet())
                    && packet.keep(slot -> slot.role() == Slot.Role.ENVELOPE).equals(Packet.ZERO)
                    && !headers(before).equals(headers(after));
        }

        private static Map<List<Object>, Long> headers(Witness witness) {
            return witness.trace().effects().stream()
                    .filter(effect -> effect.port().isPresent())
                    .map(effect -> List.<Object>of(
                            effect.port(), effect.cargo().keep(slot -> slot.role() == Slot.Role.HEADER)))
                    .collect(Collectors.groupingBy(frame -> frame, Collectors.counting()));
        }
    }

    public int pairCount() {
        return pairs.values().stream().mapToInt(List::size).sum();
    }
}
