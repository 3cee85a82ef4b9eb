/**
 * Table Type Patterns, which say what entries and groups a switch accepts (Open Networking Foundation, "OpenFlow Table
 * Type Patterns").
 *
 * <p>{@link flowproof.engine.pattern.TypePattern} is the model, and {@link flowproof.engine.pattern.PatternCheck} holds any
 * ruleset against it. The check knows nothing of how rules are found.
 */
package flowproof.engine.pattern;
