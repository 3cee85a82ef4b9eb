/**
 * Reads what ovs-ofctl and the command line of ONOS print, as people paste it.
 *
 * <p>There are three stages. {@link flowproof.formats.openflow.text.PastedDump} takes off margins, joins wrapped lines
 * and classifies each as a {@link flowproof.formats.openflow.text.DumpLine}.
 * {@link flowproof.formats.openflow.text.SwitchSections} sorts those by switch.
 * {@link flowproof.formats.openflow.text.OfctlReader} reads one switch's headers and port listings, and hands its rules
 * to the engine's parser. A line is skipped only if it can be no part of a rule.
 */
package flowproof.formats.openflow.text;
