/**
 * Translation validation: each compiled ruleset is proved equal to its program, so the compiler need not be trusted.
 *
 * <p>{@link flowproof.engine.compile.proof.FlowProof} runs all packets of a
 * {@link flowproof.engine.compile.proof.PacketSpace} through the flows symbolically, and
 * {@link flowproof.engine.compile.proof.ConcreteCheck} some of them in the interpreter. Text leaves the compiler only
 * as {@link flowproof.engine.compile.proof.ProvedFlows}, which has been parsed again and has passed both.
 */
package flowproof.engine.compile.proof;
