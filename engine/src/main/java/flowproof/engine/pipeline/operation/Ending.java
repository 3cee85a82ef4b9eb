package flowproof.engine.pipeline.operation;

/** The ways, beside a miss, in which a packet or one of its copies gets no further. */
public enum Ending {
    TTL_EXPIRES,
    INGRESS_PORT,
    NO_SUCH_PORT,
    DEAD_PORT,
    BUCKET_WITHOUT_OUTPUT,
    NO_LIVE_BUCKET,
    EXIT,
    VLAN_REFUSED,
    PROTECTED_PORT,
    NO_PEER,
    PATCH_LOOP
}
