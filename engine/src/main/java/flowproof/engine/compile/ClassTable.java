package flowproof.engine.compile;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.classifier.Cover;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Decision.Read;
import flowproof.engine.classifier.Registers;
import flowproof.engine.diagram.Interner;
import flowproof.engine.program.MatchField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table that writes the class of a field's value, for several reads that then need an entry only for each class. */
final class ClassTable {
    private final Atoms atoms;
    private final List<Read> reads;
    private final String owner;

    /** Two atoms are of one class if each read sends them the same way. */
    private final int[] classOfAtom;

    private final int count;
    private @Nullable Atoms register;

    ClassTable(Atoms atoms, List<Read> reads, String owner) {
        this.atoms = atoms;
        this.reads = reads;
        this.owner = owner;
        Map<Integer, List<Object>> ways = new HashMap<>();
        reads.forEach(
                read -> read.edges().forEach((atom, child) -> ways.computeIfAbsent(atom, unused -> new ArrayList<>())
                        .addAll(List.of(read, child))));
        Interner<List<Object>> classes = new Interner<>();
        classOfAtom = IntStream.range(0, atoms.count())
                .map(atom -> classes.id(ways.getOrDefault(atom, List.of())))
                .toArray();
        count = classes.size();
    }

    /** About how many flows it saves. */
    double saves() {
        Cover.Form form = MatchField.header(atoms.field().name())
                        .filter(MatchField::takesMask)
                        .isPresent()
                ? Cover.Form.DISJOINT_MASKS
                : Cover.Form.VALUES;
        ToDoubleFunction<Decision> flows = node -> node instanceof Read read
                ? read.cover().count(form, read.cover().bestDefaults(form).get(0))
                : 0;
        double byClass = reads.stream()
                .mapToLong(read -> read.edges().keySet().stream()
                        .map(atom -> classOfAtom[atom])
                        .distinct()
                        .count())
                .sum();
        return reads.stream().mapToDouble(flows).sum() - byClass - flows.applyAsDouble(lookUp((key, value) -> value));
    }

    /** The function makes the outcome that writes a value to the register of a key. */
    Decision lookUp(BiFunction<String, Integer, Object> write) {
        Map<Integer, Decision> edges = new HashMap<>();
        IntStream.range(0, atoms.count())
                .forEach(atom ->
                        edges.put(atom, new Decision.Leaf(write.apply(Registers.key(owner), classOfAtom[atom]))));
        return Decision.read(atoms, edges, ANYTHING);
    }

    /** The same read, of the class. */
    Decision byRegister(Read read) {
        if (register == null) {
            register = Registers.of(atoms.diagrams(), owner, count);
        }
        Map<Integer, Decision> edges = new HashMap<>();
        read.edges().forEach((atom, child) -> edges.put(classOfAtom[atom], child));
        return Decision.read(register, edges, read.otherwise());
    }
}
