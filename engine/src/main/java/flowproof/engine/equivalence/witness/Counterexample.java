package flowproof.engine.equivalence.witness;

import flowproof.engine.openflow.Packet;

/**
 * A packet on which the interpreter has seen the two sides differ.
 *
 * @param runs its trace on each side
 * @param cause the rules that are blamed
 * @param affected the packets that it stands for
 */
public record Counterexample(WitnessCheck.Pair runs, Blame.Cause cause, MatchSummary affected) {
    public Packet packet() {
        return runs.a().packet();
    }
}
