package flowproof.engine.openflow;

import java.util.List;

/**
 * A place that holds bits while a packet is in the switch. Slots never overlap; the {@link Field}s that rules name are
 * views of them. All are made in {@link Slots}, and compared by identity.
 */
public final class Slot implements Comparable<Slot> {
    /** Where a slot's first value comes from, and who sees its last. */
    public enum Role {
        /** Comes with the packet and leaves in its frame. */
        HEADER(true, true),
        /** Comes and leaves with the packet, outside its frame: a tunnel's key, the packet mark. */
        ENVELOPE(true, true),
        /** Says where the packet came from. */
        INGRESS(true, false),
        /** Comes with the packet, but which values can occur has no model. */
        UNMODELLED(true, true),
        /** Starts at zero and goes with each copy that leaves: the queue, the meters passed. */
        TREATMENT(false, true),
        /** Starts at zero and stays in the switch. Rules can name it. */
        REGISTER(false, false),
        /** The model's own bookkeeping. */
        INTERNAL(false, false);

        private final boolean input;
        private final boolean output;

        Role(boolean input, boolean output) {
            this.input = input;
            this.output = output;
        }

        public boolean isInput() {
            return input;
        }

        public boolean isOutput() {
            return output;
        }
    }

    private final int id;
    private final String name;
    private final int width;
    private final Role role;
    private final Bits bits;

    Slot(int id, String name, int width, Role role) {
        this.id = id;
        this.name = name;
        this.width = width;
        this.role = role;
        this.bits = bits(0, width);
    }

    /** The slot's index in {@link Slots#all}. */
    public int id() {
        return id;
    }

    public int width() {
        return width;
    }

    public Role role() {
        return role;
    }

    public Bits bits() {
        return bits;
    }

    public Bits bits(int offset, int count) {
        return new Bits(List.of(new Bits.Run(this, offset, count)));
    }

    @Override
    public int compareTo(Slot other) {
        return Integer.compare(id, other.id);
    }

    @Override
    public boolean equals(Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return id;
    }

    @Override
    public String toString() {
        return name;
    }
}
