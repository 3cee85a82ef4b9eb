package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Slot;

/**
 * Who receives a part of an outcome. Two parts are the same if their destinations, values and cargo are.
 *
 * @param detail the fixed arguments of the action, in a canonical spelling
 */
public record Destination(Kind kind, String detail) {
    public static final Destination PORT = new Destination(Kind.PORT, "");

    /** The kinds of receiver. */
    public enum Kind {
        /** The first value is the port. */
        PORT(Cargo.FRAME),
        /** NORMAL, FLOOD or ALL. The first value is the ingress port, which they leave out. */
        RESERVED(Cargo.FRAME),
        CONTROLLER(Cargo.FRAME),
        /** A controller that reads the registers too. */
        AGENT(Cargo.REGISTERS),
        /** Takes tokens, even if the packet is dropped later. */
        METER(Cargo.NONE),
        /** A packet that is shown to conntrack, which is enough to change its connection. */
        TRACK(Cargo.NONE),
        COMMIT(Cargo.NONE),
        LEARN(Cargo.NONE),
        /** A table that a fragment of a pipeline lacks. The first value is the ingress port, as for the next. */
        TABLE(Cargo.REGISTERS),
        /** Whoever has looked up a fragment, and may go on. */
        CALLER(Cargo.REGISTERS),
        /** The action set of a fragment's caller. */
        ACTION_SET(Cargo.NONE),
        /** An opaque action that is known to forward nothing. */
        OBSERVER(Cargo.FRAME),
        /** An opaque action that reads the frame and may forward it. */
        FORWARDER(Cargo.FRAME),
        /** An action of which nothing is known. */
        UNKNOWN(Cargo.REGISTERS),
        /** No part of an outcome, but a mark that is compared as one. */
        MARK(Cargo.NONE);

        private final Cargo cargo;

        Kind(Cargo cargo) {
            this.cargo = cargo;
        }

        public Cargo cargo() {
            return cargo;
        }

        /** Whether it is a frame that leaves on some port. */
        public boolean isFrame() {
            return this == PORT || this == RESERVED;
        }

        /** Whether it goes to a port or a controller, so that a site's rules may excuse it. */
        public boolean isOutput() {
            return isFrame() || this == CONTROLLER || this == AGENT;
        }

        /** Whether it is something that the switch remembers for later packets. */
        public boolean isStateChange() {
            return this == TRACK || this == COMMIT || this == LEARN;
        }

        public boolean isOpaque() {
            return this == OBSERVER || this == FORWARDER || this == UNKNOWN;
        }
    }

    /** How much of the packet a receiver gets. */
    public enum Cargo {
        NONE,
        FRAME,
        REGISTERS;

        public boolean includes(Slot slot) {
            return switch (this) {
                case NONE -> false;
                case FRAME -> slot.role().isOutput();
                case REGISTERS -> slot.role() != Slot.Role.INTERNAL;
            };
        }
    }
}
