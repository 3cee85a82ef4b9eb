package flowproof.engine.delivery.traffic;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Slots;
import flowproof.engine.symbolic.ExamplePicker;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.Word;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A short-lived set of diagrams over the same variables as the fates'. Nodes are never freed, so intermediate results
 * are built here and dropped with it.
 */
public final class WorkingDiagrams {
    private final Diagrams source;
    private final Space space;
    private final Diagrams dd;
    private final IntMap copies = new IntMap();
    private final int arrivals;
    private final int firstOfConnection;
    private @Nullable ExamplePicker examples;

    public WorkingDiagrams(Fates fates) {
        source = fates.space().dd();
        space = new Space(fates.space().layout(), source.budget());
        dd = space.dd();
        arrivals = copy(fates.arrivals());
        firstOfConnection = copy(fates.firstOfConnection());
    }

    public Space space() {
        return space;
    }

    public Diagrams dd() {
        return dd;
    }

    /** The well-formed packets, from any port. */
    public int arrivals() {
        return arrivals;
    }

    public int firstOfConnection() {
        return firstOfConnection;
    }

    /** A point of a set that looks like real traffic, and needs the usual answers, where the set lets it. */
    public BitSet pick(int set) {
        if (examples == null) {
            examples = new ExamplePicker(space, List.of());
        }
        int valid = dd.meet(set, firstOfConnection) ? dd.and(set, firstOfConnection) : set;
        int variables = space.layout().variableCount();
        int certain = Rewrites.forAll(dd, valid, variable -> variable >= variables);
        if (certain != Diagrams.FALSE && (certain == valid || dd.meet(certain, examples.everyday()))) {
            return examples.pick(certain);
        }
        int usual =
                Rewrites.substitute(dd, valid, variable -> variable < variables ? dd.bit(variable) : Diagrams.FALSE);
        return examples.pick(usual == Diagrams.FALSE ? valid : dd.and(valid, usual));
    }

    public int copy(int original) {
        return Rewrites.copy(source, original, dd, copies);
    }

    public Word copy(Word original) {
        return original.map(this::copy);
    }

    /** What a diagram gives for the packets of one ingress port, whose variables come first. */
    public static int forPort(Space space, int diagram, long port) {
        Diagrams dd = space.dd();
        int node = diagram;
        while (dd.variable(node) <= space.layout().variable(Slots.IN_PORT, 0)) {
            node = (port >> space.layout().bitOf(dd.variable(node)) & 1) == 1 ? dd.high(node) : dd.low(node);
        }
        return node;
    }
}
