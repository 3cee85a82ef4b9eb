package flowproof.engine.pipeline;

import flowproof.engine.site.Arrival;
import flowproof.engine.site.Output;
import flowproof.engine.site.Readings;
import flowproof.engine.site.Rewriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The site rules for one side's outcomes, in the order in which they apply.
 *
 * @param used gets the words for each rule that changes an outcome
 */
public record Rewriting(List<Rewriter> rewriters, Consumer<String> used) {
    public static final Rewriting NONE = new Rewriting(List.of(), rule -> {});

    /** Whether site rules see a part of an outcome. Changes of state and opaque actions are not theirs to excuse. */
    public static boolean isOutput(Destination destination) {
        return switch (destination.kind()) {
            case PORT, RESERVED, CONTROLLER, AGENT -> true;
            default -> false;
        };
    }

    /** Runs one rewriter on outputs with these destinations. */
    public List<Output.Change> apply(Rewriter rewriter, List<Destination> destinations, Readings readings) {
        List<Output> outputs = new ArrayList<>();
        for (Destination to : destinations) {
            String receiver = to.kind() == Destination.Kind.PORT
                    ? "port"
                    : to.kind() == Destination.Kind.RESERVED ? to.detail() : "CONTROLLER";
            outputs.add(new Output(readings, outputs.size(), receiver));
        }
        return rewriter.rewrite(new Arrival(readings), outputs, used).stream()
                .map(Output::change)
                .toList();
    }
}
