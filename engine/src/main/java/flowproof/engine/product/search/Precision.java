package flowproof.engine.product.search;

/** The abstraction under which a search takes pre-images. */
public enum Precision {
    /** Only the kind of packet and the registers that rules match on. Enough for most proofs, and its sets are tiny. */
    COARSE,

    /** Every bit. Any rule of a tie may win. */
    EXACT,

    /** Every bit, and only the packets that meet no tie. */
    UNTIED
}
