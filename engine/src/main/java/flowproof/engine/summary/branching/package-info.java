/**
 * How a set of first packets is divided at a lookup, a test or a choice.
 *
 * <p>Each division is a {@link flowproof.engine.summary.branching.CaseSplit}.
 * {@link flowproof.engine.summary.branching.TableSpecialiser} makes those of tables, by partial evaluation for the
 * registers that hold constants, and {@link flowproof.engine.summary.branching.ChoiceVariables} those of buckets and
 * ties. Only the cases that meet a care set are explored; {@link flowproof.engine.summary.branching.Widening} keeps
 * care sets small, and a {@link flowproof.engine.summary.branching.SummaryDomain} says for which packets the result is
 * still exact.
 */
package flowproof.engine.summary.branching;
