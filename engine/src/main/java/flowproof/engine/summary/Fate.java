package flowproof.engine.summary;

import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.WordList;
import java.util.List;
import java.util.Optional;

/**
 * What becomes of a packet and its copies: an acyclic graph whose guards are sets of arriving packets. A packet meets a leaf
 * once for each way to it on which all guards hold.
 */
public sealed interface Fate {
    Fate NOTHING = new Fork(List.of());

    /** A fate for the packets of a set. */
    record Arm(int guard, Fate fate) {}

    /** All the arms whose guards hold. A summariser makes equal forks once, so they are compared by identity. */
    final class Fork implements Fate {
        private final List<Arm> arms;

        Fork(List<Arm> arms) {
            this.arms = arms;
        }

        public List<Arm> arms() {
            return arms;
        }
    }

    /**
     * A frame leaves.
     *
     * @param frame the words of the layout's slots that {@link Destination.Cargo#FRAME} includes
     * @param skipsIngress whether it does so only if the packet came in on another port. As a guard, that would give every sender
     *     a diagram of its own of all the other receivers.
     */
    record Delivery(Word port, WordList frame, boolean skipsIngress) implements Fate {
        public boolean isSentFor(Word ingress) {
            return !skipsIngress || !port.equals(ingress);
        }
    }

    /** A copy gets no further than a rule of a table, or misses there. The rule stands for all that differ only in registers. */
    record Stop(int table, Optional<Rule> rule) implements Fate {}

    /** Open vSwitch's limits on lookups are passed, which drops the packet. */
    record Loop() implements Fate {}

    /** Conntrack finds the packet invalid or has to reassemble it, so it is no first packet. */
    record Invalid() implements Fate {}

    /** From here on, a real switch may depart from the model. */
    record Met(Quirk quirk) implements Fate {}

    /** The model cannot follow the packet. */
    record Doubt(Kind kind, String reason) implements Fate {
        /** Why the model stops. */
        public enum Kind {
            /** An action or a case that has no model. */
            UNMODELLED,
            ENDLESS_RECIRCULATION,
            ENDLESS_CROSSING,
            /** Some of the packets may pass Open vSwitch's limit on lookups, which can only lose frames. */
            NEAR_LOOKUP_LIMIT
        }

        static Doubt unmodelled(String reason) {
            return new Doubt(Kind.UNMODELLED, reason);
        }

        static Doubt of(Op.GiveUp giveUp) {
            return new Doubt(
                    giveUp.equals(Op.GiveUp.ENDLESS_CROSSING) ? Kind.ENDLESS_CROSSING : Kind.UNMODELLED,
                    giveUp.reason());
        }

        /** Whether frames may be missing from the fate; otherwise its frames may only be lost. */
        public boolean mayDeliverMore() {
            return kind != Kind.NEAR_LOOKUP_LIMIT;
        }
    }
}
