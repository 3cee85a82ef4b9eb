/**
 * Compares tables by their rules alone, with hashing and no diagrams.
 *
 * <p>A {@link flowproof.engine.pipeline.diff.TableDiff} matches the rules that two tables share, and
 * {@link flowproof.engine.pipeline.diff.TableDiffs} keeps those of one comparison.
 * {@link flowproof.engine.pipeline.diff.TiedRules} finds the overlaps within one priority, by grouping rules by mask as
 * in Srinivasan, Suri and Varghese, "Packet Classification using Tuple Space Search".
 */
package flowproof.engine.pipeline.diff;
