package flowproof.report.programs;

import static flowproof.report.view.JsonOutput.object;

import flowproof.report.view.View;
import java.util.List;

/** The answer of {@code capacity} for two pipelines. */
public record DominanceView(String a, String b, boolean aDominates, boolean bDominates) implements View {
    @Override
    public List<String> lines() {
        return List.of(line(a, aDominates, b), line(b, bDominates, a));
    }

    @Override
    public Object json() {
        return object("a_dominates_b", aDominates, "b_dominates_a", bDominates);
    }

    private static String line(String first, boolean dominates, String second) {
        return first + (dominates ? " dominates " : " does not dominate ") + second;
    }
}
