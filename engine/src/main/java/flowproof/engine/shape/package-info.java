/**
 * A ruleset as a relational database. Each rule is split into a {@link flowproof.engine.shape.Shape}, which says what it
 * matches on and which actions it takes, and the values that fill that shape. The rules of one shape are the
 * {@link flowproof.engine.shape.Row}s of one relation. {@link flowproof.engine.shape.Rows} goes both ways, so that an edited
 * database is a ruleset again.
 *
 * <p>A shape is a least general generalisation in the sense of Plotkin, "A Note on Inductive Generalization", with the
 * places that may vary fixed beforehand.
 */
package flowproof.engine.shape;
