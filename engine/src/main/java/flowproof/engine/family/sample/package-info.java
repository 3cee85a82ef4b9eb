/**
 * Switches as instances of a relational database, and the statistics by which a family's pattern is inferred from some
 * of them.
 *
 * <p>{@link flowproof.engine.family.sample.RuleKinds} sorts the rows of each shape into relations, and an
 * {@link flowproof.engine.family.sample.Instance} holds one switch's. A {@link flowproof.engine.family.sample.Sample}
 * counts the support of a {@link flowproof.engine.family.sample.Hypothesis}, and tests its
 * {@link flowproof.engine.family.sample.Significance}.
 */
package flowproof.engine.family.sample;
