/**
 * Turns programs into few table entries, with masks and priorities.
 *
 * <p>A {@link flowproof.engine.classifier.Decision} is a graph of reads of one field each, and {@link
 * flowproof.engine.classifier.Decisions} makes one that keeps a program's own order of tests. {@link
 * flowproof.engine.classifier.TableWriter} writes a part of it into one ternary table, as in Voellmy et al., "Maple", and
 * covers each field as in Draves et al., "Constructing Optimal IP Routing Tables". {@link
 * flowproof.engine.classifier.TableSemantics} goes the other way, from entries to a diagram, for the proofs.
 */
package flowproof.engine.classifier;
