package flowproof.engine.delivery.traffic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.summary.Fate;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * Folds a fate into a diagram from arriving packets to the sum of the leaves that they reach, with each node visited
 * once. The value 0 stands for no leaf.
 */
public final class FateFold {
    private final Diagrams dd;
    private final Predicate<Fate> isRelevant;
    private final ToIntFunction<Fate.Arm> guards;
    private final ToIntFunction<Fate> leaves;
    private final IntBinaryOperator sum;
    private final Map<Fate, Integer> folded = new IdentityHashMap<>();

    public FateFold(
            Diagrams dd,
            Predicate<Fate> isRelevant,
            ToIntFunction<Fate.Arm> guards,
            ToIntFunction<Fate> leaves,
            IntBinaryOperator sum) {
        this.dd = dd;
        this.isRelevant = isRelevant;
        this.guards = guards;
        this.leaves = leaves;
        this.sum = sum;
    }

    public int of(Fate fate) {
        Integer known = folded.get(fate);
        if (known == null) {
            known = fate instanceof Fate.Fork fork ? sum(fork) : leaves.applyAsInt(fate);
            folded.put(fate, known);
        }
        return known;
    }

    private int sum(Fate.Fork fork) {
        IntList parts = new IntList();
        for (Fate.Arm arm : fork.arms()) {
            int guard = isRelevant.test(arm.fate()) ? guards.applyAsInt(arm) : Diagrams.FALSE;
            if (guard != Diagrams.FALSE) {
                parts.add(dd.ite(guard, of(arm.fate()), Diagrams.FALSE));
            }
        }
        return Diagrams.reduce(parts.toArray(), sum);
    }
}
