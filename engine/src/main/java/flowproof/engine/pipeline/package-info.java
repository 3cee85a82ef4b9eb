/**
 * A ruleset with its meaning spelled out, which is what every analysis starts from.
 *
 * <p>{@link flowproof.engine.pipeline.Pipeline} lowers a ruleset or a host to tables of the operations in
 * {@code pipeline.operation}, by way of {@code pipeline.lowering} and {@code pipeline.wiring}.
 * {@link flowproof.engine.pipeline.Conjugation} then applies a site's renumberings.
 * {@link flowproof.engine.pipeline.CallGraph} bounds the lookups that a packet can need.
 */
package flowproof.engine.pipeline;
