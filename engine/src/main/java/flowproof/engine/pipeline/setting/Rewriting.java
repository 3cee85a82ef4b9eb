package flowproof.engine.pipeline.setting;

import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.site.Agreements;
import flowproof.engine.site.Arrival;
import flowproof.engine.site.Output;
import flowproof.engine.site.Readings;
import flowproof.engine.site.Rewriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The site rules for one side's outcomes, in the order in which they apply.
 *
 * @param used gets the words for each rule that changes an outcome
 * @param observed the slots that the rules on both outcomes read
 */
public record Rewriting(List<Rewriter> rewriters, Consumer<String> used, Set<Slot> observed) {
    static final Rewriting NONE = new Rewriting(List.of(), rule -> {}, Set.of());

    /** What a site's rules do to one side. */
    public static Rewriting of(Agreements agreements, boolean isFirst) {
        return new Rewriting(agreements.rewriters(isFirst), agreements::noteUsed, agreements.observed());
    }

    /** Who gets an output: "port", "CONTROLLER", or the name of a reserved port. */
    public static String receiver(Destination to) {
        return to.kind() == Destination.Kind.PORT
                ? "port"
                : to.kind() == Destination.Kind.RESERVED ? to.detail() : "CONTROLLER";
    }

    /** All the slots that the rules read or write. */
    public Set<Slot> slots() {
        Set<Slot> slots = new HashSet<>(observed);
        rewriters.forEach(rewriter -> slots.addAll(rewriter.slots()));
        return slots;
    }

    /** Runs one rewriter on outputs with these destinations. */
    public List<Output.Change> apply(Rewriter rewriter, List<Destination> destinations, Readings plain) {
        Readings readings = rewriter.extend(plain);
        List<Output> outputs = new ArrayList<>();
        destinations.forEach(to -> outputs.add(new Output(readings, outputs.size(), receiver(to))));
        return rewriter.rewrite(new Arrival(readings), outputs, used).stream()
                .map(Output::change)
                .toList();
    }
}
