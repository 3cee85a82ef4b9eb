package flowproof.engine.placement;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where each table lies, and what that costs. */
public record Placement(TableGraph program, Chip chip, List<Piece> pieces) {
    /** Where an array lies, and the blocks of SRAM that it takes there. */
    public record Home(StateArray array, int stage, long blocks) {}

    public List<Home> homes() {
        return program.users().entrySet().stream()
                .flatMap(each -> pieces.stream()
                        .filter(piece -> piece.table()
                                .equals(program.tables()
                                        .get(each.getValue().get(0))
                                        .name()))
                        .limit(1)
                        .map(piece -> new Home(
                                each.getKey(),
                                piece.stage(),
                                chip instanceof Chip.Rmt rmt ? each.getKey().blocks(rmt.sram()) : 0)))
                .toList();
    }

    public int stages() {
        return pieces.stream().mapToInt(Piece::stage).max().orElse(0);
    }

    public long value(Objective objective) {
        return switch (objective.aim()) {
            case STAGES -> stages();
            case MEMORY -> chip.memories().stream().mapToLong(this::blocksIn).sum();
            case LATENCY -> latency();
            case SPARE ->
                objective
                        .table()
                        .map(name -> pieces.stream()
                                .filter(piece -> piece.table().equals(name))
                                .mapToLong(Piece::entries)
                                .sum())
                        .orElseGet(() -> chip.memories().stream()
                                .mapToLong(
                                        memory -> (memory.blocks() - blocksIn(memory)) * memory.rows() * memory.width())
                                .sum());
        };
    }

    /** How many of a memory's blocks hold anything. */
    public long blocksIn(Chip.Memory memory) {
        List<Piece> inStage =
                pieces.stream().filter(piece -> piece.stage() == memory.stage()).toList();
        Stream<Piece> own = inStage.stream().filter(piece -> piece.memory().equals(memory.name()));
        return chip instanceof Chip.FlexPipe
                ? own.flatMapToInt(piece -> IntStream.range(piece.firstBlock(), piece.firstBlock() + piece.blocks()))
                        .distinct()
                        .count()
                : own.mapToLong(Piece::blocks).sum()
                        + (memory.name().equals(Chip.Rmt.SRAM)
                                ? inStage.stream()
                                                .mapToLong(Piece::actionBlocks)
                                                .sum()
                                        + homes().stream()
                                                .filter(home -> home.stage() == memory.stage())
                                                .mapToLong(Home::blocks)
                                                .sum()
                                : 0);
    }

    /** In cycles, if each stage starts as early as it may. */
    public long latency() {
        Map<String, java.util.IntSummaryStatistics> spans =
                pieces.stream().collect(Collectors.groupingBy(Piece::table, Collectors.summarizingInt(Piece::stage)));
        long[] starts = new long[stages() + 1];
        for (int stage = 2; stage < starts.length; stage++) {
            starts[stage] = starts[stage - 1] + chip.cycles().stage();
            for (Dependency each : program.dependencies()) {
                if (requireNonNull(spans.get(each.to())).getMin() == stage && chip.separates(each.cause())) {
                    starts[stage] = Math.max(
                            starts[stage],
                            starts[requireNonNull(spans.get(each.from())).getMax()]
                                    + chip.cycles().after(each.cause()));
                }
            }
        }
        return starts[stages()] + chip.cycles().last();
    }
}
