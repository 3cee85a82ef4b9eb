package flowproof.engine.fib;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.equivalence.Verdicts;
import flowproof.engine.equivalence.context.Findings;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Decides whether two FIBs send every address to the same next hop, table by table. */
public final class FibEquivalence {
    private FibEquivalence() {}

    /** Of the scope, only the Ethernet type and the destination address have a meaning here. */
    public static Verdict compare(Fib a, Fib b, Equivalence.Options options) {
        // A name that only a prompt or a peer gave tells tables apart, and says nothing of one alone.
        boolean arePair = isOneUnnamed(a) && isOneUnnamed(b);
        List<Fib> fibs = arePair ? List.of(a.only(Fib.MAIN), b.only(Fib.MAIN)) : List.of(a, b);
        Findings<Difference> premises = new Findings<>(options.mostDifferences());
        premises.assumeScope(options.scope());
        if (!options.scope().terms().isEmpty()) {
            premises.assume("the routes to the gateways are alike, where they lie outside of that");
        }
        SortedSet<String> names = new TreeSet<>(Fib.MAIN_FIRST);
        for (Fib fib : fibs) {
            names.addAll(fib.tables().keySet());
            fib.assumptions().forEach(premises::assume);
        }
        if (names.size() > 1 && names.remove(Fib.LOCAL)) {
            premises.assume("both have the same addresses of their own: the kernel's local table is left out,"
                    + " and --table local compares it");
        }
        if (names.size() > 1) {
            premises.assume("both choose alike among their " + names.size() + " tables, which are compared one by one");
        }
        List<Verdict> verdicts = new ArrayList<>(List.of(Verdicts.of(premises)));
        Targets targets = new Targets(fibs);
        Diagrams dd = new Diagrams(options.budget());
        for (String name : names) {
            List<Optional<Fib.Table>> sides = fibs.stream()
                    .map(fib -> Optional.ofNullable(fib.tables().get(name)))
                    .toList();
            String shown = names.equals(Set.of(Fib.MAIN)) ? "" : name;
            verdicts.add(new TableComparison(fibs, sides, shown, targets, dd, options.mostDifferences())
                    .verdict(options.scope()));
        }
        return together(verdicts, options.mostDifferences());
    }

    private static boolean isOneUnnamed(Fib fib) {
        return !fib.namesTables() && fib.tables().size() == 1;
    }

    private static Verdict together(List<Verdict> verdicts, int most) {
        Set<String> assumptions = new LinkedHashSet<>();
        Set<String> doubts = new LinkedHashSet<>();
        List<String> warnings = new ArrayList<>();
        List<Difference> differences = new ArrayList<>();
        boolean complete = true;
        for (Verdict verdict : verdicts) {
            assumptions.addAll(verdict.assumptions());
            if (verdict instanceof Verdict.Different different) {
                differences.addAll(different.differences());
                warnings.addAll(different.warnings());
                complete &= different.complete();
            } else if (verdict instanceof Verdict.Undecided undecided) {
                doubts.addAll(undecided.reasons());
                complete = false;
            }
        }
        if (differences.isEmpty()) {
            return complete
                    ? new Verdict.Equivalent(List.copyOf(assumptions))
                    : new Verdict.Undecided(List.copyOf(assumptions), List.copyOf(doubts));
        }
        doubts.forEach(doubt -> warnings.add("other packets are undecided: " + doubt));
        return new Verdict.Different(
                List.copyOf(assumptions),
                differences.stream().limit(most).toList(),
                complete && differences.size() <= most,
                warnings);
    }
}
