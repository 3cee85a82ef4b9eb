package flowproof.engine.testing;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable.Matching;
import java.util.EnumSet;
import java.util.List;

/** The RMT chip of Jose et al., and a chip of each family that is small enough for brute force. */
public final class Chips {
    public static final Chip RMT = new Chip.Rmt(
            32,
            16,
            16,
            new Chip.Bank(106, 1000, 80, 8, 8),
            new Chip.Bank(16, 2000, 40, 8, 8),
            4,
            80,
            1280,
            new Chip.Cycles(1, 3, 12, 12));

    public static final Chip TINY_RMT = new Chip.Rmt(
            3, 1, 1, new Chip.Bank(3, 1, 8, 2, 2), new Chip.Bank(2, 1, 6, 1, 2), 2, 8, 12, new Chip.Cycles(1, 3, 5, 5));

    public static final Chip TINY_FLEXPIPE = new Chip.FlexPipe(
            1,
            1,
            2,
            List.of(
                    new Chip.Memory("ffu", 1, 2, 2, 6, EnumSet.allOf(Matching.class)),
                    new Chip.Memory("bst", 2, 1, 3, 12, EnumSet.of(Matching.EXACT, Matching.LPM)),
                    new Chip.Memory("ffu", 3, 2, 1, 7, EnumSet.allOf(Matching.class))));

    private Chips() {}
}
