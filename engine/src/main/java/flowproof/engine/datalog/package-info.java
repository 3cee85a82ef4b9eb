/**
 * Datalog with stratified negation and aggregation, in Soufflé's dialect. Green, Huang, Loo and Zhou, "Datalog and
 * Recursive Query Processing", survey the methods.
 *
 * <p>A {@link flowproof.engine.datalog.Program} has been parsed by the package {@code syntax}, checked by {@code
 * analysis}, and typed. A {@link flowproof.engine.datalog.DatalogEngine} adds all that follows to a
 * {@link flowproof.engine.datalog.Database}; the embedded one is the semi-naive
 * {@link flowproof.engine.datalog.Evaluator}, which runs each body as a {@link flowproof.engine.datalog.Plan} of
 * indexed joins. {@link flowproof.engine.datalog.Explainer} gives proof trees. {@link flowproof.engine.datalog.Theory}
 * holds the rules that ship with the product.
 *
 * <p>Threads may share a program, but not a database.
 */
package flowproof.engine.datalog;
