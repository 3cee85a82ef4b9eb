package flowproof.engine.openflow;

/** A source of bits. */
public sealed interface Operand permits Bits, Constant {
    int width();
}
