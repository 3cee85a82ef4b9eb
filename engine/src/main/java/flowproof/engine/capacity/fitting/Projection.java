package flowproof.engine.capacity.fitting;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;
import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.TableContents;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Registers;
import flowproof.engine.classifier.Tabulation;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Partition;
import flowproof.engine.diagram.Rewrites;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;

/**
 * Turns each table's moves, given as a function of the whole packet, into entries. The function is projected onto the
 * table's key by quantifying the other fields away. That is defined only if the move is functionally dependent on the
 * key, which is checked.
 */
final class Projection {
    private final ComputationalLoad load;
    private final ProgramSpace space;
    private final Diagrams dd;
    private final Tabulation tabulation;
    private final Diagrams.Operator agree;
    private final Map<String, Integer> written = new HashMap<>();
    private final Map<String, Atoms> registers = new HashMap<>();
    private boolean isAmbiguous;

    private Projection(ComputationalLoad load, ProgramSpace space) {
        this.load = load;
        this.space = space;
        dd = space.dd();
        tabulation = new Tabulation(space);
        agree = dd.neutralOnZero((a, b) -> {
            isAmbiguous |= a != b;
            return a;
        });
    }

    /**
     * Empty if two packets with one key need different moves.
     *
     * @param wanted for each table, a diagram from the packets that come there to a move
     */
    static Optional<Contents> of(
            ComputationalLoad load, ProgramSpace space, Datapath pipeline, ToIntFunction<Stage> wanted) {
        Projection projection = new Projection(load, space);
        Map<String, TableContents> tables = new HashMap<>();
        for (Stage table : pipeline.tables()) {
            int moves = wanted.applyAsInt(table);
            Decision decision = projection.decision(table, table.reads(), moves);
            if (projection.isAmbiguous) {
                return Optional.empty();
            }
            tables.put(table.name(), TableContents.of(decision, table, load, projection.registers));
            projection.noteRegister(table, moves);
        }
        return Optional.of(new Contents(load, pipeline, tables));
    }

    private Decision decision(Stage table, List<String> reads, int moves) {
        if (reads.isEmpty()) {
            return tabulation.decision(Rewrites.mergeOver(
                    dd, moves, space.variablesOf(table.keys()).negate(), agree));
        }
        int values =
                dd.ite(space.where(moves, move -> true), requireNonNull(written.get(reads.get(0))), Diagrams.FALSE);
        Map<Integer, Decision> cells = new HashMap<>();
        Partition.of(dd, values)
                .forEach((value, set) -> cells.put(
                        (Integer) space.value(value),
                        decision(table, reads.subList(1, reads.size()), dd.ite(set, moves, Diagrams.FALSE))));
        return Decision.read(requireNonNull(registers.get(reads.get(0))), cells, ANYTHING);
    }

    /** A register that is not written reads 0. */
    private void noteRegister(Stage table, int moves) {
        int values = dd.orElse(
                space.map(moves, move -> move instanceof Contents.Jump jump ? jump.write() : 0), space.terminal(0));
        int most = space.values(values).stream()
                .mapToInt(Integer.class::cast)
                .max()
                .orElse(0);
        written.put(table.name(), values);
        registers.put(table.name(), Registers.of(load.diagrams(), table.name(), most + 1));
    }
}
