package flowproof.engine.capacity;

import flowproof.engine.datalog.Database;
import flowproof.engine.diagram.Interner;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * States pipelines as the facts of {@code rules/paths.dl}. Capacities can pass 2^64 and the rules' numbers have 32
 * bits. The rules only compare them, so each is replaced by its rank.
 */
public final class PathFacts {
    /** The rank of an unlimited size. */
    static final int UNLIMITED = 1 << 30;

    private final List<BigInteger> numbers;
    private final Interner<String> fields = new Interner<>();

    /** The other numbers are those that will be compared with the pipelines' sizes. */
    public PathFacts(List<Datapath> pipelines, Collection<BigInteger> others) {
        Stream<BigInteger> sizes = pipelines.stream()
                .flatMap(pipeline -> pipeline.tables().stream())
                .flatMap(table -> Stream.concat(Stream.of(table.registerValues()), table.maxRules().stream()));
        numbers = Stream.concat(Stream.concat(sizes, others.stream()), Stream.of(BigInteger.ONE))
                .distinct()
                .sorted()
                .toList();
    }

    public int rank(BigInteger number) {
        return Collections.binarySearch(numbers, number);
    }

    Optional<BigInteger> number(int rank) {
        return rank == UNLIMITED ? Optional.empty() : Optional.of(numbers.get(rank));
    }

    /** A table is named in the facts by the prefix and its name. */
    public void state(Database facts, Datapath pipeline, String prefix, Datapath.Stage start) {
        facts.add("root", prefix + start.name());
        for (Datapath.Stage table : pipeline.tables()) {
            String name = prefix + table.name();
            facts.add("table", name, table.maxRules().map(this::rank).orElse(UNLIMITED), rank(table.registerValues()));
            table.next().forEach(next -> facts.add("jump", name, prefix + next));
            table.reads().forEach(other -> facts.add("reads", name, prefix + other));
            for (String key : table.keys()) {
                facts.add("matches", name, key);
                facts.add("field", key, fields.id(key));
            }
            if (table.egress()) {
                facts.add("egress", name);
            }
        }
    }
}
