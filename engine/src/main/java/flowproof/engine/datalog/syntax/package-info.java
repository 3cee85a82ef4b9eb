/**
 * Parses Soufflé's dialect of Datalog. {@link flowproof.engine.datalog.syntax.Syntax} is a whole program, made of
 * {@link flowproof.engine.datalog.syntax.Literal}s and {@link flowproof.engine.datalog.syntax.Term}s, and each
 * {@link flowproof.engine.datalog.syntax.Token} knows its place in the text.
 * {@link flowproof.engine.datalog.syntax.Printer} writes clauses back.
 */
package flowproof.engine.datalog.syntax;
