package flowproof.engine.diagram;

/** Threads on which diagrams can be built. */
public final class Threads {
    /** Diagrams recurse as deep as they have variables, and pipelines as deep as their lookups nest. */
    private static final long STACK_BYTES = 1L << 29;

    private Threads() {}

    public static Thread withDeepStack(Runnable work) {
        Thread thread = new Thread(null, work, "flowproof", STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }
}
