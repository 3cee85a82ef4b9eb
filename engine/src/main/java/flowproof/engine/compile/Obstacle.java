package flowproof.engine.compile;

/** Why no rules were found that a pipeline accepts. Others may exist. */
final class Obstacle extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Obstacle(String reason) {
        super(reason, null, false, false);
    }
}
