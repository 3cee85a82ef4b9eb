package flowproof.formats.compile;

import flowproof.engine.compile.Compilation;
import flowproof.engine.text.BadInput;
import flowproof.engine.tracetree.Tracer;
import java.util.List;

/** Turns trace trees into flows for {@code ovs-ofctl -O OpenFlow13 add-flows}. */
public final class Compiler {
    private Compiler() {}

    /**
     * The flows for what a function has been seen to do. All other packets go to the controller. Throws {@link BadInput} if
     * they pass the limits of OpenFlow 1.3.
     */
    public static List<String> flows(Tracer tracer) {
        Compilation compiled = Compilation.of(tracer, Compilation.Target.OPENFLOW);
        return compiled.flows()
                .orElseThrow(() -> new BadInput("the traced function", String.join("; ", compiled.shortfalls())))
                .lines();
    }
}
