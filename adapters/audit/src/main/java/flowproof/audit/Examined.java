package flowproof.audit;

/** A member of the fleet that could be read, with its dump's digests. */
record Examined(Fleet.Member member, Dump dump, Survey survey) {
    String name() {
        return member.name();
    }

    /** The bridges of hosts are peers only of those with the same name. */
    String role() {
        return member.role() + (dump.host().isEmpty() ? "" : "\n" + dump.bridge());
    }
}
