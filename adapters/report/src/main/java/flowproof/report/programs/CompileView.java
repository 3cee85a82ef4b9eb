package flowproof.report.programs;

import static flowproof.report.Text.count;
import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.compile.Compilation;
import flowproof.engine.compile.Installation;
import flowproof.engine.compile.proof.ProvedFlows;
import flowproof.report.view.View;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The answer of {@code compile}. Its lines are the flows alone, so that they can be piped to a switch.
 *
 * @param head the JSON keys before the flows
 * @param remarks the size of the result and what was proved, or why there are no flows
 */
public record CompileView(Optional<ProvedFlows> flows, Map<String, Object> head, List<String> remarks) implements View {
    private static final int MOST_TABLES_SHOWN = 10;

    /** In tables of the compiler's choice. A part of a program is what some packets have shown of it. */
    public static CompileView of(Compilation compiled, boolean isPart) {
        String proof = isPart
                ? "; proved to forward as the program does, or to ask the controller"
                : "; proved equal to the program";
        List<String> remarks = new ArrayList<>();
        remarks.add(count(compiled.rules(), "rule") + " in " + count(compiled.tables(), "table")
                + compiled.flows().map(CompileView::byTable).orElse("") + ", "
                + count(compiled.registerBits(), "register bit")
                + (compiled.flows().isPresent() ? proof : ""));
        compiled.shortfalls().forEach(shortfall -> remarks.add("does-not-fit: " + shortfall));
        Map<String, Object> head = object(
                "verdict", compiled.verdict(),
                "reasons", compiled.shortfalls(),
                "rules", compiled.rules(),
                "tables", compiled.tables(),
                "register_bits", compiled.registerBits());
        return new CompileView(compiled.flows(), head, remarks);
    }

    /** In the tables of a fixed pipeline. */
    public static CompileView of(Installation answer, String pipeline) {
        List<String> reasons = answer.isInstallable() ? List.of() : FitView.lines(answer, false);
        List<String> remarks = answer.flows()
                .map(proved -> List.of(count(proved.flowCount(), "rule") + byTable(proved) + andGroups(proved)
                        + " in the tables of " + pipeline + "; proved equal to the program"))
                .orElse(reasons);
        Map<String, Object> head = object(
                "verdict", answer.verdictOnFlows(),
                "installable", answer.isInstallable(),
                "reasons", reasons,
                "rules", answer.flows().map(ProvedFlows::flowCount).orElse(0));
        return new CompileView(answer.flows(), head, remarks);
    }

    @Override
    public List<String> lines() {
        return flows.map(ProvedFlows::lines).orElse(List.of());
    }

    @Override
    public Object json() {
        Map<String, Object> json = new LinkedHashMap<>(head);
        json.put("flows", lines());
        return json;
    }

    static String andGroups(ProvedFlows flows) {
        return flows.groupCount() == 0 ? "" : " and " + count(flows.groupCount(), "group");
    }

    private static String byTable(ProvedFlows flows) {
        Collection<Long> counts = flows.flowsByTable().values();
        return counts.size() > 1 && counts.size() <= MOST_TABLES_SHOWN
                ? counts.stream().map(String::valueOf).collect(Collectors.joining(" + ", " (", ")"))
                : "";
    }
}
