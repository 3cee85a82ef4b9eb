/**
 * Where Open vSwitch does something other than the model, and when a packet meets that.
 *
 * <p>The model runs actions one after another on one packet. The switch first translates them into datapath actions, and
 * freezes the translation wherever it needs the packet to be recirculated (its {@code ofproto-dpif-xlate.c}). {@link
 * flowproof.engine.quirk.Quirk} lists what follows from that. Whoever runs a packet reports its {@link
 * flowproof.engine.quirk.Event}s to a {@link flowproof.engine.quirk.Translation}, which tells the quirks that each meets.
 */
package flowproof.engine.quirk;
