package flowproof.cli.common;

import flowproof.api.Answer;

/** The exit statuses, as diff has them. */
public final class Status {
    public static final int YES = 0;
    public static final int NO = 1;
    public static final int FAILED = 2;
    public static final int UNDECIDED = 3;

    private Status() {}

    public static int of(Answer answer) {
        return switch (answer.status()) {
            case YES -> YES;
            case NO -> NO;
            case UNDECIDED -> UNDECIDED;
        };
    }
}
