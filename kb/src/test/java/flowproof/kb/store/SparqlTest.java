package flowproof.kb.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.QueryResult;
import flowproof.kb.facts.SourceInfo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparqlTest {
    private static QueryResult ask(String query) {
        Facts facts = Facts.of(new SourceInfo("s", "switch", "s.flows", "digest"));
        facts.add("outputs", "s", 1, "7");
        facts.add("outputs", "s", 2, "8");
        return new Sparql(query).on(List.of(facts), Budget.standard());
    }

    @Test
    void aFactIsAResourceInItsSourcesGraph() {
        assertThat(ask("SELECT ?n { GRAPH <urn:flowproof:graph:s> { ?f outputs:port '8'; outputs:flow ?n } }")
                        .rows())
                .containsExactly(List.of(2));
        assertThat(ask("ASK { ?f outputs:port '7' }").rows()).containsExactly(List.of());
        assertThat(ask("ASK { ?f outputs:port '9' }").rows()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "SELECT ?s { ?f outputs:prot ?s } | is no property; outputs has switch",
                "CONSTRUCT WHERE { ?a ?b ?c } | only SELECT and ASK",
                "SELECT * FROM <FILE> { ?a ?b ?c } | FROM is not allowed",
                "LOAD <FILE> | not a SPARQL query",
                "SELECT (<java:org.apache.jena.sparql.function.library.sqrt>(4) AS ?x) {} | is no standard function"
            })
    void whatGoesBeyondTheFactsIsRefused(String query, String message, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("other.ttl"), "<urn:a> <urn:b> 1 .");
        assertThatThrownBy(() -> ask(query.replace("FILE", file.toUri().toString())))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * { SERVICE SILENT <%s> { ?a ?b ?c } }",
                "ASK { FILTER NOT EXISTS { SERVICE <%s> { ?a ?b ?c } } }"
            })
    void noServiceIsCalled(String query) throws IOException {
        try (ServerSocket service = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            assertThatThrownBy(() -> ask(query.formatted("http://127.0.0.1:" + service.getLocalPort() + "/")))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContaining("SERVICE is not allowed");
            service.setSoTimeout(1);
            assertThatThrownBy(service::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }
}
