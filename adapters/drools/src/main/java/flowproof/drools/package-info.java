/**
 * Reads a site's files of equivalence rules. {@link flowproof.drools.RuleFiles} hands the Datalog ones to the engine, and
 * compiles the others with Drools, whose matching descends from Forgy, "Rete: A Fast Algorithm for the Many Pattern/Many Object
 * Pattern Match Problem".
 */
package flowproof.drools;
