package flowproof.engine.symbolic;

import flowproof.engine.pipeline.Destination;

/** One part of the outcomes of many packets: a symbolic effect. */
public record Part(Destination destination, Words values, Words cargo) {}
