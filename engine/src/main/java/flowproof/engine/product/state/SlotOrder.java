package flowproof.engine.product.state;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * An order of slots in which sets of packets that have come through many tables stay small. Rules tie the sender's port
 * to its addresses, and the receiver's to its own. With all of the sender's slots before all of the receiver's, a set
 * costs the sum of the two ends and not their product.
 */
final class SlotOrder {
    private static final List<Slot> KIND = List.of(Slots.ETH_TYPE, Slots.IP_PROTO, Slots.IP_FRAG, Slots.CT_STATE);
    private static final List<Slot> SENDER = List.of(
            Slots.IN_PORT, Slots.ETH_SRC, Slots.ARP_SHA, Slots.ND_SLL, Slots.IPV4_SRC, Slots.ARP_SPA, Slots.IPV6_SRC);
    private static final List<Slot> RECEIVER = List.of(
            Slots.ETH_DST, Slots.IPV4_DST, Slots.ARP_TPA, Slots.IPV6_DST, Slots.ND_TARGET, Slots.TP_DST, Slots.TP_SRC);

    private final int[] matched = new int[Slots.all().size()];
    private final int[] matchedInFull = new int[Slots.all().size()];

    /** How much more often a register stands in a rule with the source's MAC address than with the destination's. */
    private final int[] leaning = new int[Slots.all().size()];

    private final int rules;

    private enum Group {
        /** What nearly every rule matches, as the logical datapath. */
        SELECTOR,
        KIND,
        FLAGS,
        SENDER_REGISTER,
        SENDER,
        RECEIVER_REGISTER,
        RECEIVER,
        OTHER
    }

    SlotOrder(Pipeline pipeline) {
        rules = pipeline.rules().size();
        for (Rule rule : pipeline.rules()) {
            Match match = rule.flow().match();
            int end = (match.constrains(Slots.ETH_SRC) ? 1 : 0) - (match.constrains(Slots.ETH_DST) ? 1 : 0);
            for (Match.Term term : match.terms()) {
                matched[term.slot().id()]++;
                matchedInFull[term.slot().id()] +=
                        term.mask().bitCount() == term.slot().width() ? 1 : 0;
                leaning[term.slot().id()] += end;
            }
        }
    }

    Optional<Slot> selector() {
        return Slots.all().stream()
                .filter(slot -> group(slot) == Group.SELECTOR)
                .min(comparator());
    }

    boolean isFlags(Slot slot) {
        return group(slot) == Group.KIND || group(slot) == Group.FLAGS;
    }

    Comparator<Slot> comparator() {
        return Comparator.comparing((Slot slot) -> group(inRules(slot)))
                .thenComparingInt(slot -> place(inRules(slot)))
                .thenComparingInt(slot -> inRules(slot).id())
                .thenComparingInt(Slot::id);
    }

    /** A field's translated value stands beside it, since they are copied to each other. */
    private static Slot inRules(Slot slot) {
        return Slots.ENDPOINTS.stream()
                .filter(endpoint -> endpoint.translated().equals(slot))
                .map(Slots.Endpoint::header)
                .findAny()
                .orElse(slot);
    }

    private Group group(Slot slot) {
        if (KIND.contains(slot)) {
            return Group.KIND;
        } else if (SENDER.contains(slot)) {
            return Group.SENDER;
        } else if (RECEIVER.contains(slot)) {
            return Group.RECEIVER;
        } else if (slot.role() != Slot.Role.REGISTER || matched[slot.id()] == 0) {
            return Group.OTHER;
        } else if (2 * matchedInFull[slot.id()] < matched[slot.id()]) {
            return Group.FLAGS;
        } else if (2 * matchedInFull[slot.id()] > rules) {
            return Group.SELECTOR;
        }
        return leaning[slot.id()] > 0 ? Group.SENDER_REGISTER : Group.RECEIVER_REGISTER;
    }

    private int place(Slot slot) {
        int listed = Math.max(KIND.indexOf(slot), Math.max(SENDER.indexOf(slot), RECEIVER.indexOf(slot)));
        return listed >= 0 ? listed : -matched[slot.id()];
    }
}
