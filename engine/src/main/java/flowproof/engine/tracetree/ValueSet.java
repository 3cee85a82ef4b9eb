package flowproof.engine.tracetree;

import flowproof.engine.capacity.Contents.Block;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;

/** Values of one header. Those on the edges of one tree are the same object or disjoint, so identity is equality. */
public final class ValueSet {
    private final List<RouteValues.Span> spans;
    private final BigInteger flows;

    /** The spans are in ascending order. */
    ValueSet(Header header, List<RouteValues.Span> spans) {
        this.spans = spans;
        flows = spans.stream()
                .map(span -> header.takesMask()
                        ? BigInteger.valueOf(blocks(span).size())
                        : span.last().subtract(span.first()).add(BigInteger.ONE))
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    BigInteger first() {
        return spans.get(0).first();
    }

    /** How many flows it takes to match them. */
    public BigInteger flows() {
        return flows;
    }

    public Stream<Block> blocks() {
        return spans.stream().flatMap(span -> blocks(span).stream());
    }

    private static List<Block> blocks(RouteValues.Span span) {
        return Block.covering(span.first(), span.last().add(BigInteger.ONE));
    }
}
