package flowproof.engine.placement.search;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.LinearExpr;
import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Rounding;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** How tables with a key take up the stages of one kind of chip, for the bounds, the greedy search and the solver. */
interface ChipModel {
    static ChipModel of(Chip chip) {
        return chip instanceof Chip.Rmt rmt ? new RmtModel(rmt) : new FlexPipeModel((Chip.FlexPipe) chip);
    }

    /** Something of which no stage has more than {@code perStage}, and the least that each table takes of it in all. */
    record Resource(String name, long perStage, ToLongFunction<LogicalTable> demand) {}

    /** A stage that is filled table by table. */
    interface Shelf {
        /** Takes as many of the entries as it can. A thrifty one keeps scarce memory for the tables that need it. */
        List<Piece> take(LogicalTable table, long entries, boolean isThrifty);
    }

    /** A stage in the solver's model. */
    interface Encoding {
        /** Adds a table that may lie here, and returns its entries here, in {@link #grain}s and at most so many. */
        LinearExpr add(LogicalTable table, long most, BoolVar isHere);

        /** Adds the limits that the tables share, and returns the blocks in use of each memory. */
        Map<Chip.Memory, LinearExpr> finish();

        List<Piece> pieces(CpSolver solved);
    }

    /** Every capacity is a multiple of this many entries. */
    int grain();

    List<Resource> resources();

    Shelf shelf(int stage);

    Encoding encode(CpModel model, int stage);

    /** Why no stage can take any of a table. */
    String misfit(LogicalTable table);

    /** For each limit, a chip with twice as much of it. */
    Map<String, Chip> relaxations();

    /** How much of a table an empty stage takes. */
    long most(LogicalTable table, int stage);

    /** The same for the stage that takes the most. */
    long most(LogicalTable table);

    /** The fewest stages that a table lies in. */
    default long span(LogicalTable table) {
        return table.hasKey() ? Rounding.ceiling(table.entries(), most(table)) : 1;
    }
}
