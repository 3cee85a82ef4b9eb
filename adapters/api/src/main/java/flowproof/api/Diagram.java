package flowproof.api;

import flowproof.formats.capacity.Picture;
import java.util.function.Supplier;

/** A picture of a program's dataflow graph with its min-cut, or of a pipeline with its bottleneck. It is laid out on request. */
public final class Diagram {
    private final QuestionWorker worker;
    private final Supplier<Picture> picture;

    Diagram(QuestionWorker worker, Supplier<Picture> picture) {
        this.worker = worker;
        this.picture = picture;
    }

    /** As SVG. */
    public String svg() {
        return worker.run(() -> picture.get().svg());
    }

    /** For Graphviz. */
    public String dot() {
        return worker.run(() -> picture.get().dot());
    }
}
