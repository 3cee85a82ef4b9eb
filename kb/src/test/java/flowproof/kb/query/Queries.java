package flowproof.kb.query;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Makes goals of texts in which a quote stands for a double quote. */
final class Queries {
    private Queries() {}

    static List<QueryText> rules(String text) {
        return List.of(new QueryText("rules", text.replace('\'', '"')));
    }

    static Goal goal(String rules, String goal) {
        return Goal.of(rules(rules), new QueryText("goal", goal.replace('\'', '"')));
    }

    /** The rows of the answer, each with commas between its values, once some stock facts have been added. */
    static List<String> answer(Goal goal, Consumer<Database> given) {
        Database facts = new Database(goal.program());
        given.accept(facts);
        return Theory.embedded().derive(facts).rows(Goal.ANSWER).stream()
                .map(row -> row.values().stream().map(String::valueOf).collect(Collectors.joining(",")))
                .toList();
    }
}
