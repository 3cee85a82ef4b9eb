package flowproof.engine.capacity;

import java.util.List;

/** The answer to whether a pipeline realizes a program: whether some table contents give every packet its action. */
public sealed interface Fit {
    String reason();

    /** "fits", "does-not-fit" or "undecided". */
    default String verdict() {
        return this instanceof Fits ? "fits" : this instanceof DoesNotFit ? "does-not-fit" : "undecided";
    }

    /**
     * It does, with these contents, which are proved equal to the program.
     *
     * @param byTheorem whether the capacity theorem gave them, and not a search
     */
    record Fits(String reason, Contents contents, boolean byTheorem, List<String> derivation) implements Fit {}

    /**
     * No contents realize the program.
     *
     * @param bottleneck the tables that the reason is about
     * @param remedy a small change that takes this reason away
     */
    record DoesNotFit(String reason, List<String> bottleneck, String remedy, List<String> derivation) implements Fit {
        public DoesNotFit(String reason, List<String> bottleneck, String remedy) {
            this(reason, bottleneck, remedy, List.of());
        }
    }

    /** Neither could be shown. */
    record Undecided(String reason) implements Fit {}
}
