package flowproof.bench;

import static java.util.Objects.requireNonNull;

import flowproof.engine.capacity.Capacity;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.fitting.Fitting;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import java.io.File;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The experiments of the capacity paper, in a warm JVM. Arguments are Table Type Patterns to time as well. */
public final class CapacityBench {
    private static final String ON_PACKET = """
            hostTbl = Map(values=%d)
            condTbl = Map(values=%d)
            routeTbl = Map(values=30)
            verify = Map(values=2)
            def onPkt(ethType, srcIP: values(50), srcPort: values(200), dstIP: values(50), dstPort: values(200)):
                if ethType == IPv4 and verify(srcPort, srcIP):
                    return Forward(routeTbl[condTbl[dstIP, dstPort], hostTbl[dstIP]])
            """;

    private static final int PAIRS = 100;

    private CapacityBench() {}

    public static void main(String[] arguments) {
        System.out.println("| Pipeline | Paths | Closure sets | Time |\n|---|---|---|---|");
        Stream.concat(PipelineFiles.NAMED.stream(), Stream.of(arguments)).forEach(CapacityBench::characterise);
        System.out.println("\n| Address bits | τ | τ_G |\n|---|---|---|");
        IntStream.of(8, 10, 12, 14, 16, 32).forEach(CapacityBench::widen);
        System.out.println("\n| Tables | Theorem certifies | Proved either way | Slowest |\n|---|---|---|---|");
        IntStream.rangeClosed(2, 4).forEach(CapacityBench::randomPipelines);
    }

    private static void characterise(String name) {
        Datapath pipeline = PipelineFiles.parse(name, PipelineFiles.text(name), Optional.empty());
        Capacity capacity = Capacity.of(pipeline, Theory.embedded());
        long sets = capacity.paths().stream()
                .flatMap(path -> path.closures().stream())
                .map(Capacity.Closure::fields)
                .distinct()
                .count();
        double time = median(41, () -> Capacity.of(pipeline, Theory.embedded()));
        System.out.printf(
                "| %s | %d | %d | %.1f ms |%n",
                new File(name).getName(), capacity.paths().size(), sets, time);
    }

    private static void widen(int bits) {
        RouteProgram program = RouteFiles.parse(
                "simpleRoute",
                "h = Map(values=100)\nr = Map(values=30)\ndef f(a: bits(%d), b: bits(%1$d)):\n    return r[h[a], h[b]]"
                        .formatted(bits));
        double exact = median(
                3, () -> new ComputationalLoad(program, Budget.standard()).classes(program.result(), Set.of("a")));
        System.out.printf(
                "| %d | %.0f ms | %.2f ms |%n",
                bits, exact, median(41, () -> ComputationalLoad.bound(program.result(), Set.of("a"))));
    }

    private static void randomPipelines(int tables) {
        Random random = new Random(tables);
        int certified = 0;
        int decided = 0;
        long slowest = 0;
        for (int pair = 0; pair < PAIRS; pair++) {
            RouteProgram program =
                    RouteFiles.parse("onPkt", ON_PACKET.formatted(10 + random.nextInt(21), 10 + random.nextInt(21)));
            Datapath pipeline = PipelineFiles.parse("random", pipeline(tables, random), Optional.empty());
            long start = System.nanoTime();
            Budget budget = Budget.standard().withTimeout(Duration.ofSeconds(10));
            Fit fit = Fitting.decide(
                    new ComputationalLoad(program, budget), pipeline, new Theory(DatalogEngine.EMBEDDED, budget));
            slowest = Math.max(slowest, System.nanoTime() - start);
            certified += fit instanceof Fit.Fits fits && fits.byTheorem() ? 1 : 0;
            decided += fit instanceof Fit.Undecided ? 0 : 1;
        }
        System.out.printf(
                "| %d | %d%% | %d%% | %.1f s |%n",
                tables, 100 * certified / PAIRS, 100 * decided / PAIRS, slowest / 1e9);
    }

    /** Each field is in one table. A table reads the one before, may read others, and may also jump further ahead. */
    private static String pipeline(int tables, Random random) {
        Map<Integer, List<String>> fields = Stream.of("ethType", "srcIP", "srcPort", "dstIP", "dstPort")
                .collect(Collectors.groupingBy(field -> random.nextInt(tables)));
        StringBuilder text = new StringBuilder("tables:\n");
        for (int i = 0; i < tables; i++) {
            int own = i;
            List<String> reads = IntStream.range(0, i)
                    .filter(other -> other == own - 1 || random.nextBoolean())
                    .mapToObj(other -> "t" + other)
                    .toList();
            List<String> next = IntStream.range(i + 1, tables)
                    .filter(other -> other == own + 1 || random.nextInt(4) == 0)
                    .mapToObj(other -> "t" + other)
                    .toList();
            text.append("- {name: t%d, match: %s, reads: %s, next: %s, register_bits: %d, egress: %b}\n"
                    .formatted(
                            i, fields.getOrDefault(i, List.of()), reads, next, 4 + random.nextInt(7), next.isEmpty()));
        }
        return text.toString();
    }

    private static double median(int runs, Supplier<Object> work) {
        double[] times = new double[runs];
        for (int run = -runs; run < runs; run++) {
            long start = System.nanoTime();
            requireNonNull(work.get());
            times[Math.max(run, 0)] = (System.nanoTime() - start) / 1e6;
        }
        Arrays.sort(times);
        return times[runs / 2];
    }
}
