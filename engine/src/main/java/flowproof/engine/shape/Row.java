package flowproof.engine.shape;

import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A flow, or one bucket of a group.
 *
 * @param id tells it from the other rows of its switch, and stays through edits
 * @param cells for each parameter of the shape, its value; or several, where outputs repeat
 * @param rank its priority, which an edit may put between two whole numbers
 * @param flow for a bucket, a flow with its actions that matches anything
 * @param group for a bucket, its group without the other buckets
 */
public record Row(int id, Shape shape, List<List<BigInteger>> cells, double rank, Flow flow, Optional<Group> group) {
    public List<BigInteger> cell(int column) {
        return cells.get(column);
    }

    /** The values of a cell, whatever their order. */
    public List<BigInteger> sorted(int column) {
        return cell(column).size() == 1
                ? cell(column)
                : cell(column).stream().sorted().toList();
    }

    public Row ranked(double other) {
        return new Row(id, shape, cells, other, flow, group);
    }

    /** The same rule in the place of another. */
    public Row as(int otherId) {
        return new Row(otherId, shape, cells, rank, flow, group);
    }

    /** The rule of this shape with other values. */
    public Row with(List<List<BigInteger>> values) {
        return new Abstraction().instantiate(this, values);
    }

    public Row with(int column, List<BigInteger> values) {
        List<List<BigInteger>> changed = new ArrayList<>(cells);
        changed.set(column, values);
        return with(changed);
    }

    /** A cell in flow syntax. */
    public String text(int column) {
        return shape.parameters().get(column).with(cell(column));
    }
}
