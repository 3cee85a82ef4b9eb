package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Hash-conses the inner nodes of {@link Fate}s, so that equal ones are one object. */
final class Forks {
    private final Map<List<Fate.Arm>, Fate> forks = new HashMap<>();

    Fate of(List<Fate.Arm> arms) {
        if (arms.size() == 1 && arms.get(0).guard() == Diagrams.TRUE) {
            return arms.get(0).fate();
        }
        return arms.isEmpty() ? Fate.NOTHING : forks.computeIfAbsent(List.copyOf(arms), Fate.Fork::new);
    }
}
