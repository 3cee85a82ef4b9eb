package flowproof.engine.classifier;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Partition;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Converts between ordered diagrams and decision graphs. */
public final class Tabulation {
    private static final int MOST_EDGES = 4_000_000;

    private final ProgramSpace space;
    private final Diagrams dd;
    private final Map<Integer, Decision> decisions = new HashMap<>();
    private final Map<Decision, Integer> diagrams = new HashMap<>();
    private final Map<Atoms, Map<Integer, Integer>> sets = new HashMap<>();
    private long edgeCount;

    public Tabulation(ProgramSpace space) {
        this.space = space;
        dd = space.dd();
    }

    /** An equal decision that reads each field once, in this order. */
    public static Decision inOrder(Decision decision, List<String> order, Budget budget) {
        List<Decision.Read> reads = decision.reads();
        boolean isOrdered = reads.stream().allMatch(read -> read.children().stream()
                .allMatch(child -> !(child instanceof Decision.Read next)
                        || order.indexOf(next.key()) > order.indexOf(read.key())));
        if (isOrdered) {
            return decision;
        }
        Map<String, Atoms> atoms = new HashMap<>();
        atomsOf(List.of(decision)).forEach((key, all) -> atoms.put(key, Atoms.refining(all, Diagrams.FALSE)));
        Tabulation tabulation = new Tabulation(new ProgramSpace(
                atoms, order.stream().filter(atoms::containsKey).toList(), budget));
        return tabulation.decision(tabulation.diagram(decision));
    }

    /** For each key, the partitions by which some decisions read it. */
    public static Map<String, Set<Atoms>> atomsOf(Collection<Decision> all) {
        Map<String, Set<Atoms>> atoms = new LinkedHashMap<>();
        all.stream().flatMap(decision -> decision.reads().stream()).forEach(read -> atoms.computeIfAbsent(
                        read.key(), unused -> new LinkedHashSet<>())
                .add(read.atoms()));
        return atoms;
    }

    /** Where the diagram is 0, anything will do. */
    public Decision decision(int diagram) {
        Decision known = decisions.get(diagram);
        if (known == null) {
            known = diagram == Diagrams.FALSE
                    ? ANYTHING
                    : dd.isTerminal(diagram) ? new Decision.Leaf(space.value(dd.value(diagram))) : read(diagram);
            decisions.put(diagram, known);
        }
        return known;
    }

    /** The child that most atoms go to needs no edges. */
    private Decision read(int diagram) {
        dd.budget().checkTime();
        String key = space.keyAt(dd.variable(diagram));
        Map<Integer, Integer> counts = new LinkedHashMap<>();
        space.forEachRun(diagram, key, (from, to, below) -> counts.merge(below, to - from, Integer::sum));
        int usual =
                Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
        Map<Integer, Decision> edges = new HashMap<>();
        space.forEachRun(diagram, key, (from, to, below) -> {
            for (int atom = from; atom < to && below != usual; atom++) {
                edges.put(atom, decision(below));
            }
        });
        edgeCount += edges.size();
        if (edgeCount > MOST_EDGES) {
            throw new LimitExceeded("the program's fields have more than " + MOST_EDGES + " combinations that matter");
        }
        return Decision.read(space.atoms(key), edges, decision(usual));
    }

    /** Each atom of the space must lie within one of the decision's. */
    public int diagram(Decision decision) {
        Integer known = diagrams.get(decision);
        if (known == null) {
            known = decision instanceof Decision.Read read
                    ? diagram(read)
                    : space.terminal(((Decision.Leaf) decision).outcome());
            diagrams.put(decision, known);
        }
        return known;
    }

    private int diagram(Decision.Read read) {
        int[] parts = read.edges().entrySet().stream()
                .mapToInt(edge -> dd.ite(set(read.atoms(), edge.getKey()), diagram(edge.getValue()), Diagrams.FALSE))
                .toArray();
        return dd.orElse(Diagrams.reduce(parts, dd::orElse), diagram(read.otherwise()));
    }

    /** The set on which a field is in an atom. */
    public int set(Atoms atoms, int atom) {
        String key = atoms.field().key();
        return sets.computeIfAbsent(
                        atoms,
                        unused -> Partition.of(
                                dd,
                                space.over(
                                        key,
                                        own -> dd.terminal(1
                                                + atoms.atomOf(space.atoms(key)
                                                        .firsts()
                                                        .get(own))))))
                .getOrDefault(1 + atom, Diagrams.FALSE);
    }
}
