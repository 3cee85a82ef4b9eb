package flowproof.engine.delivery;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The answer to who reaches whom among some ports, by classes of ports that behave alike.
 *
 * @param reasons why some pairs are undecided
 * @param blocks one for each class of senders and each of receivers, row by row
 */
public record Overview(
        Verdict verdict,
        List<String> assumptions,
        List<String> reasons,
        Optional<Matrix> matrix,
        List<List<OutsidePort>> classes,
        List<Block> blocks) {

    /** More classes than this do not fit on a screen. */
    public static final int MOST_CLASSES = 20;

    private static final int MOST_EXAMPLES = 600;

    /** Reachable if any pair is. */
    public enum Verdict {
        REACHABLE,
        UNREACHABLE,
        UNDECIDED
    }

    /** How the senders of one class meet the receivers of another. The classes are given by their places. */
    public record Block(int from, int to, List<Entry> entries) {}

    /** Pairs that pass the same services, and the evidence for the first of them, of which there is only so much in all. Where nothing passes, the ends are there once they have been asked for. */
    public record Entry(Matrix.Cell cell, Optional<Reach> evidence, List<DeadEnd> ends) {}

    /** A port is paired with itself only if it is the only one. */
    public static Overview of(
            Reachability engine,
            List<OutsidePort> senders,
            List<OutsidePort> receivers,
            Match traffic,
            Consumer<String> progress) {
        try {
            return isOnePair(senders, receivers)
                    ? ofPair(engine, new Matrix.Pair(senders.get(0), receivers.get(0)), traffic)
                    : ofMatrix(engine, engine.matrix(senders, receivers, traffic, progress), traffic);
        } catch (LimitExceeded limit) {
            return new Overview(
                    Verdict.UNDECIDED,
                    engine.assumptions(),
                    List.of(limit.reason()),
                    Optional.empty(),
                    List.of(),
                    List.of());
        }
    }

    /** With the places at which the traffic ends, for the first so many entries that pass nothing. */
    public Overview withDeadEnds(Reachability engine, Match traffic, int most) {
        List<Block> explained = new ArrayList<>();
        int left = most;
        for (Block block : blocks) {
            List<Entry> entries = new ArrayList<>();
            for (Entry entry : block.entries()) {
                Matrix.Pair pair = entry.cell().example();
                boolean isWanted = entry.evidence()
                                .filter(Reach.Unreachable.class::isInstance)
                                .isPresent()
                        && entry.ends().isEmpty()
                        && left-- > 0;
                entries.add(
                        isWanted
                                ? new Entry(
                                        entry.cell(),
                                        entry.evidence(),
                                        engine.deadEnds(pair.from(), pair.to(), traffic))
                                : entry);
            }
            explained.add(new Block(block.from(), block.to(), entries));
        }
        return new Overview(verdict, assumptions, reasons, matrix, classes, explained);
    }

    /** Where the traffic of the first pair ends, if it does not get through. */
    public List<DeadEnd> deadEnds() {
        return blocks.isEmpty() ? List.of() : blocks.get(0).entries().get(0).ends();
    }

    /** The confirmed routes, one for each entry that has one. */
    public List<Route> routes() {
        return blocks.stream()
                .flatMap(block -> block.entries().stream())
                .flatMap(entry -> entry.evidence().stream())
                .flatMap(Overview::route)
                .toList();
    }

    /** The verdict on each pair of the ports that were asked about. One that is connected only if a tie goes its way is undecided. */
    public Map<Matrix.Pair, Verdict> byPair(
            Reachability engine, List<OutsidePort> senders, List<OutsidePort> receivers, Match traffic) {
        Map<Matrix.Pair, Verdict> verdicts = new LinkedHashMap<>();
        for (OutsidePort from : senders) {
            for (OutsidePort to : receivers) {
                if (!from.equals(to) || isOnePair(senders, receivers)) {
                    verdicts.computeIfAbsent(new Matrix.Pair(from, to), pair -> verdict(pair, engine, traffic));
                }
            }
        }
        return verdicts;
    }

    /** A confirmed route for each pair that has one. Each costs a question of its own. */
    public List<Route> allRoutes() {
        return matrix.map(all ->
                        all.passing().map(all::explain).flatMap(Overview::route).toList())
                .orElseGet(this::routes);
    }

    private Verdict verdict(Matrix.Pair pair, Reachability engine, Match traffic) {
        if (matrix.filter(all -> all.isVouchedFor(pair)).isEmpty()) {
            Reach reach = answer(pair);
            if (!(reach instanceof Reach.Reachable)) {
                return reach instanceof Reach.Unreachable ? Verdict.UNREACHABLE : Verdict.UNDECIDED;
            }
        }
        return engine.hangsOnTie(pair.from(), pair.to(), traffic) ? Verdict.UNDECIDED : Verdict.REACHABLE;
    }

    private static Stream<Route> route(Reach reach) {
        return reach instanceof Reach.Reachable reachable ? Stream.of(reachable.route()) : Stream.empty();
    }

    private Reach answer(Matrix.Pair pair) {
        if (matrix.isPresent()) {
            return matrix.get().explain(pair);
        }
        return blocks.isEmpty()
                ? new Reach.Undecided(reasons)
                : blocks.get(0).entries().get(0).evidence().orElseThrow();
    }

    private static boolean isOnePair(List<OutsidePort> senders, List<OutsidePort> receivers) {
        return senders.size() == 1 && receivers.size() == 1;
    }

    private static Overview ofPair(Reachability engine, Matrix.Pair pair, Match traffic) {
        Reach reach = engine.between(pair.from(), pair.to(), traffic);
        List<List<OutsidePort>> classes =
                Stream.of(pair.from(), pair.to()).distinct().map(List::of).toList();
        Entry entry = new Entry(new Matrix.Cell(List.of(), 1, pair), Optional.of(reach), List.of());
        return conclude(
                engine,
                traffic,
                List.of(reach),
                Optional.empty(),
                classes,
                List.of(new Block(0, classes.size() - 1, List.of(entry))));
    }

    private static Overview ofMatrix(Reachability engine, Matrix matrix, Match traffic) {
        List<Reach> answers = new ArrayList<>();
        Set<OutsidePort> doubtful = new HashSet<>();
        for (OutsidePort sender : matrix.senders()) {
            if (matrix.receivers().stream().anyMatch(to -> !to.equals(sender) && !matrix.passes(sender, to))) {
                answers.add(engine.ifUnreached(sender, traffic));
                if (answers.get(answers.size() - 1) instanceof Reach.Undecided) {
                    doubtful.add(sender);
                }
            }
        }
        List<List<OutsidePort>> twins = matrix.twins();
        List<List<OutsidePort>> classes = (twins.size() <= MOST_CLASSES ? twins : matrix.roles())
                .stream()
                        .flatMap(ports ->
                                ports.stream().collect(Collectors.partitioningBy(doubtful::contains)).values().stream())
                        .filter(ports -> !ports.isEmpty())
                        .toList();
        List<Block> blocks = new ArrayList<>();
        int examples = 0;
        for (int from = 0; from < classes.size(); from++) {
            for (int to = 0; to < classes.size(); to++) {
                List<Entry> entries = new ArrayList<>();
                for (Matrix.Cell cell : matrix.cells(classes.get(from), classes.get(to))) {
                    boolean isExplained = cell.services().isEmpty() || examples++ < MOST_EXAMPLES;
                    entries.add(new Entry(
                            cell,
                            isExplained ? Optional.of(matrix.explain(cell.example())) : Optional.empty(),
                            List.of()));
                    entries.get(entries.size() - 1).evidence().ifPresent(answers::add);
                }
                if (!entries.isEmpty()) {
                    blocks.add(new Block(from, to, entries));
                }
            }
        }
        return conclude(engine, traffic, answers, Optional.of(matrix), classes, blocks);
    }

    private static Overview conclude(
            Reachability engine,
            Match traffic,
            List<Reach> answers,
            Optional<Matrix> matrix,
            List<List<OutsidePort>> classes,
            List<Block> blocks) {
        Set<String> assumptions = new LinkedHashSet<>(engine.assumptions());
        Set<String> reasons = new LinkedHashSet<>();
        for (Reach answer : answers) {
            if (answer instanceof Reach.Unreachable proof) {
                assumptions.addAll(proof.assumptions());
            } else if (answer instanceof Reach.Undecided undecided) {
                reasons.addAll(undecided.reasons());
            }
        }
        Verdict verdict = answers.stream().anyMatch(Reach.Reachable.class::isInstance)
                ? Verdict.REACHABLE
                : reasons.isEmpty() ? Verdict.UNREACHABLE : Verdict.UNDECIDED;
        Overview overview =
                new Overview(verdict, List.copyOf(assumptions), List.copyOf(reasons), matrix, classes, blocks);
        return verdict == Verdict.UNREACHABLE ? overview.withDeadEnds(engine, traffic, 1) : overview;
    }
}
