package flowproof.audit.fleet;

import flowproof.engine.text.BadInput;

/** Bad input as the cause that a report gives for one switch. */
public final class FaultText {
    private FaultText() {}

    /** The first fault in one line, and how many more there are. */
    public static String of(BadInput bad) {
        return bad.faults().get(0).toString().lines().findFirst().orElse("")
                + (bad.faults().size() > 1 ? " (and " + (bad.faults().size() - 1) + " more faults)" : "");
    }
}
