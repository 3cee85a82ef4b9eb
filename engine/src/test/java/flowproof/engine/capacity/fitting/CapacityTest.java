package flowproof.engine.capacity.fitting;

import static flowproof.engine.testing.TableSpec.pipeline;
import static flowproof.engine.testing.TableSpec.table;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Fit;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import flowproof.engine.testing.Programs;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the definitions, brute force, and Table II of "Toward the First SDN Programming Capacity Theorem". */
class CapacityTest {
    private static final String HOSTS =
            "h = Map(values=%d)\nr = Map(values=%d)\nc = Map(values=%d)\ndef f(srcIP: bits(%d), dstIP: bits(%4$d)):\n    return r[h[srcIP], h[dstIP]%s]";

    private static ComputationalLoad load(String text) {
        return new ComputationalLoad(Programs.program(text), Budget.standard());
    }

    private static Fit fit(String program, Datapath pipeline) {
        return Fitting.decide(load(program), pipeline, Theory.embedded());
    }

    private static String row(ComputationalLoad load, Vertex result) {
        List<Set<String>> sets = Stream.of("srcIP", "dstIP")
                .map(name -> Set.of(MatchField.keyOf(name)))
                .toList();
        return Stream.concat(
                        sets.stream().map(set -> load.classes(result, set).count()),
                        sets.stream().map(set -> ComputationalLoad.bound(result, set)))
                .map(Object::toString)
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "10, 100, 2, 0, 100 100 100 100", "10, 100, 30, 0, 100 100 100 100", "10, 100, 5000, 0, 100 100 100 100",
                "12, 100, 30, 0, 100 100 100 100",
        "10, 200, 30, 0, 200 200 200 200", "10, 100, 30, 50, 1024 1024 1024 1024",
                "10, 100, 30, 5, 1024 1024 1024 1024", "10, 100, 30, 1, 100 100 1024 1024"
    })
    void table2ForSimpleRouteAndCondRoute(int bits, int switches, int routes, int conditions, String expected) {
        ComputationalLoad load = load(HOSTS.formatted(
                switches, routes, Math.max(conditions, 1), bits, conditions == 0 ? "" : ", c[srcIP, dstIP]"));
        assertThat(row(load, load.program().result())).isEqualTo(expected);
    }

    @Test
    void table2ForSecureRouteAndItsBranches() throws IOException {
        ComputationalLoad load = load(example("secureRoute"));
        assertThat(row(load, load.program().result())).isEqualTo("2 100 2 1024");
        assertThat(load.program().graph().branches(load.program().result(), test -> true, 9).stream()
                        .map(branch -> row(load, branch.result())))
                .containsExactly("1 1 1 1", "1 100 1 100");
    }

    @Test
    void table2ForOnPkt() throws IOException {
        ComputationalLoad small = load(example("onPkt"));
        assertThat(ComputationalLoad.bound(
                        small.program().result(),
                        Stream.of("srcIP", "srcPort", "dstIP")
                                .map(MatchField::keyOf)
                                .collect(Collectors.toSet())))
                .isEqualTo(100);
        ComputationalLoad wide =
                load(example("onPkt").replaceAll(": values\\(\\d+\\)", "").replace("values=10)", "values=100)"));
        assertThat(row(wide, wide.program().result())).matches("\\d{4,5} \\d{4,5} 4294967296 4294967296");
    }

    @Test
    void classesOfTenThousandHostsDoNotDependOnWhatWasAskedBefore() throws IOException {
        ComputationalLoad asked = load(example("onPkt32"));
        for (String names : List.of("srcIP", "srcIP,srcPort", "dstIP,dstPort", "srcIP,srcPort,dstIP", "dstIP")) {
            ComputationalLoad fresh = load(example("onPkt32"));
            assertThat(asked.classes(asked.program().result(), asked.keys(names, "test")))
                    .as(names)
                    .isEqualTo(fresh.classes(fresh.program().result(), fresh.keys(names, "test")));
        }
        // A source either passes `verify` or not, and a rejected one makes all destinations alike.
        assertThat(count(asked, "srcIP,srcPort")).isEqualTo(2);
        assertThat(count(asked, "srcIP,srcPort,dstIP")).isEqualTo(count(asked, "dstIP") + 1);
    }

    private static int count(ComputationalLoad load, String names) {
        return load.classes(load.program().result(), load.keys(names, "test")).count();
    }

    private static String example(String name) throws IOException {
        return Files.readString(
                java.nio.file.Path.of(System.getProperty("flowproof.root"), "examples/capacity", name + ".route"));
    }

    private static String randomProgram(Random random) {
        String[] terms = {"a", "b", "c", "a + b", "a ^ c", "b * c", "(a > c)", "min(a, b)", "(b in {0, 2})"};
        Supplier<String> term = () -> terms[random.nextInt(terms.length)];
        return "def f(a: values(3), b: values(2), c: values(2)):\n    x = %s\n    for i in range(2):\n        if (%s) == i:\n            x = x + 1\n    if %s:\n        return Drop()\n    return Forward(x %% 2)"
                .formatted(term.get(), term.get(), term.get());
    }

    private static List<Map<String, BigInteger>> packets() {
        return IntStream.range(0, 12)
                .mapToObj(i -> Map.of(
                        "a",
                        BigInteger.valueOf(i / 4),
                        "b",
                        BigInteger.valueOf(i / 2 % 2),
                        "c",
                        BigInteger.valueOf(i % 2)))
                .toList();
    }

    @Test
    void tauIsItsDefinitionAndAtMostItsBound() {
        Random random = new Random(1);
        for (int round = 0; round < 60; round++) {
            ComputationalLoad load = load(randomProgram(random));
            for (Set<String> set :
                    List.of(Set.of("a"), Set.of("c"), Set.of("a", "c"), Set.of("a", "b"), Set.of("a", "b", "c"))) {
                Collection<List<Object>> cofactors = packets().stream()
                        .collect(Collectors.groupingBy(
                                packet -> set.stream().map(packet::get).toList(),
                                Collectors.mapping(load.program()::run, Collectors.toList())))
                        .values();
                int classes = load.classes(load.program().result(), set).count();
                assertThat(classes).isEqualTo(new HashSet<>(cofactors).size());
                assertThat(ComputationalLoad.bound(load.program().result(), set))
                        .isGreaterThanOrEqualTo(BigInteger.valueOf(classes));
            }
        }
    }

    /** The first table has a bit and two ways on; brute force tries each of its contents, and the last tables follow from them. */
    @Test
    void fitAgreesWithBruteForce() {
        Random random = new Random(2);
        List<List<String>> keys = List.of(
                List.of("a"), List.of("b"), List.of("a", "b"), List.of("b", "c"), List.of("c"), List.of("a", "c"));
        int fitting = 0;
        for (int round = 0; round < 120; round++) {
            String program = randomProgram(random);
            List<List<String>> match = IntStream.range(0, 3)
                    .mapToObj(i -> keys.get(random.nextInt(keys.size())))
                    .toList();
            boolean reads = random.nextBoolean();
            int limit = 1 + random.nextInt(6);
            Datapath pipeline = pipeline(
                    table("t0", String.join(", ", match.get(0))).registerBits(1).next("t1, t2"),
                    table("t1", String.join(", ", match.get(1)))
                            .reads(reads ? "t0" : "")
                            .egress(),
                    table("t2", String.join(", ", match.get(2))).maxRules(limit).egress());
            List<Object> actions =
                    packets().stream().map(load(program).program()::run).toList();
            boolean possible =
                    IntStream.range(0, 729).anyMatch(contents -> works(contents, match, reads, limit, actions));
            assertThat(fit(program, pipeline))
                    .as("%s%n%s", program, pipeline)
                    .isInstanceOf(possible ? Fit.Fits.class : Fit.DoesNotFit.class);
            fitting += possible ? 1 : 0;
        }
        assertThat(fitting).isBetween(20, 100);
    }

    /** Each digit of the contents, in base 3, is a move of the first table: to t1 with a bit, or to t2. */
    private static boolean works(
            int contents, List<List<String>> match, boolean reads, int limit, List<Object> actions) {
        List<List<BigInteger>> firstKeys = packets().stream()
                .map(packet -> match.get(0).stream().map(packet::get).toList())
                .distinct()
                .toList();
        Map<List<Object>, Object> needed = new HashMap<>();
        for (int i = 0; i < actions.size(); i++) {
            Map<String, BigInteger> packet = packets().get(i);
            int move = contents
                    / (int) Math.pow(
                            3,
                            firstKeys.indexOf(
                                    match.get(0).stream().map(packet::get).toList()))
                    % 3;
            Object earlier = needed.put(
                    List.of(
                            move == 2 ? 2 : reads ? move : 0,
                            match.get(move == 2 ? 2 : 1).stream()
                                    .map(packet::get)
                                    .toList()),
                    actions.get(i));
            if (earlier != null && !earlier.equals(actions.get(i))) {
                return false;
            }
        }
        List<Object> inLast = needed.entrySet().stream()
                .filter(entry -> entry.getKey().get(0).equals(2))
                .map(Map.Entry::getValue)
                .toList();
        return inLast.size()
                        - inLast.stream()
                                .mapToInt(action -> Collections.frequency(inLast, action))
                                .max()
                                .orElse(0)
                <= limit;
    }

    /** Three tables in a row with a field each, where the middle one can be skipped and either register may go unread. */
    @Test
    void fitAgreesWithBruteForceOnAChain() {
        Random random = new Random(3);
        int counted = 0;
        for (int round = 0; round < Integer.getInteger("flowproof.chains", 150); round++) {
            String program = randomProgram(random);
            List<String> fields = new ArrayList<>(List.of("a", "b", "c"));
            Collections.shuffle(fields, random);
            Chain chain = new Chain(
                    fields,
                    random.nextInt(2),
                    random.nextInt(2),
                    random.nextBoolean(),
                    random.nextBoolean(),
                    random.nextBoolean());
            List<Object> actions =
                    packets().stream().map(load(program).program()::run).toList();
            Fit fit = fit(program, chain.datapath());
            assertThat(fit)
                    .as("%s%n%s", program, chain)
                    .isInstanceOf(chain.canGive(packets(), actions) ? Fit.Fits.class : Fit.DoesNotFit.class);
            counted += fit.reason().startsWith("where") ? 1 : 0;
        }
        assertThat(counted).as("refusals with an earlier field held").isPositive();
    }

    @Test
    void openMapsAreSettledPastAMiddleTable() {
        String program =
                "h = Map(values=9)\nv = Map(values=2)\nr = Map(values=40)\ndef f(a: values(20), b: values(20), c: values(20)):\n    if v[a]:\n        return r[h[b], c]";
        IntFunction<Datapath> withBits = bits -> pipeline(
                table("t0", "a").registerBits(6).next("t1, t2"),
                table("t1", "b").reads("t0").registerBits(bits).next("t2"),
                table("t2", "c").reads("t0, t1").egress());
        assertThat(((Fit.DoesNotFit) fit(program, withBits.apply(3))).remedy())
                .isEqualTo("t1 needs 4 register bits, not 3");
        assertThat(fit(program, withBits.apply(4))).isInstanceOf(Fit.Fits.class);
    }

    @Test
    void aRefusalNamesTheBottleneckAndTheLeastSizesAreFound() {
        String program = "def f(a: values(5), b: values(2)):\n    return Forward(a + b)";
        Datapath pipeline = pipeline(
                table("t1", "a").registerBits(2).next("t2"),
                table("t2", "b").reads("t1").egress());
        assertThat(((Fit.DoesNotFit) fit(program, pipeline)).remedy()).isEqualTo("t1 needs 3 register bits, not 2");
        Minimum least =
                Minimum.of(List.of(load(program)), pipeline, Theory.embedded()).orElseThrow();
        assertThat(List.of(least.bits(), least.rules().intValue(), least.proved()))
                .isEqualTo(List.of(3, 4 + 8, true));
    }
}
