package flowproof.audit;

/** A member of the fleet that could be read, with its dump's digests. */
record Examined(Fleet.Member member, Dump dump, Survey survey) {
    String name() {
        return member.name();
    }
}
