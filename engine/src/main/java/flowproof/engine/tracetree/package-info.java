/**
 * Trace trees, which record what a function has read of each packet that it was shown (Voellmy, Wang, Yang, Ford and Hudak,
 * "Maple: Simplifying SDN Programming Using Algorithmic Policies").
 *
 * <p>A {@link flowproof.engine.tracetree.Tracer} grows a {@link flowproof.engine.tracetree.Tree} of any Java function, and
 * {@link flowproof.engine.tracetree.ProgramTracer} of a {@code .route} program. {@link
 * flowproof.engine.tracetree.TreeDecisions} hands either to the compiler.
 */
package flowproof.engine.tracetree;
