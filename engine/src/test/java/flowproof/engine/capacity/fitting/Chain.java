package flowproof.engine.capacity.fitting;

import static flowproof.engine.testing.TableSpec.pipeline;
import static flowproof.engine.testing.TableSpec.table;

import flowproof.engine.capacity.Datapath;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A pipeline of three tables with one field each, small enough to try all its contents. */
record Chain(
        List<String> fields,
        int firstBits,
        int secondBits,
        boolean skips,
        boolean secondReads,
        boolean lastReadsFirst) {
    Datapath datapath() {
        return pipeline(
                table("t0", fields.get(0)).registerBits(firstBits).next(skips ? "t1, t2" : "t1"),
                table("t1", fields.get(1))
                        .registerBits(secondBits)
                        .reads(secondReads ? "t0" : "")
                        .next("t2"),
                table("t2", fields.get(2))
                        .reads(lastReadsFirst ? "t1, t0" : "t1")
                        .egress());
    }

    /** Two bits of the first number hold each move of t0, and one bit of the second each write of t1. */
    boolean canGive(List<Map<String, BigInteger>> packets, List<Object> actions) {
        return IntStream.range(0, 1 << 12).anyMatch(both -> gives(both >> 6, both & 63, packets, actions));
    }

    private boolean gives(int first, int second, List<Map<String, BigInteger>> packets, List<Object> actions) {
        Map<List<Integer>, Object> last = new HashMap<>();
        for (int i = 0; i < packets.size(); i++) {
            int[] values = fields.stream()
                    .map(packets.get(i)::get)
                    .mapToInt(BigInteger::intValue)
                    .toArray();
            int move = first >> 2 * values[0];
            int written = move & firstBits;
            int passed =
                    skips && (move & 2) != 0 ? 0 : second >> (2 * values[1] + (secondReads ? written : 0)) & secondBits;
            Object earlier = last.put(List.of(values[2], passed, lastReadsFirst ? written : 0), actions.get(i));
            if (earlier != null && !earlier.equals(actions.get(i))) {
                return false;
            }
        }
        return true;
    }
}
