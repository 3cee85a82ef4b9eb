/**
 * Reads one switch's rules from files of any OpenFlow format, or from a running bridge.
 *
 * <p>{@link flowproof.formats.openflow.Format} tells a file's kind from its content.
 * {@link flowproof.formats.openflow.RulesetBuilder} hands it to a reader in {@code text} or {@code controller}, and
 * joins the files of one switch. {@link flowproof.formats.openflow.LiveBridge} gets the dumps of a running switch.
 */
package flowproof.formats.openflow;
