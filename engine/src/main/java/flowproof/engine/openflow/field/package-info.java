/**
 * Reads what every format of rules says in the same way: the values of fields, and the names of ports and tables.
 *
 * <p>{@link flowproof.engine.openflow.field.FieldValues} reads a value with its mask.
 * {@link flowproof.engine.openflow.field.MatchBuilder} joins such values into a match and checks their prerequisites,
 * and {@link flowproof.engine.openflow.field.FieldWrites} makes the actions that write them.
 * {@link flowproof.engine.openflow.field.SwitchNames} resolves one switch's names, and
 * {@link flowproof.engine.openflow.field.PortNames} numbers the ports that no listing has, alike for all the rulesets
 * of a comparison.
 *
 * <p>Notations and prerequisites are those of ovs-fields(7).
 */
package flowproof.engine.openflow.field;
