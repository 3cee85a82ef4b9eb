package flowproof.kb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.ModelFacts;
import flowproof.kb.facts.RelationInfo;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.model.ModelReader;
import flowproof.kb.model.SwitchModel;
import flowproof.kb.query.QueryText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** On stored facts alone. Those that need a model are tested with its reader, in the knowledge adapter. */
class ReasonerTest {
    private final Reasoner reasoner = new Reasoner(Optional.empty(), new NoModels());

    /** Fails a query that reads a model which it should not need. */
    private static final class NoModels implements ModelReader {
        @Override
        public RouteProgram program(String name, Map<String, String> texts) {
            throw new AssertionError(name);
        }

        @Override
        public Datapath pipeline(String name, String text) {
            throw new AssertionError(name);
        }

        @Override
        public SwitchModel switchModel(SourceInfo source, List<SourceFile> files) {
            throw new AssertionError(source);
        }

        @Override
        public SwitchModel recover(SourceInfo source, List<List<Object>> flows, List<List<Object>> ports) {
            throw new AssertionError(source);
        }

        @Override
        public Optional<String> shippedPipeline(String name) {
            return Optional.empty();
        }

        @Override
        public String version() {
            return "1";
        }
    }

    @BeforeEach
    void loadASwitch() {
        load("edge", """
                group_id=1,type=all,bucket=output:2,bucket=output:3
                tcp,nw_dst=10.0.0.1 actions=goto_table:1
                table=1,actions=resubmit(,2),group:1
                table=2,actions=controller
                """);
    }

    private void load(String name, String flows) {
        Facts facts = Facts.of(new SourceInfo(name, "switch", name, flows));
        ModelFacts.state(FlowSyntax.ruleset(name, flows), Ports::name, facts);
        reasoner.load(facts);
    }

    private static QueryText text(String text) {
        return new QueryText("query", text.replace('\'', '"'));
    }

    private String ask(String query) {
        return reasoner.ask(text(query), Budget.standard()).rows().toString();
    }

    @Test
    void outputsAreFollowedIntoGroups() {
        assertThat(ask("outputs('edge', F, Port)")).isEqualTo("[[2, 2], [2, 3], [3, CONTROLLER]]");
    }

    @Test
    void aMatchIsFoundInAnySpelling() {
        assertThat(ask("flow('edge', F, _, _, 'ip,nw_proto=6,ip_dst=10.0.0.1/32', _, _)"))
                .isEqualTo("[[1]]");
        assertThat(ask("flow('edge', F, _, _, 'tcp', _, _)")).isEqualTo("[]");
    }

    @Test
    void rulesMayRecurAndTheLastIsTheAnswer() {
        assertThat(ask("""
                calls(T, U) :- flow(S, F, T, _, _, _, _), looks_up(S, F, U).
                calls(T, V) :- calls(T, U), calls(U, V).
                after(U) :- calls(0, U)""")).isEqualTo("[[1], [2]]");
    }

    @Test
    void faultyRulesAreNotKeptAndGoodOnesLastUntilForgotten() {
        assertThat(reasoner.define(text("big(S) :- switch(S, N), N > 2.")).map(RelationInfo::signature))
                .contains("big(S)");
        assertThatThrownBy(() -> reasoner.define(text("good(1). bad(X) :- big(Y).")))
                .isInstanceOf(BadInput.class);
        assertThat(reasoner.relations())
                .extracting(RelationInfo::name)
                .contains("big")
                .doesNotContain("good");
        assertThat(ask("big(S)")).isEqualTo("[[edge]]");
        reasoner.forgetRules();
        assertThatThrownBy(() -> ask("big(S)")).hasMessageContaining("not declared");
    }

    @Test
    void aSourceThatIsLoadedAgainReplacesItsFacts() {
        load("edge", "actions=output:9");
        assertThat(ask("outputs(_, _, Port)")).isEqualTo("[[9]]");
    }

    @Test
    void aMisspeltSourceIsAFaultAndNoEmptyAnswer() {
        assertThatThrownBy(() -> ask("outputs('egde', _, Port)"))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("no switch is named \"egde\"; there are edge");
    }

    @Test
    void aProofEndsAtStoredFacts() {
        reasoner.define(text("uses(P) :- outputs('edge', _, P)."));
        assertThat(reasoner.explain(text("uses('3')"), Budget.standard()).get(0).lines())
                .containsExactly("uses(\"3\")  [query:1]", "  outputs(\"edge\", 2, \"3\")  [given]");
        assertThatThrownBy(() -> reasoner.explain(text("uses(P)"), Budget.standard()))
                .hasMessageContaining("why takes one fact");
    }
}
