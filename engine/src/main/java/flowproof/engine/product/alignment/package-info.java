/**
 * Decides which lookups and rules of two pipelines are taken together in their product.
 *
 * <p>{@link flowproof.engine.product.alignment.TableCorrespondence} pairs tables, and
 * {@link flowproof.engine.product.alignment.RulePairing} their rules.
 * {@link flowproof.engine.product.alignment.LogicalDatapaths} cuts a table into a
 * {@link flowproof.engine.product.alignment.DatapathSlice} for each logical switch or router.
 * {@link flowproof.engine.product.alignment.LookupCases} splits a set of states by the rules that the sides then run,
 * and builds exact diagrams only within the {@link flowproof.engine.product.alignment.ChangedRegion}. A poor alignment
 * can cost a proof, but cannot make a wrong one.
 */
package flowproof.engine.product.alignment;
