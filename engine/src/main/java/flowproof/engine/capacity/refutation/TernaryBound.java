package flowproof.engine.capacity.refutation;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.Literal;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proves with CP-SAT that a few ternary entries cannot give a sample of packets their actions, and so cannot realize
 * the program. The sample lies on decision boundaries, where one bit changes the action. Minimising a ternary table is
 * NP-hard (Applegate et al., "Compressing Rectilinear Pictures and Minimizing Access Control Lists"), so only small
 * tables are tried.
 */
final class TernaryBound {
    private static final int MOST_ENTRIES = 8;
    private static final int MOST_PACKETS = 600;
    private static final int DRAWS = 200;

    /** In the solver's own measure of work, which does not depend on the machine. */
    private static final double EFFORT = 5;

    private final CpModel model = new CpModel();
    private final int entries;
    private final List<List<BoolVar>> excluded = new ArrayList<>();
    private final List<List<BoolVar>> gives = new ArrayList<>();

    private TernaryBound(int entries, int width, int actions) {
        this.entries = entries;
        for (int entry = 0; entry <= entries; entry++) {
            // For each bit, whether the entry rules out its 0, and its 1. The miss entry comes last, and rules out
            // nothing.
            excluded.add(Stream.generate(() -> model.newBoolVar(""))
                    .limit(entry < entries ? 2L * width : 0)
                    .toList());
            gives.add(Stream.generate(() -> model.newBoolVar("")).limit(actions).toList());
            model.addExactlyOne(List.<Literal>copyOf(gives.get(entry)));
        }
    }

    /** The table must be the only one that matches on the program's fields. */
    static boolean isTooSmall(ComputationalLoad load, ProgramSpace space, Stage table) {
        if (table.maxRules().orElseThrow().compareTo(BigInteger.valueOf(MOST_ENTRIES)) > 0) {
            return false;
        }
        List<MatchField> fields = load.program().fields().stream()
                .filter(field -> table.keys().contains(field.key()))
                .toList();
        List<Object> actions = load.actions();
        Loader.loadNativeLibraries();
        TernaryBound search = new TernaryBound(
                table.maxRules().orElseThrow().intValue(),
                fields.stream().mapToInt(MatchField::bits).sum(),
                actions.size());
        boundaryPackets(space, space.of(load.program().function()), fields)
                .forEach((packet, action) -> search.require(bits(packet, fields), actions.indexOf(action)));
        CpSolver solver = new CpSolver();
        solver.getParameters().setNumWorkers(1).setLinearizationLevel(0).setMaxDeterministicTime(EFFORT);
        return load.budget().supervise(() -> solver.solve(search.model), solver::stopSearch)
                == CpSolverStatus.INFEASIBLE;
    }

    private static Map<Map<String, BigInteger>, Object> boundaryPackets(
            ProgramSpace space, int program, List<MatchField> fields) {
        Function<Map<String, BigInteger>, Object> action =
                packet -> space.evaluate(program, key -> space.atoms(key).atomOf(requireNonNull(packet.get(key))));
        Map<Map<String, BigInteger>, Object> packets = new LinkedHashMap<>();
        List<Object> actions = space.values(program);
        Random random = new Random(1);
        for (int draw = 0; draw < DRAWS && packets.size() < MOST_PACKETS; draw++) {
            Object own = actions.get(draw % actions.size());
            Map<String, BigInteger> packet = space.draw(space.where(program, own::equals), random);
            packets.put(packet, own);
            for (MatchField field : fields) {
                for (int bit = 0; bit < field.bits(); bit++) {
                    Map<String, BigInteger> beside = new HashMap<>(packet);
                    BigInteger value = requireNonNull(packet.get(field.key())).flipBit(bit);
                    beside.put(field.key(), value);
                    if (value.compareTo(field.size()) < 0
                            && !action.apply(beside).equals(own)) {
                        packets.put(beside, action.apply(beside));
                    }
                }
            }
        }
        return packets;
    }

    private static List<Boolean> bits(Map<String, BigInteger> packet, List<MatchField> fields) {
        return fields.stream()
                .flatMap(field ->
                        IntStream.range(0, field.bits()).mapToObj(requireNonNull(packet.get(field.key()))::testBit))
                .toList();
    }

    /** The first entry that matches the packet gives its action. */
    private void require(List<Boolean> packet, int action) {
        List<Literal> earlier = new ArrayList<>();
        for (int entry = 0; entry < entries; entry++) {
            BoolVar matches = model.newBoolVar("");
            List<Literal> reasons = new ArrayList<>(List.of(matches));
            for (int bit = 0; bit < packet.size(); bit++) {
                BoolVar excludes = excluded.get(entry).get(2 * bit + (packet.get(bit) ? 1 : 0));
                model.addImplication(excludes, matches.not());
                reasons.add(excludes);
            }
            model.addBoolOr(reasons);
            model.addBoolOr(Stream.concat(
                            earlier.stream(),
                            Stream.of(matches.not(), gives.get(entry).get(action)))
                    .toList());
            earlier.add(matches);
        }
        model.addBoolOr(
                Stream.concat(earlier.stream(), Stream.of(gives.get(entries).get(action)))
                        .toList());
    }
}
