/**
 * The static analyses of a Datalog program that need no types. {@link flowproof.engine.datalog.analysis.Scopes}
 * normalises clauses and finds their grounded variables, and {@link flowproof.engine.datalog.analysis.Strata}
 * stratifies the relations.
 */
package flowproof.engine.datalog.analysis;
