package flowproof.engine.compile.ttp;

/** Why no rules were found that a pipeline accepts. Others may exist. */
public final class Obstacle extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Obstacle(String reason) {
        super(reason, null, false, false);
    }
}
