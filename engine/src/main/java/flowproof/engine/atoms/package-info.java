/**
 * Makes a program's function small enough for one diagram, by cutting each field into the few sets of values that the program
 * tells apart (Yang and Lam, "Real-Time Verification of Network Properties Using Atomic Predicates").
 *
 * <p>{@link flowproof.engine.atoms.Atoms} are those sets for one field, and are found on its bits, in {@link
 * flowproof.engine.atoms.FieldDiagrams}. A {@link flowproof.engine.atoms.ProgramSpace} has diagrams over the atoms' numbers,
 * in an order that {@link flowproof.engine.atoms.VariableOrder} chooses from cuts of the {@link flowproof.engine.atoms.FlowGraph}.
 */
package flowproof.engine.atoms;
