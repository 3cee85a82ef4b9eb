package flowproof.engine.capacity.fitting;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Registers;
import flowproof.engine.classifier.TableSemantics;
import flowproof.engine.classifier.Tabulation;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.frontend.RouteProgram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Proves that table contents realize a program. All packets run through the tables symbolically, and the resulting
 * MTBDD must be the program's; diagrams are canonical, so that is one comparison. Some packets then go through the
 * program's interpreter, which checks the diagrams themselves.
 */
final class ContentsProof {
    private static final int PROBES = 100;

    private final Contents contents;
    private final Datapath pipeline;
    private final Map<String, List<Entry>> listed = new LinkedHashMap<>();
    private final ProgramSpace space;

    /** A packet on its way to a table, with the registers that are still to be read. */
    private record Arrival(String table, Map<String, BigInteger> registers) {}

    private ContentsProof(ComputationalLoad load, Contents contents, List<String> order) {
        this.contents = contents;
        pipeline = contents.pipeline();
        List<Decision> unlisted = new ArrayList<>();
        for (Stage table : pipeline.tables()) {
            if (contents.entryCount(table).compareTo(BigInteger.valueOf(Contents.MOST_LISTED)) <= 0) {
                listed.put(table.name(), contents.entries(table));
            } else {
                unlisted.add(contents.tableContents(table).decision());
            }
        }
        Map<String, Set<Atoms>> read = Tabulation.atomsOf(unlisted);
        Map<String, Atoms> atoms = new LinkedHashMap<>();
        for (MatchField field : load.fields()) {
            Set<Atoms> partitions = new LinkedHashSet<>(List.of(load.atoms(field.key())));
            partitions.addAll(read.getOrDefault(field.key(), Set.of()));
            atoms.put(
                    field.key(),
                    Atoms.refining(partitions, TableSemantics.valueClasses(load.diagrams(), field, listed.values())));
        }
        space = new ProgramSpace(atoms, order, load.budget());
    }

    /** Throws {@link IllegalStateException} if the program does otherwise. The order is one of the fields that suits the tables. */
    static void check(ComputationalLoad load, Contents contents, List<String> order) {
        new ContentsProof(load, contents, order).check(load.program());
    }

    private void check(RouteProgram program) {
        int wanted = space.map(space.of(program.function()), action -> new Contents.Act(RouteValues.asAction(action)));
        int states = space.terminal(new Arrival(pipeline.tables().get(0).name(), Map.of()));
        for (Stage table : pipeline.tables()) {
            states = through(table, states);
        }
        if (states != wanted) {
            throw new IllegalStateException("the tables that were built do not compute " + program.name());
        }
        Random random = new Random(1);
        for (int probe = 0; probe < PROBES; probe++) {
            Map<String, BigInteger> packet = space.draw(states, random);
            Object given = space.evaluate(states, key -> space.atoms(key).atomOf(requireNonNull(packet.get(key))));
            if (!given.equals(new Contents.Act(program.run(packet)))) {
                throw new IllegalStateException("the tables and the interpreter disagree on " + packet);
            }
        }
    }

    private int through(Stage table, int states) {
        Diagrams dd = space.dd();
        TableSemantics classifier = new TableSemantics(space, listed.getOrDefault(table.name(), List.of()));
        Tabulation tabulation = new Tabulation(space);
        int miss = contents.miss(table).map(space::terminal).orElse(Diagrams.FALSE);
        Set<String> live = pipeline.after(table).stream()
                .flatMap(later -> pipeline.table(later).reads().stream())
                .map(Registers::key)
                .collect(Collectors.toSet());
        Set<String> visible = table.reads().stream().map(Registers::key).collect(Collectors.toSet());
        int here = dd.ite(
                space.where(
                        states,
                        state -> state instanceof Arrival at && at.table().equals(table.name())),
                states,
                Diagrams.FALSE);
        int moved = space.bind(here, state -> {
            Map<String, BigInteger> registers = ((Arrival) state).registers();
            Map<String, BigInteger> read = new HashMap<>(registers);
            read.keySet().retainAll(visible);
            int moves = listed.containsKey(table.name())
                    ? dd.orElse(classifier.lookUp(read), miss)
                    : tabulation.diagram(
                            afterRegisters(contents.tableContents(table).decision(), read));
            return space.map(moves, move -> next(table, move, registers, live));
        });
        return dd.orElse(moved, states);
    }

    private static Decision afterRegisters(Decision decision, Map<String, BigInteger> registers) {
        return decision instanceof Decision.Read read && Registers.isRegister(read.key())
                ? afterRegisters(
                        read.child(registers
                                .getOrDefault(read.key(), BigInteger.ZERO)
                                .intValue()),
                        registers)
                : decision;
    }

    /** A move that the table may not make is left as it is, and so is no action in the end. */
    private static Object next(Stage table, Object move, Map<String, BigInteger> registers, Set<String> live) {
        if (move instanceof Contents.Jump jump
                && table.next().contains(jump.next())
                && BigInteger.valueOf(jump.write()).bitLength() <= table.bits()) {
            Map<String, BigInteger> after = new HashMap<>(registers);
            after.put(Registers.key(table.name()), BigInteger.valueOf(jump.write()));
            after.keySet().retainAll(live);
            return new Arrival(jump.next(), after);
        }
        return table.egress() ? move : List.of(move);
    }
}
