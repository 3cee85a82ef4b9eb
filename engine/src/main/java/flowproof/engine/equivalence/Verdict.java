package flowproof.engine.equivalence;

import java.util.List;

/** The answer to whether two rulesets forward every packet alike. */
public sealed interface Verdict {
    /** What the answer takes for granted. */
    List<String> assumptions();

    /** Proved for every packet and every state of the switch. */
    record Equivalent(List<String> assumptions) implements Verdict {}

    /**
     * Some packets are treated differently. Replayable differences come first.
     *
     * @param complete whether every packet that differs belongs to one of the listed causes
     * @param warnings why a difference may not be what it seems
     */
    record Different(List<String> assumptions, List<Difference> differences, boolean complete, List<String> warnings)
            implements Verdict {}

    /** Neither could be shown. Each reason says what stood in the way. */
    record Undecided(List<String> assumptions, List<String> reasons) implements Verdict {}
}
