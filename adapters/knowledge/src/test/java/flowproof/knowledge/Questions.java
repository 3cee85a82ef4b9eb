package flowproof.knowledge;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.kb.facts.QueryResult;
import flowproof.kb.query.QueryText;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks with a quote for each double quote. */
final class Questions {
    static final Path EXAMPLES = Path.of(System.getProperty("flowproof.root", "../.."), "examples");

    private Questions() {}

    static List<String> names(Object... files) {
        return Stream.of(files).map(String::valueOf).toList();
    }

    static KnowledgeBase loaded(Consumer<String> warnings, Object... files) {
        KnowledgeBase knowledge = KnowledgeBase.open(Optional.empty(), warnings);
        knowledge.load(names(files), Optional.empty(), Budget.standard());
        return knowledge;
    }

    static void unexpected(String warning) {
        throw new AssertionError(warning);
    }

    static QueryText text(String query) {
        return new QueryText("query", query.replace('\'', '"'));
    }

    /** The rows of a decided answer, with commas between values and spaces between rows. */
    static String rows(KnowledgeBase knowledge, String query) {
        QueryResult result = knowledge.ask(text(query), Budget.standard());
        assertThat(result.doubts()).isEmpty();
        return result.rows().stream()
                .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining(",")))
                .collect(Collectors.joining(" "));
    }
}
