/**
 * Finds dead, ambiguous and wasteful flows. {@code rules/lint.dl} says what a fault is, and this package states its
 * facts.
 *
 * <p>{@link flowproof.engine.lint.Lint} gives the {@link flowproof.engine.lint.Finding}s of a ruleset, and
 * {@link flowproof.engine.lint.HostLint} those of a host. {@link flowproof.engine.lint.SyntacticFacts} come from the flows'
 * text, {@link flowproof.engine.lint.TableFacts} from each table's diagram, and
 * {@link flowproof.engine.lint.ArrivalFacts} from following packets through the pipeline. Shadowed and redundant rules
 * are meant as in Al-Shaer and Hamed, "Discovery of Policy Anomalies in Distributed Firewalls".
 */
package flowproof.engine.lint;
