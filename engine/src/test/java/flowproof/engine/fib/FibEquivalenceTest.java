package flowproof.engine.fib;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FibEquivalenceTest {
    private record Route(int address, int length, String hop) {}

    private static Fib fib(List<Route> routes) {
        Fib.Builder builder = new Fib.Builder();
        int line = 0;
        for (Route route : routes) {
            builder.table(Fib.MAIN)
                    .add(
                            new Prefix((long) route.address() << 58, 0, route.length(), false),
                            builder.hop(List.of(ForwardingPath.to(null, route.hop())), 0),
                            ++line);
        }
        return builder.build("fib", false);
    }

    private static String lookUp(List<Route> routes, int address) {
        return routes.stream()
                .filter(route -> (route.address() ^ address) >> (6 - route.length()) == 0)
                .max(Comparator.comparingInt(Route::length))
                .map(Route::hop)
                .orElse("");
    }

    @Test
    void agreesWithTryingEveryAddress() {
        Random random = new Random(1);
        int equivalent = 0;
        for (int round = 0; round < 500; round++) {
            Map<List<Integer>, Route> routes = new LinkedHashMap<>();
            for (int i = 0; i < 12; i++) {
                int length = random.nextInt(7);
                int address = random.nextInt(64) >> (6 - length) << (6 - length);
                routes.put(List.of(address, length), new Route(address, length, "hop" + random.nextInt(2)));
            }
            List<Route> a = List.copyOf(routes.values());
            List<Route> b = a.subList(1, a.size());
            boolean same = IntStream.range(0, 64)
                    .allMatch(address -> lookUp(a, address).equals(lookUp(b, address)));
            Verdict verdict = FibEquivalence.compare(fib(a), fib(b), Equivalence.Options.defaults());
            assertThat(verdict).isInstanceOf(same ? Verdict.Equivalent.class : Verdict.Different.class);
            if (verdict instanceof Verdict.Different different) {
                assertThat(different.differences()).singleElement().satisfies(one -> assertThat(
                                one.a().rules().get(0).line())
                        .isEqualTo(1));
            }
            equivalent += same ? 1 : 0;
        }
        assertThat(equivalent).isBetween(100, 400);
    }

    @Test
    void twoNextHopsAtOneMetricAreUndecided() {
        Fib tied = fib(List.of(new Route(0, 1, "x"), new Route(0, 1, "y")));
        assertThat(FibEquivalence.compare(tied, fib(List.of(new Route(0, 1, "x"))), Equivalence.Options.defaults()))
                .isInstanceOf(Verdict.Undecided.class);
    }
}
