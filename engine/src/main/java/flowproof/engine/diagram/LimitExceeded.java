package flowproof.engine.diagram;

/** A computation stopped at a stated limit. The question that it served is undecided, not answered. */
public final class LimitExceeded extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LimitExceeded(String whichLimit) {
        super(whichLimit, null, false, false);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
