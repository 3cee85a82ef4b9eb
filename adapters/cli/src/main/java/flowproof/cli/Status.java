package flowproof.cli;

/** The exit statuses, as diff has them. */
final class Status {
    static final int YES = 0;
    static final int NO = 1;
    static final int FAILED = 2;
    static final int UNDECIDED = 3;

    private Status() {}

    static int of(String verdict) {
        return switch (verdict) {
            case "equivalent", "fits", "reachable", "holds" -> YES;
            case "different", "does-not-fit", "unreachable", "violated" -> NO;
            default -> UNDECIDED;
        };
    }
}
