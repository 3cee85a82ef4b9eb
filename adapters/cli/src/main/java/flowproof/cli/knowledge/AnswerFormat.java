package flowproof.cli.knowledge;

import flowproof.cli.common.Console;
import flowproof.cli.common.Status;
import flowproof.formats.source.Csv;
import flowproof.kb.facts.QueryResult;
import flowproof.report.Text;
import flowproof.report.view.JsonOutput;
import java.util.stream.Stream;

/** The ways to print the answer to a query. */
enum AnswerFormat {
    TABLE,
    CSV,
    JSON;

    /** Returns the exit status: a goal without variables can be false, and any answer can lack what is undecided. */
    int print(QueryResult answer, Console console) {
        answer.doubts().forEach(doubt -> console.warn("undecided: " + doubt));
        boolean isYesOrNo = answer.columns().isEmpty();
        if (this == JSON) {
            console.json(JsonOutput.object(
                    "columns", answer.columns(), "rows", answer.rows(), "undecided", answer.doubts()));
        } else if (isYesOrNo) {
            console.line(
                    !answer.doubts().isEmpty() ? "undecided" : answer.rows().isEmpty() ? "no" : "yes");
        } else if (this == CSV) {
            Stream.concat(Stream.of(answer.columns()), answer.rows().stream())
                    .forEach(row -> console.out().print(Csv.line(row)));
        } else {
            console.table(Stream.concat(Stream.of(answer.columns()), answer.rows().stream())
                    .map(row -> row.stream().map(String::valueOf).toList())
                    .toList());
            console.line("(" + Text.count(answer.rows().size(), "row") + ")");
        }
        return !answer.doubts().isEmpty()
                ? Status.UNDECIDED
                : isYesOrNo && answer.rows().isEmpty() ? Status.NO : Status.YES;
    }
}
