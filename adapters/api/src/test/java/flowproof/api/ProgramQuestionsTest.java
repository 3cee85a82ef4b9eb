package flowproof.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.text.BadInput;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ProgramQuestionsTest {
    private final Flowproof flowproof = Flowproof.create();

    @Test
    void aFitHasItsTablesAndFlows() {
        FitAnswer answer = flowproof
                .fit(Examples.file("capacity/campus.route"), Examples.file("capacity/two-step.yaml"))
                .flows()
                .ask();
        FitAnswer.Cell cell = answer.cells().get(0);
        assertThat(answer.status()).isEqualTo(Answer.Status.YES);
        assertThat(cell.tables()).extracting(FitAnswer.Table::name).containsExactly("source", "destination", "route");
        assertThat(answer.flowsText().orElseThrow().lines())
                .hasSameSizeAs(cell.flows().orElseThrow().flows());
        assertThat(answer.contentsJson().orElseThrow()).contains("\"entries\"");
    }

    @Test
    void oneRefusalMakesAMatrixANo() {
        FitAnswer answer = flowproof
                .fit(
                        Examples.file("capacity/secureL3Route.route"),
                        Examples.file("capacity/twoHostL3Route.route"),
                        "simple-dp")
                .ask();
        assertThat(answer.status()).isEqualTo(Answer.Status.NO);
        assertThat(answer.cells())
                .extracting(FitAnswer.Cell::status)
                .containsExactly(Answer.Status.YES, Answer.Status.NO);
        assertThat(answer.cells().get(1).bottleneck()).isNotEmpty();
        assertThat(answer.diagram()).isEmpty();
    }

    @Test
    void compiledFlowsAreARulesetToAskAbout() {
        Path program = Examples.path("compile/paths.route");
        Ruleset shared = flowproof.compile(program).ask().ruleset().orElseThrow();
        Ruleset single =
                flowproof.compile(program).singleTable().ask().ruleset().orElseThrow();
        assertThat(single.flows()).extracting(Flow::table).containsOnly(0);
        assertThat(flowproof
                        .equiv(flowproof.of(shared), flowproof.of(single))
                        .ask()
                        .status())
                .isEqualTo(Answer.Status.YES);
    }

    @Test
    void aSwitchThatIsTooSmallGetsNoFlows() {
        CompileAnswer answer = flowproof
                .compile(Examples.path("compile/paths.route"))
                .noSharing()
                .maxTables(1)
                .ask();
        assertThat(answer.status()).isEqualTo(Answer.Status.NO);
        assertThat(answer.text()).isEmpty();
        assertThat(answer.remarks()).anyMatch(remark -> remark.contains("more than the switch's 1"));
    }

    @Test
    void aPlacementHoldsEveryEntryAndARefusalNamesItsTables() {
        Path tables = Examples.path("placement/router.yaml");
        MapAnswer placed = flowproof.map(tables, "rmt").size("routes", "50000").ask();
        assertThat(placed.isOptimal()).isTrue();
        assertThat(placed.parts().stream()
                        .filter(part -> part.table().equals("routes"))
                        .mapToLong(MapAnswer.Part::entries)
                        .sum())
                .isEqualTo(50_000);
        assertThat(placed.parts())
                .allMatch(part ->
                        part.stage() >= 1 && part.stage() <= placed.stages().orElseThrow());
        MapAnswer refused =
                flowproof.map(tables, "flexpipe").size("routes", "200000").ask();
        assertThat(refused.conflict()).contains("routes");
        assertThat(refused.stages()).isEmpty();
    }

    @Test
    void capacityDrawsOnlyOneThing() {
        assertThat(flowproof
                        .capacity("example-dp")
                        .ask()
                        .diagram()
                        .orElseThrow()
                        .dot())
                .startsWith("digraph");
        assertThat(flowproof.capacity("example-dp", "simple-dp").ask().diagram())
                .isEmpty();
        assertThatThrownBy(() -> flowproof.capacity().ask()).isInstanceOf(BadInput.class);
    }
}
