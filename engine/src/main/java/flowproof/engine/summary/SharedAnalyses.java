package flowproof.engine.summary;

import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.SendAnalysis;
import flowproof.engine.summary.branching.TableSpecialiser;
import flowproof.engine.summary.branching.Widening;
import flowproof.engine.symbolic.Space;

/** What does not depend on which of a pipeline's rules are present, so that the summarisers of its parts can share it. */
record SharedAnalyses(
        Space space,
        ChoiceVariables choices,
        SendAnalysis sends,
        Widening widening,
        TableSpecialiser specialiser,
        SymbolicConntrack conntrack,
        PrimitiveOps primitives) {
    static SharedAnalyses of(Space space, Pipeline pipeline, ChoiceVariables choices, int allPorts) {
        SendAnalysis sends = new SendAnalysis(pipeline);
        Widening widening = new Widening(space);
        TableSpecialiser specialiser = new TableSpecialiser(space, pipeline, sends, widening);
        SymbolicConntrack conntrack = new SymbolicConntrack(space, choices, widening);
        PrimitiveOps primitives = new PrimitiveOps(space, pipeline, choices, conntrack, widening, allPorts);
        return new SharedAnalyses(space, choices, sends, widening, specialiser, conntrack, primitives);
    }
}
