/**
 * Makes well-formed packets: {@link flowproof.engine.openflow.frame.Packets} from the fields that a person names, and
 * {@link flowproof.engine.openflow.frame.FrameDecoder} from the bytes of an Ethernet frame.
 */
package flowproof.engine.openflow.frame;
