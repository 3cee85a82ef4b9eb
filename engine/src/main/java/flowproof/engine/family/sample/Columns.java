package flowproof.engine.family.sample;

import flowproof.engine.shape.Row;
import flowproof.engine.shape.Shape;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One or two columns of a relation. */
public record Columns(String relation, List<Integer> indices) {
    public static Columns of(String relation, int index) {
        return new Columns(relation, List.of(index));
    }

    public int first() {
        return indices.get(0);
    }

    /** A row has several where it lists outputs. Lists go side by side, and a single value goes with each. */
    List<List<BigInteger>> tuples(Row row) {
        int count =
                indices.stream().mapToInt(index -> row.cell(index).size()).max().orElse(0);
        return IntStream.range(0, count)
                .mapToObj(at -> indices.stream()
                        .map(row::cell)
                        .map(cell -> cell.get(Math.min(at, cell.size() - 1)))
                        .toList())
                .toList();
    }

    /** Some values as a row of the relation would show them. */
    public String text(Shape shape, List<BigInteger> tuple) {
        return IntStream.range(0, indices.size())
                .mapToObj(at -> shape.parameters().get(indices.get(at)).with(List.of(tuple.get(at))))
                .collect(Collectors.joining(" with "));
    }
}
