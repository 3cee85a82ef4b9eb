package flowproof.engine.summary;

import flowproof.engine.pipeline.operation.Op;

/**
 * Where an operation stands.
 *
 * @param frame that of the lookup which is being summarised
 * @param depth how deeply lookups are nested here
 * @param live what the operations after it can still read
 */
record CallSite(CallFrame frame, int depth, LiveState live) {
    CallSite inside(Op.Lookup lookup, CallFrame own) {
        return new CallSite(own, depth + (lookup.deepens() ? 1 : 0), live);
    }

    CallSite with(LiveState other) {
        return other == live ? this : new CallSite(frame, depth, other);
    }
}
