package flowproof.engine.tracetree;

import flowproof.engine.capacity.Contents.Block;
import flowproof.engine.openflow.Packet;
import flowproof.engine.program.Place;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A packet that notes what is asked of it. A header that it lacks is 0. Headers go by any of their usual names. */
public final class TracedPacket {
    private final Packet packet;
    private final Set<String> read = new HashSet<>();
    private final List<Step> steps = new ArrayList<>();

    /** A header was tested for a block, with the answer 1 or 0; or, without a block, read. */
    record Step(Header header, Optional<Block> block, BigInteger answer) {}

    TracedPacket(Packet packet) {
        this.packet = packet;
    }

    /** Each value that is read takes a flow of its own, so a test is cheaper where it will do. */
    public BigInteger read(String header) {
        return read(named(header));
    }

    public boolean is(String header, long value) {
        Header field = named(header);
        return value >= 0
                && BigInteger.valueOf(value).bitLength() <= field.field().width()
                && isIn(field, new Block(BigInteger.valueOf(value), 0));
    }

    /** Whether the header's first so many bits are those of the value. */
    public boolean isIn(String header, BigInteger value, int prefixLength) {
        Header field = named(header);
        int free = field.field().width() - prefixLength;
        if (free < 0
                || prefixLength < 0
                || value.signum() < 0
                || value.bitLength() > field.field().width()) {
            throw new IllegalArgumentException(value + "/" + prefixLength + " is no prefix of " + header);
        }
        return isIn(field, new Block(value.shiftRight(free).shiftLeft(free), free));
    }

    BigInteger read(Header header) {
        BigInteger value = header.valueIn(packet);
        if (read.add(header.field().name())) {
            steps.add(new Step(header, Optional.empty(), value));
        }
        return value;
    }

    /** What follows from a value that has been read is no step of its own. */
    boolean isIn(Header header, Block block) {
        boolean holds = block.contains(header.valueIn(packet));
        if (!read.contains(header.field().name())) {
            steps.add(new Step(header, Optional.of(block), RouteValues.of(holds)));
        }
        return holds;
    }

    List<Step> steps() {
        return steps;
    }

    private static Header named(String name) {
        return Header.of(name, new Place("the traced function", 0, 0, ""));
    }
}
