package flowproof.engine.equivalence.differential;

/**
 * An answer that the switch contradicts, or an exception in place of one.
 *
 * @param kind what went wrong, in words that stay the same while the pair is shrunk
 */
record Fault(String kind, RulesetPair pair, String evidence) {
    @Override
    public String toString() {
        return String.join(
                "\n",
                kind + " (" + pair.rewrite() + ")",
                "--- a",
                pair.a().toString(),
                "--- b",
                pair.b().toString(),
                "--- packets",
                pair.traffic().toString(),
                evidence);
    }
}
