package flowproof.engine.delivery;

import flowproof.engine.delivery.traffic.BoxCover;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.engine.symbolic.Space;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The services with which each of some senders gets to each of some other ports. */
public final class Matrix {
    private final Reachability engine;
    private final List<OutsidePort> senders;
    private final List<OutsidePort> receivers;
    private final Match traffic;
    private final Space space;
    private final Map<OutsidePort, int[]> rows = new HashMap<>();
    private final Map<OutsidePort, Integer> columns = new HashMap<>();
    private final Map<Integer, List<String>> texts = new HashMap<>();

    private List<List<OutsidePort>> twins = List.of();

    private final Map<OutsidePort, Boolean> sure = new HashMap<>();
    private final Map<Integer, Boolean> confirmed = new HashMap<>();

    /** Two ports. */
    public record Pair(OutsidePort from, OutsidePort to) {}

    /**
     * The pairs of one class of senders and one of receivers that pass the same services.
     *
     * @param services in flow syntax; empty if nothing passes
     */
    public record Cell(List<String> services, long pairs, Pair example) {}

    Matrix(
            Reachability engine,
            List<OutsidePort> senders,
            List<OutsidePort> receivers,
            Match traffic,
            Space space,
            List<int[]> rows) {
        this.engine = engine;
        this.senders = List.copyOf(senders);
        this.receivers = List.copyOf(receivers);
        this.traffic = traffic;
        this.space = space;
        senders.forEach(sender -> this.rows.put(sender, rows.get(this.rows.size())));
        receivers.forEach(receiver -> columns.put(receiver, columns.size()));
    }

    public List<OutsidePort> senders() {
        return senders;
    }

    public List<OutsidePort> receivers() {
        return receivers;
    }

    /** Whether the model delivers some packet. {@link #explain} has that confirmed, or else tells whether it is a proof. */
    public boolean passes(OutsidePort from, OutsidePort to) {
        return value(from, to) > Diagrams.FALSE;
    }

    /** The pairs that pass something, sender by sender. */
    public Stream<Pair> passing() {
        return senders.stream()
                .flatMap(from ->
                        receivers.stream().filter(to -> passes(from, to)).map(to -> new Pair(from, to)));
    }

    public List<String> services(OutsidePort from, OutsidePort to) {
        return passes(from, to)
                ? texts.computeIfAbsent(value(from, to), set -> BoxCover.services(space, set))
                : List.of();
    }

    /**
     * Whether a pair passes, for sure. One packet that the interpreter confirms vouches for all pairs that pass the same services, so that
     * the cost is not that of their number. Where this is false, {@link #explain} has the answer.
     */
    public boolean isVouchedFor(Pair pair) {
        return passes(pair.from(), pair.to())
                && sure.computeIfAbsent(pair.from(), from -> engine.isSure(from, traffic))
                && confirmed.computeIfAbsent(
                        value(pair.from(), pair.to()), services -> explain(pair) instanceof Reach.Reachable);
    }

    /** The evidence for one pair. */
    public Reach explain(Pair pair) {
        return passes(pair.from(), pair.to())
                ? engine.between(pair.from(), pair.to(), traffic)
                : engine.ifUnreached(pair.from(), traffic);
    }

    /** Ports that send and receive alike, to and from every other port. */
    public List<List<OutsidePort>> twins() {
        if (twins.isEmpty()) {
            twins = classes().twins();
        }
        return twins;
    }

    /** Fewer classes: each member meets every class in the same ways as the others, though not through the same ports. */
    public List<List<OutsidePort>> roles() {
        return classes().roles();
    }

    /** The ways in which some senders meet some receivers, the commonest first. */
    public List<Cell> cells(List<OutsidePort> from, List<OutsidePort> to) {
        Map<Integer, Pair> examples = new LinkedHashMap<>();
        Map<Integer, Long> counts = new HashMap<>();
        for (OutsidePort sender : from) {
            space.dd().budget().checkTime();
            for (OutsidePort receiver : to) {
                int value = value(sender, receiver);
                if (value != PortClasses.NOT_ASKED && counts.merge(value, 1L, Long::sum) == 1) {
                    examples.put(value, new Pair(sender, receiver));
                }
            }
        }
        return examples.entrySet().stream()
                .map(entry -> new Cell(
                        services(entry.getValue().from(), entry.getValue().to()),
                        counts.getOrDefault(entry.getKey(), 0L),
                        entry.getValue()))
                .sorted(Comparator.comparingLong(Cell::pairs).reversed())
                .toList();
    }

    private PortClasses classes() {
        return new PortClasses(
                Stream.concat(senders.stream(), receivers.stream()).distinct().toList(),
                this::value,
                space.dd().budget());
    }

    private int value(OutsidePort from, OutsidePort to) {
        int[] row = rows.get(from);
        Integer column = columns.get(to);
        return row == null || column == null || from.equals(to) ? PortClasses.NOT_ASKED : row[column];
    }
}
