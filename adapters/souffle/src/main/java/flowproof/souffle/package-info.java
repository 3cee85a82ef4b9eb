/**
 * {@link flowproof.souffle.Souffle} runs a Datalog program in a process of Soufflé's, in the place of the embedded evaluator. See
 * Jordan, Scholz and Subotić, "Soufflé: On Synthesis of Program Analyzers".
 */
package flowproof.souffle;
