/**
 * Parses the flows, groups and meters of ovs-ofctl, and checks rules as a switch does when they are added.
 *
 * <p>{@link flowproof.engine.openflow.syntax.FlowSyntax} makes a ruleset, a match or a packet of text. A reader of
 * files, which has more than rules to deal with, hands each line to a
 * {@link flowproof.engine.openflow.syntax.RuleParser} or builds its actions with an
 * {@link flowproof.engine.openflow.syntax.ActionParser}, and collects the rules in a
 * {@link flowproof.engine.openflow.syntax.RulesetAssembler}. {@link flowproof.engine.openflow.syntax.MatchParser} reads
 * a user's questions with the port names of those rules.
 *
 * <p>No word is skipped: an unknown one is a fault, and an action that Open vSwitch knows and the model does not
 * becomes opaque. The grammar is that of ovs-ofctl(8) and ovs-actions(7).
 */
package flowproof.engine.openflow.syntax;
