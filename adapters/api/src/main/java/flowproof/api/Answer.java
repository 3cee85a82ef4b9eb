package flowproof.api;

import flowproof.engine.text.Diagnostic;
import flowproof.report.view.JsonOutput;
import flowproof.report.view.View;
import java.io.StringWriter;
import java.util.stream.Collectors;

/** What every answer has: a status, and the report that the command line would print. */
public abstract class Answer {
    /** The three ways in which a question can come out. Only {@link #YES} is a yes. */
    public enum Status {
        /** Equivalent, reachable, holds, fits or has no findings; or, for a question without a verdict, the result is certain. */
        YES,
        /** Different, unreachable, violated, does not fit or has findings. */
        NO,
        /** Neither was shown. The report says what stood in the way. */
        UNDECIDED
    }

    final QuestionWorker worker;
    private final View view;
    private final Status status;

    Answer(QuestionWorker worker, View view, Status status) {
        this.worker = worker;
        this.view = view;
        this.status = status;
    }

    Answer(QuestionWorker worker, View view, String verdict) {
        this(worker, view, statusOf(verdict));
    }

    static Status statusOf(String verdict) {
        return switch (verdict) {
            case "equivalent", "fits", "reachable", "holds" -> Status.YES;
            case "different", "does-not-fit", "unreachable", "violated" -> Status.NO;
            default -> Status.UNDECIDED;
        };
    }

    /** How the question came out. */
    public Status status() {
        return status;
    }

    /** The report for a terminal, with each line ended and no other control characters. */
    public String text() {
        return worker.run(() -> view.lines().stream()
                .map(line -> Diagnostic.printable(line) + "\n")
                .collect(Collectors.joining()));
    }

    /** The report as the command prints it with {@code --json}. */
    public String json() {
        return worker.run(() -> JsonOutput.text(view.json()));
    }

    /** The report as one HTML page that loads nothing. */
    public String html() {
        return worker.run(() -> {
            StringWriter page = new StringWriter();
            view.html(page);
            return page.toString();
        });
    }

    /** The same as {@link #text}. */
    @Override
    public String toString() {
        return text();
    }
}
