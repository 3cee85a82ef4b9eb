package flowproof.engine.site;

import flowproof.engine.openflow.Slot;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Normalises one side's outputs before outcomes are compared, as a site's Drools rules say. */
public interface Rewriter {
    Rewriter NONE = new Rewriter() {
        @Override
        public List<Output> rewrite(Arrival arrival, List<Output> outputs, Consumer<String> used) {
            return outputs;
        }

        @Override
        public boolean takesOutputsSingly() {
            return true;
        }

        @Override
        public Set<Slot> slots() {
            return Set.of();
        }
    };
    /** The outputs that are compared in the place of these. The names of the rules that changed any go to {@code used}. */
    List<Output> rewrite(Arrival arrival, List<Output> outputs, Consumer<String> used);

    /** Whether each output can be rewritten without knowing the others, which is much cheaper. */
    boolean takesOutputsSingly();

    /** The slots that it may read or write. */
    Set<Slot> slots();

    /** The readings that its facts are to have. */
    default Readings extend(Readings readings) {
        return readings;
    }
}
