package flowproof.engine.placement;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A switch chip, as its file describes it. Stages count from 1, and are FlexPipe's steps. */
public sealed interface Chip {
    int stages();

    /** How many conditionals a stage takes. */
    int conditionals();

    int keylessTables();

    /** All of its memories. */
    List<Memory> memories();

    /** Whether a table must start in a later stage than the one in which the table that it waits for ends. */
    boolean separates(Dependency.Cause cause);

    Cycles cycles();

    /** Blocks of one kind in one stage, and the kinds of table that can match in them. */
    record Memory(String name, int stage, int blocks, int rows, int width, Set<LogicalTable.Matching> matches) {}

    /** From the start of a stage to that of the next, or of one that depends on it; and what the last stage takes. */
    record Cycles(int stage, int action, int match, int last) {
        public int after(Dependency.Cause cause) {
            return cause == Dependency.Cause.MATCH ? match : cause == Dependency.Cause.ACTION ? action : 0;
        }
    }

    /** One of the two memories of an RMT stage, and what its crossbar takes. */
    record Bank(int blocks, int rows, int width, int tables, int crossbarUnits) {}

    /** Equal stages with SRAM, in which words are packed and action data lies, and TCAM. */
    record Rmt(
            int stages,
            int conditionals,
            int keylessTables,
            Bank sram,
            Bank tcam,
            int packingBlocks,
            int crossbarUnitBits,
            int actionCrossbarBits,
            Cycles cycles)
            implements Chip {
        public static final String SRAM = "sram";
        public static final String TCAM = "tcam";

        @Override
        public List<Memory> memories() {
            return IntStream.rangeClosed(1, stages)
                    .boxed()
                    .flatMap(stage -> Stream.of(
                            new Memory(
                                    SRAM,
                                    stage,
                                    sram.blocks(),
                                    sram.rows(),
                                    sram.width(),
                                    EnumSet.of(LogicalTable.Matching.EXACT)),
                            new Memory(
                                    TCAM,
                                    stage,
                                    tcam.blocks(),
                                    tcam.rows(),
                                    tcam.width(),
                                    EnumSet.allOf(LogicalTable.Matching.class))))
                    .toList();
        }

        @Override
        public boolean separates(Dependency.Cause cause) {
            return cause == Dependency.Cause.MATCH || cause == Dependency.Cause.ACTION;
        }
    }

    /** Steps with memories of their own, whose blocks several tables share. A step takes one cycle. */
    record FlexPipe(int conditionals, int keylessTables, int tablesPerBlock, List<Memory> memories) implements Chip {
        @Override
        public int stages() {
            return memories.stream().mapToInt(Memory::stage).max().orElse(0);
        }

        @Override
        public boolean separates(Dependency.Cause cause) {
            return cause == Dependency.Cause.MATCH;
        }

        @Override
        public Cycles cycles() {
            return new Cycles(1, 0, 1, 1);
        }
    }
}
