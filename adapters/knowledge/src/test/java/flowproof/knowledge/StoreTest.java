package flowproof.knowledge;

import static flowproof.knowledge.Questions.EXAMPLES;
import static flowproof.knowledge.Questions.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Digests;
import flowproof.formats.Rulesets;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.ModelFacts;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.store.FactStore;
import flowproof.kb.store.FactStore.Update;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
    private static final String PROGRAM =
            "m = Map('m.csv')\ndef f(a: values(4), b: values(2)):\n    return Forward(m[a] + b)";
    private static final String PIPELINE =
            "tables:\n- {name: t1, match: [a], register_bits: 1, next: [t2]}\n- {name: t2, match: [b], reads: [t1], egress: true}";

    @TempDir
    Path folder;

    private Store store(String name) {
        return KnowledgeBase.store(folder.resolve(name), Questions::unexpected);
    }

    private Collection<Update> add(Object... files) {
        return store("store")
                .add(names(files), Optional.empty(), Budget.standard())
                .values();
    }

    private String export(String store) {
        StringWriter out = new StringWriter();
        store(store).export(out, false);
        return out.toString();
    }

    private KnowledgeBase opened() {
        return KnowledgeBase.open(Optional.of(folder.resolve("store")), Questions::unexpected);
    }

    private String rows(String query) {
        return Questions.rows(opened(), query);
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aChangedMapReplacesWhatWasDerivedFromIt() throws IOException {
        file("m.csv", "0,1\n1,1\n2,3\n3,3");
        Path program = file("p.route", PROGRAM);
        assertThat(add(program, file("q.yaml", PIPELINE))).containsExactly(Update.ADDED, Update.ADDED);
        assertThat(rows("fits(P, Q)")).isEqualTo("p,q");
        String stored = export("store");
        assertThat(stored).contains("fit:verdict");
        assertThat(add(program)).containsExactly(Update.UNCHANGED);
        assertThat(export("store")).isEqualTo(stored);

        file("m.csv", "0,1\n1,1\n2,3\n3,5");
        assertThat(add(program)).containsExactly(Update.REPLACED);
        assertThat(export("store")).doesNotContain("fit:verdict");
        assertThat(rows("fit('p', 'q', V, _)")).isEqualTo("does-not-fit");
        assertThat(rows("fit('p', 'q with t1.register_bits=2', V, _)")).isEqualTo("fits");
        store("store").remove(names(program));
        assertThat(store("store").list()).extracting(SourceInfo::name).containsExactly("q");
    }

    @Test
    void oneBadArgumentChangesNothing() throws IOException {
        add("simple-dp");
        Path bad = file("bad.flows", "actions=outptu:1:");
        Path empty = file("empty", "");
        assertThatThrownBy(() -> add(EXAMPLES.resolve("knowledge/leaf.flows"), bad, empty))
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll(bad.toString(), empty.toString());
        assertThatThrownBy(() -> store("store").remove(List.of("simple-dp", "leaf")))
                .hasMessageContaining("nothing was removed");
        assertThatThrownBy(() -> store("store").export(bad.toString(), false)).hasMessageContaining("is no export");
        Path foreign = file("x.ttl", "<urn:a> <urn:b> 1 .");
        assertThatThrownBy(() -> store("store").importFiles(names(foreign)))
                .hasMessageContaining("not in this version's vocabulary");
        assertThat(bad).hasContent("actions=outptu:1:");
        assertThat(store("store").list()).extracting(SourceInfo::name).containsExactly("simple-dp");
    }

    @ParameterizedTest
    @ValueSource(strings = {"all.trig", "all.ttl.gz"})
    void anExportComesBackWhole(String name) throws IOException {
        add(
                EXAMPLES.resolve("capacity/campus.route"),
                "example-dp",
                file("=odd \"name\" é>.flows", "actions=output:7"));
        store("store").export(folder.resolve(name).toString(), false);
        store("copy").importFiles(names(folder.resolve(name)));
        assertThat(export("copy")).isEqualTo(export("store"));
        assertThat(opened().sparql("SELECT ?s { ?f outputs:port '7'; outputs:switch ?s }", Budget.standard())
                        .rows())
                .containsExactly(List.of("=odd \"name\" é>"));
    }

    @Test
    void aNewerStoreIsLeftAlone() throws IOException {
        Files.createDirectory(folder.resolve("store"));
        file("store/FORMAT", "flowproof store 99\n");
        assertThatThrownBy(() -> add("simple-dp")).isInstanceOf(BadInput.class).hasMessageContaining("format 99");
        assertThat(folder.resolve("store").toFile().list()).containsExactly("FORMAT");
    }

    @Test
    void onlyTheDemandedFactsAreComputedAndKept() throws IOException {
        add(file("a.flows", "ip actions=output:1"), file("b.flows", "ip actions=output:2"));
        assertThat(rows("hits('a', F, 'tcp')")).isEqualTo("1");
        assertThat(opened().sparql("SELECT ?s ?m { ?f hits:switch ?s; hits:traffic ?m }", Budget.standard())
                        .rows())
                .containsExactly(List.of("a", "tcp"));
    }

    @Test
    void aSwitchThatWasStoredWithoutItsFileGainsWhatItsFactsAllow() throws IOException {
        Path file = file("old.flows", "cookie=7,in_port=1 actions=output:2");
        Facts facts = Facts.of(new SourceInfo("old", "switch", file.toString(), Digests.of(Files.readAllBytes(file))));
        ModelFacts.state(Rulesets.read(file), Long::toString, facts);
        FactStore.using(folder.resolve("store"), true, open -> open.put(List.of(facts)));
        Path away = Files.move(file, folder.resolve("away"));
        assertThat(rows("reaches(S, F, T, 'ip')")).isEqualTo("old,1,2");
        assertThat(opened().ask(Questions.text("cookie(S, F, C)"), Budget.standard())
                        .doubts())
                .singleElement()
                .asString()
                .contains("without its cookies");
        Files.move(away, file);
        assertThat(rows("cookie(S, F, C)")).isEqualTo("old,1,0x7");
        assertThat(add(file)).containsExactly(Update.UNCHANGED);
        assertThat(rows("source_file(S, Name, _, _)")).isEqualTo("old,old.flows");
    }
}
