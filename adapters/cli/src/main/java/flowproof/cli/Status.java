package flowproof.cli;

import flowproof.api.Answer;

/** The exit statuses, as diff has them. */
final class Status {
    static final int YES = 0;
    static final int NO = 1;
    static final int FAILED = 2;
    static final int UNDECIDED = 3;

    private Status() {}

    static int of(Answer answer) {
        return switch (answer.status()) {
            case YES -> YES;
            case NO -> NO;
            case UNDECIDED -> UNDECIDED;
        };
    }
}
