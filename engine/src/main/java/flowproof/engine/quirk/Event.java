package flowproof.engine.quirk;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The steps of a packet that bear on some quirk. Some come with a number: a conntrack zone, or a learned table. */
public enum Event {
    OUTPUT,
    METER,
    /** With its zone, as the next two. */
    TRACK,
    COMMIT,
    NAT,
    CT_CLEAR,
    /** The lookup that has just begun goes on to a table. With its zone. */
    RECALL,
    /** A lookup without NAT, after which some rule may read the snat and dnat flags. With its zone. */
    RECALL_FLAGS,
    ADDRESS_WRITE,
    /** A learned flow is stored. */
    STORE,
    /** With its table, as the next. */
    LEARN,
    CONSULT,
    LOOKUP,
    LOOP,
    PUSH,
    POP,
    /** A select group that needs the datapath's hash. With a number if other groups may go on to use that hash. */
    HASH,
    PAUSE,
    PUSH_LABEL,
    /** The last label is popped, and what follows may need the payload. */
    POP_LABEL,
    /** The last label is popped in a clone that needs no payload. */
    POP_UNPARSED,
    EXPIRY,
    WRITE_SET,
    CLEAR_SET,
    RUN_SET,
    SET_QUEUE,
    POP_QUEUE,
    RESUBMIT_HERE,
    /** The ruleset reads recirc_id or dp_hash somewhere. */
    READS_RECIRCULATION,

    PACKET_IN_FIELDS(Quirk.PACKET_IN_FIELDS),
    PACKET_IN_REASON(Quirk.PACKET_IN_REASON),
    TABLE_MISS(Quirk.TABLE_MISS),
    EMPTY_TABLE(Quirk.EMPTY_TABLE),
    BUCKET_ORDER(Quirk.BUCKET_ORDER),
    LEARN_LIMIT(Quirk.LEARN_LIMIT),
    THIRD_TAG(Quirk.THIRD_TAG),
    FOURTH_LABEL(Quirk.FOURTH_LABEL),
    IMPLIED_PUSH(Quirk.IMPLIED_PUSH);

    private final @Nullable Quirk quirk;

    Event() {
        quirk = null;
    }

    Event(Quirk quirk) {
        this.quirk = quirk;
    }

    /** The quirk that it is by itself, whatever came before. */
    public Optional<Quirk> quirk() {
        return Optional.ofNullable(quirk);
    }

    /** Whether somebody outside the switch, or a later packet, can tell that it happened. */
    boolean isEffect() {
        return this == OUTPUT || this == METER || this == TRACK || this == COMMIT || this == STORE;
    }
}
