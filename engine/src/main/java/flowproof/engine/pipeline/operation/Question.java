package flowproof.engine.pipeline.operation;

import java.util.List;

/**
 * Something that only the switch's state answers. Rulesets that ask the same question get the same answer.
 *
 * @param name tells questions of one topic apart, in words that a report can show
 * @param weights for a choice, the weight of each answer
 */
public record Question(Topic topic, String name, List<Integer> weights) {
    public Question(Topic topic, String name) {
        this(topic, name, List.of());
    }

    /** The kinds of state. */
    public enum Topic {
        LIVENESS,
        /** A select group's bucket. The key is what is hashed. Each choice that a packet meets is independent of its earlier ones. */
        CHOICE,
        /** What conntrack returns. The key starts with the zone, and the packet's commits in that zone count too. */
        CONNECTION,
        LEARNED,
        /** What a controller sends back after a pause. */
        RESUMED,
        /** What a table that is not in the dump makes of a packet. */
        CALLED,
        /** How many bytes the packet has. The key says which tags it has. */
        LENGTH,

        /** What an action without a model does. No verdict may depend on it. */
        OPAQUE
    }

    /** How much of the packet belongs to the key. */
    public Destination.Cargo reads() {
        return topic == Topic.OPAQUE || topic == Topic.RESUMED || topic == Topic.CALLED
                ? Destination.Cargo.REGISTERS
                : Destination.Cargo.NONE;
    }
}
