package flowproof.engine.shape;

import flowproof.engine.openflow.Action;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * A list of actions with its repetitions folded. A run of actions that ends in an output, and that repeats the end of the
 * run before it with other values, adds those values to that run's cells. So a flood to three peers has the shape of an
 * output to one.
 */
final class ActionList {
    private final List<Run> runs = new ArrayList<>();

    /** Actions up to an output, and for each time that the last of them come again, those. */
    private record Run(List<ShapeTerm<Action>> terms, List<List<ShapeTerm<Action>>> repeats) {
        boolean isRepeatedBy(List<ShapeTerm<Action>> next) {
            return next.size() <= terms.size()
                    && !next.get(0).parameters().isEmpty()
                    && (repeats.isEmpty() || repeats.get(0).size() == next.size())
                    && words(next).equals(words(terms.subList(terms.size() - next.size(), terms.size())));
        }
    }

    ActionList(List<Action> actions) {
        List<ShapeTerm<Action>> all = ActionTerms.of(actions);
        int start = 0;
        for (int end = 1; end <= all.size(); end++) {
            String word = all.get(end - 1).word();
            if (end == all.size() || word.equals(ActionTerms.OUTPUT) || word.equals(ActionTerms.CLAUSE)) {
                add(all.subList(start, end));
                start = end;
            }
        }
    }

    private void add(List<ShapeTerm<Action>> terms) {
        if (!runs.isEmpty() && runs.get(runs.size() - 1).isRepeatedBy(terms)) {
            runs.get(runs.size() - 1).repeats().add(terms);
        } else {
            runs.add(new Run(terms, new ArrayList<>()));
        }
    }

    static List<String> words(List<? extends ShapeTerm<?>> terms) {
        return terms.stream().map(ShapeTerm::word).toList();
    }

    List<ShapeTerm<Action>> terms() {
        return runs.stream().flatMap(run -> run.terms().stream()).toList();
    }

    List<List<BigInteger>> cells() {
        List<List<BigInteger>> cells = new ArrayList<>();
        for (Run run : runs) {
            for (int at = 0; at < run.terms().size(); at++) {
                for (int parameter = 0; parameter < run.terms().get(at).values().size(); parameter++) {
                    List<BigInteger> cell =
                            new ArrayList<>(List.of(run.terms().get(at).values().get(parameter)));
                    for (List<ShapeTerm<Action>> repeat : run.repeats()) {
                        int same = at - (run.terms().size() - repeat.size());
                        if (same >= 0) {
                            cell.add(repeat.get(same).values().get(parameter));
                        }
                    }
                    cells.add(List.copyOf(cell));
                }
            }
        }
        return cells;
    }

    /** A run repeats from its first action that has several values. A shorter cell repeats its last value. */
    List<Action> build(Iterator<List<BigInteger>> cells) {
        List<Action> actions = new ArrayList<>();
        for (Run run : runs) {
            List<List<List<BigInteger>>> own = run.terms().stream()
                    .map(term -> term.parameters().stream()
                            .map(unused -> cells.next())
                            .toList())
                    .toList();
            int rounds = own.stream()
                    .flatMap(List::stream)
                    .mapToInt(List::size)
                    .max()
                    .orElse(1);
            for (int round = 0; round < rounds; round++) {
                int index = round;
                boolean hasBegun = round == 0;
                for (int at = 0; at < own.size(); at++) {
                    hasBegun |= own.get(at).stream().anyMatch(cell -> cell.size() > 1);
                    if (hasBegun) {
                        actions.add(run.terms()
                                .get(at)
                                .build(own.get(at).stream()
                                        .map(cell -> cell.get(Math.min(index, cell.size() - 1)))
                                        .iterator()));
                    }
                }
            }
        }
        return List.copyOf(actions);
    }
}
