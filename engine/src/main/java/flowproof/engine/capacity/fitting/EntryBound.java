package flowproof.engine.capacity.fitting;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * An upper bound on the entries that a table needs, whatever the open maps hold: the codewords that it reads, times the
 * values of its own fields that its miss entry does not serve.
 */
final class EntryBound {
    private EntryBound() {}

    /**
     * The miss entry serves one outcome. That saves the values that the program names nowhere, but only if the table
     * reads a single codeword: otherwise their outcome depends on which.
     */
    static BigInteger of(
            ComputationalLoad load, Vertex result, Datapath.Stage table, Set<String> own, BigInteger codewords) {
        boolean wildcards = table.matching() == Datapath.Matching.TERNARY;
        List<String> listed = table.keys().stream()
                .filter(key -> !wildcards || own.contains(key))
                .toList();
        BigInteger all = codewords.multiply(load.scope(listed));
        Optional<BigInteger> named = named(result, own);
        if (named.isEmpty()) {
            return all;
        }
        BigInteger others =
                load.scope(listed.stream().filter(key -> !own.contains(key)).toList());
        if (codewords.equals(BigInteger.ONE)) {
            return all.min(named.get().multiply(others));
        }
        // A ternary table can put an entry for each codeword below those of the named values.
        return wildcards && own.size() == 1
                ? all.min(codewords.multiply(named.get().add(BigInteger.ONE)))
                : all;
    }

    /**
     * How many joint values of the fields the program names, if it uses them only in tests for equality and in lookups
     * of them all.
     */
    private static Optional<BigInteger> named(Vertex result, Set<String> own) {
        BigInteger count = BigInteger.ZERO;
        Set<Object> seen = new HashSet<>();
        for (Vertex vertex : DataflowGraph.ancestors(result, false)) {
            List<String> read = vertex.inputs().stream()
                    .filter(input -> input.is("field"))
                    .map(input -> ((MatchField) input.definition().content()).key())
                    .toList();
            if (Collections.disjoint(read, own)) {
                continue;
            }
            boolean isEquality = (vertex.is("==") || vertex.is("!="))
                    && vertex.inputs().stream().anyMatch(input -> input.is("constant"));
            OptionalInt most = isEquality || vertex.is("truth")
                    ? OptionalInt.of(1)
                    : vertex.map().map(Lookup::limit).orElse(OptionalInt.empty());
            if (most.isEmpty() || !read.containsAll(own)) {
                return Optional.empty();
            }
            count = count.add(BigInteger.valueOf(seen.add(vertex.inputs()) ? most.getAsInt() : 0));
        }
        return Optional.of(count);
    }
}
