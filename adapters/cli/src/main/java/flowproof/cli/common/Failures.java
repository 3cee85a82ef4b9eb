package flowproof.cli.common;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.text.BadInput;

/** Says what went wrong, without a stack trace. */
public final class Failures {
    private Failures() {}

    /** Returns the exit status. */
    public static int report(Console console, Throwable failure) {
        if (failure instanceof BadInput bad) {
            bad.faults().forEach(console.err()::println);
        } else if (failure instanceof LimitExceeded limit) {
            console.err().println("undecided: " + limit.reason());
            return Status.UNDECIDED;
        } else if (failure instanceof OutOfMemoryError) {
            console.err()
                    .println("flowproof: out of memory (" + failure.getMessage()
                            + "); give it more with FLOWPROOF_JAVA_OPTS=-Xmx8g");
        } else if (failure instanceof StackOverflowError) {
            console.err().println("flowproof: the input nests too deeply");
        } else {
            console.err().println("flowproof: internal error, so there is no verdict: " + failure);
            if (System.getenv("FLOWPROOF_DEBUG") != null) {
                failure.printStackTrace(console.err());
            }
        }
        return Status.FAILED;
    }
}
