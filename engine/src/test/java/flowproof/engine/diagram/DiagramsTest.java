package flowproof.engine.diagram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The operations against plain truth tables over a few variables. */
class DiagramsTest {
    private static final int VARIABLES = 6;
    private static final int POINTS = 1 << VARIABLES;

    private final Diagrams dd = new Diagrams(Budget.standard());

    private int build(int[] table, int variable, int point) {
        return variable == VARIABLES
                ? dd.terminal(table[point])
                : dd.node(
                        variable, build(table, variable + 1, point), build(table, variable + 1, point | 1 << variable));
    }

    private int of(IntUnaryOperator function) {
        return build(IntStream.range(0, POINTS).map(function).toArray(), 0, 0);
    }

    private int random(Random random, int values) {
        int read = random.nextInt(POINTS);
        int[] table = random.ints(POINTS, 0, values).toArray();
        return of(point -> table[point & read]);
    }

    private int at(int diagram, int point) {
        return dd.evaluate(diagram, variable -> (point >> variable & 1) == 1);
    }

    @Property(seed = "1", tries = 300)
    void operationsActPointByPoint(@ForAll long seed) {
        Random random = new Random(seed);
        int set = random(random, 2);
        int f = random(random, 4);
        int g = random(random, 4);
        assertThat(dd.ite(set, f, g)).isEqualTo(of(p -> at(set, p) == 1 ? at(f, p) : at(g, p)));
        assertThat(dd.orElse(f, g)).isEqualTo(of(p -> at(f, p) != 0 ? at(f, p) : at(g, p)));
        assertThat(dd.apply(dd.operator((x, y) -> x * 5 - y), f, g)).isEqualTo(of(p -> at(f, p) * 5 - at(g, p)));
        assertThat(Rewrites.mapValues(dd, f, x -> x / 2)).isEqualTo(of(p -> at(f, p) / 2));
        assertThat(Rewrites.bind(dd, f, x -> x == 1 ? g : set)).isEqualTo(of(p -> at(at(f, p) == 1 ? g : set, p)));
        assertThat(Rewrites.exists(dd, set, v -> v == 2)).isEqualTo(of(p -> at(set, p | 4) | at(set, p & ~4)));
        assertThat(Rewrites.forAll(dd, set, v -> v == 2)).isEqualTo(of(p -> at(set, p | 4) & at(set, p & ~4)));
        assertThat(Rewrites.substitute(dd, f, v -> v == 0 ? set : dd.bit(v)))
                .isEqualTo(of(p -> at(f, p & ~1 | at(set, p))));
        assertThat(dd.audit()).isEmpty();
    }

    @Property(seed = "2", tries = 300)
    void setsFormABooleanAlgebra(@ForAll long seed) {
        Random random = new Random(seed);
        int a = random(random, 2);
        int b = random(random, 2);
        int c = random(random, 2);
        assertThat(dd.and(a, dd.or(b, c))).isEqualTo(dd.or(dd.and(a, b), dd.and(a, c)));
        assertThat(dd.not(dd.and(a, b))).isEqualTo(dd.or(dd.not(a), dd.not(b)));
        assertThat(dd.xor(a, b)).isEqualTo(dd.or(dd.minus(a, b), dd.minus(b, a)));
        assertThat(dd.or(new int[] {a, b, c})).isEqualTo(dd.or(a, dd.or(b, c)));
        assertThat(dd.not(dd.not(a))).isEqualTo(a);
    }

    @Property(seed = "3", tries = 300)
    void partitionPickAndForcedBitsDescribeTheDiagram(@ForAll long seed) {
        int f = random(new Random(seed), 9);
        SortedMap<Integer, Integer> parts = Partition.of(dd, f);
        assertThat(parts.keySet())
                .isEqualTo(IntStream.range(0, POINTS)
                        .map(p -> at(f, p))
                        .filter(v -> v != 0)
                        .boxed()
                        .collect(Collectors.toSet()));
        parts.forEach((value, set) -> {
            assertThat(set).isEqualTo(of(p -> at(f, p) == value ? 1 : 0));
            assertThat(dd.evaluate(f, Inspection.pick(dd, set, new BitSet())::get))
                    .isEqualTo(value);
            Map<Integer, Boolean> forced = new TreeMap<>();
            for (int v = 0; v < VARIABLES; v++) {
                if (dd.and(set, dd.bit(v)) == set || dd.and(set, dd.bit(v)) == Diagrams.FALSE) {
                    forced.put(v, dd.and(set, dd.bit(v)) == set);
                }
            }
            assertThat(Inspection.forcedBits(dd, set)).isEqualTo(forced);
        });
    }

    @Property(seed = "4", tries = 300)
    void cubesCombineAsTheyWouldOneByOne(@ForAll long seed) {
        Random random = new Random(seed);
        Diagrams.Operator sum = dd.neutralOnZero(Integer::sum);
        List<Cubes.Cube> cubes = new ArrayList<>();
        int expected = Diagrams.FALSE;
        for (int i = random.nextInt(12); i > 0; i--) {
            int[] literals = IntStream.range(0, VARIABLES)
                    .filter(v -> random.nextBoolean())
                    .map(v -> Cubes.literal(v, random.nextBoolean()))
                    .toArray();
            cubes.add(new Cubes.Cube(literals, dd.terminal(i)));
            expected = dd.apply(sum, expected, Cubes.single(dd, literals, dd.terminal(i)));
        }
        assertThat(Cubes.combine(dd, cubes, sum)).isEqualTo(expected);
    }

    @Test
    void theAuditSeesANodeOutOfOrder() {
        dd.node(5, dd.bit(1), Diagrams.TRUE);
        assertThat(dd.audit()).singleElement().asString().contains("out of order");
    }

    @Test
    void theBudgetStopsGrowth() {
        Diagrams small = new Diagrams(Budget.standard().withMaxNodes(10));
        assertThatThrownBy(() -> IntStream.range(0, 20).forEach(small::bit))
                .isInstanceOf(LimitExceeded.class)
                .hasMessageContaining("10 nodes");
    }
}
