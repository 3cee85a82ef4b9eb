package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KnowledgeTest {
    private static final Path EXAMPLES = Run.ROOT.resolve("examples");
    private static final String PROGRAM =
            "m = Map('m.csv')\ndef f(a: values(4), b: values(2)):\n    return Forward(m[a] + b)";
    private static final String PIPELINE =
            "tables:\n- {name: t1, match: [a], register_bits: 1, next: [t2]}\n- {name: t2, match: [b], reads: [t1], egress: true}";

    @TempDir
    Path folder;

    private Run kb(Object... arguments) {
        return Run.of(Stream.concat(Stream.of("kb", "--store", folder.resolve("store")), Stream.of(arguments))
                .toArray());
    }

    private Run ask(String query, String... options) {
        return Run.of(Stream.concat(
                        Stream.of("query", query, "--store", folder.resolve("store"), "--csv"), Stream.of(options))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"capacity/onPkt.route", "knowledge/rack"})
    void theTutorialIsTrue(String loaded) throws IOException {
        String page = Files.readString(Run.ROOT.resolve("docs/knowledge.md"));
        String transcript = page.substring(page.indexOf("flowproof> load examples/" + loaded))
                .split("```", 2)[0];
        String script = transcript
                .lines()
                .filter(line -> line.startsWith("flowproof> ") || line.startsWith("       ... "))
                .map(line -> line.substring(11) + "\n")
                .collect(Collectors.joining());
        Path file = Run.file(folder, "script", script.replace("examples/", EXAMPLES + "/"));
        Run run = Run.of("shell", "--echo", "--script", file);
        assertThat(run.err()).isEmpty();
        assertThat(run.out()
                        .replace(EXAMPLES + "/", "examples/")
                        .replaceAll("\\[" + Pattern.quote(file.toString()) + ":\\d+", "[input:1"))
                .isEqualTo(transcript);
    }

    @Test
    void aChangedMapReplacesWhatWasDerivedFromIt() throws IOException {
        Run.file(folder, "m.csv", "0,1\n1,1\n2,3\n3,3");
        Path program = Run.file(folder, "p.route", PROGRAM);
        assertThat(kb("add", program, Run.file(folder, "q.yaml", PIPELINE)).out())
                .contains("added  program   p");
        assertThat(ask("fits(P, Q)").out()).isEqualTo("P,Q\r\np,q\r\n");
        String stored = kb("export").out();
        assertThat(stored).contains("fit:verdict");
        assertThat(kb("add", program).out()).startsWith("unchanged");
        assertThat(kb("export").out()).isEqualTo(stored);

        Run.file(folder, "m.csv", "0,1\n1,1\n2,3\n3,5");
        assertThat(kb("add", program).out()).startsWith("replaced");
        assertThat(kb("export").out()).doesNotContain("fit:verdict");
        assertThat(ask("fits(\"p\", \"q\")").status()).isEqualTo(1);
        assertThat(ask("fits(\"p\", \"q with t1.register_bits=2\")").status()).isZero();
        assertThat(kb("remove", "p").status()).isZero();
        assertThat(kb("list").out()).hasLineCount(1);
    }

    @Test
    void oneBadFileStoresNone() throws IOException {
        Run run = kb(
                "add",
                EXAMPLES.resolve("knowledge/leaf.flows"),
                Run.file(folder, "bad.flows", "actions=outptu:1:"),
                Run.file(folder, "empty", ""));
        assertThat(run.status()).isEqualTo(2);
        assertThat(kb("list").out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"all.trig", "all.ttl"})
    void anExportComesBackWhole(String name) throws IOException {
        Path odd = Run.file(folder, "=odd \"name\" é>.flows", "actions=output:7");
        kb("add", EXAMPLES.resolve("capacity/campus.route"), "example-dp", odd);
        String before = kb("export").out();
        kb("export", folder.resolve(name));
        assertThat(Run.of("kb", "import", folder.resolve(name), "--store", folder.resolve("copy"))
                        .status())
                .isZero();
        assertThat(Run.of("kb", "export", "--store", folder.resolve("copy")).out())
                .isEqualTo(before);
        assertThat(ask("SELECT ?s { ?f outputs:port '7'; outputs:switch ?s }", "--sparql")
                        .out())
                .isEqualTo("s\r\n\"'=odd \"\"name\"\" é>\"\r\n");
        assertThat(ask("SELECT ?s { ?f outputs:prot '7' }", "--sparql").err())
                .contains("no property; outputs has switch");
        assertThat(kb("import", Run.file(folder, "x.ttl", "<urn:a> <urn:b> 1 ."))
                        .err())
                .contains("not in this version's vocabulary");
    }

    @Test
    void aNewerStoreIsLeftAlone() throws IOException {
        Run.file(Files.createDirectory(folder.resolve("store")), "FORMAT", "flowproof store 99\n");
        assertThat(kb("add", "simple-dp").err()).contains("format 99");
        assertThat(folder.resolve("store").toFile().list()).containsExactly("FORMAT");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * { SERVICE SILENT <http://127.0.0.1:1/> { ?a ?b ?c } }",
                "ASK { FILTER NOT EXISTS { SERVICE <http://127.0.0.1:1/> { ?a ?b ?c } } }",
                "SELECT * FROM <file:///nowhere.ttl> { ?a ?b ?c }",
                "SELECT (<java:org.apache.jena.sparql.function.library.sqrt>(4) AS ?x) {}",
                "LOAD <file:///nowhere.ttl>"
            })
    void sparqlReachesNothingOutside(String query) {
        Run run = Run.of("query", "--sparql", query, "simple-dp");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).startsWith("query").doesNotContain("internal");
    }

    @Test
    void rulesNeedNoDeclarationsAndMayRecur() {
        String rules =
                "after(T, U, 1) :- next(\"example-dp\", T, U). after(T, V, N + 1) :- after(T, U, N), next(\"example-dp\", U, V). far(U) :- after(\"t1\", U, N), N > 3";
        assertThat(Run.of("query", rules, "example-dp", "--csv").out()).isEqualTo("U\r\nt5\r\n");
        assertThat(Run.of("query", "table(_, T, _, _, _), !matches(_, T, \"ipv4_dst\")", "simple-dp", "--csv")
                        .out())
                .isEqualTo("T\r\nt1\r\n");
    }

    @Test
    void aScriptGoesOnAfterAnError() throws IOException {
        Run run = Run.of(
                "shell",
                "simple-dp",
                "--script",
                Run.file(
                        folder,
                        "s",
                        "# a comment\nnothing(X)\nbad(X) :- egress(_, Y).\negress(\"simple-dp\", \"t2\")\n"));
        assertThat(run.err()).contains("s:2:1: the relation nothing is not declared", "s:3:5: nothing gives X a value");
        assertThat(run.out()).isEqualTo("yes\n");
        assertThat(run.status()).isEqualTo(2);
    }
}
