package flowproof.engine.equivalence;

import flowproof.engine.openflow.Packet;

/**
 * A packet on which the interpreter has seen the two sides differ.
 *
 * @param runs its trace on each side
 * @param cause the rules that are blamed
 * @param affected the packets that it stands for
 */
record Counterexample(Evidence.Pair runs, Blame.Cause cause, MatchSummary affected) {
    Packet packet() {
        return runs.a().packet();
    }
}
