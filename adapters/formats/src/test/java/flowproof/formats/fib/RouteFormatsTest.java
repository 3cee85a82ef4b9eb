package flowproof.formats.fib;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.fib.Fib;
import flowproof.engine.fib.FibEquivalence;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole tables as they are printed. The fuzzer's seeds hold the same routes in each format. */
class RouteFormatsTest {
    private static final String PLAIN = """
            0.0.0.0/0 192.0.2.1
            10.9.0.0/16 blackhole
            172.16.4.0/24 192.0.2.2
            192.0.2.0/24 eth0
            2001:db8:5::/48 via fe80::1 dev eth0
            """;
    private static final String TWO_LINKS = "10.0.0.0/24 dev a\n10.0.0.0/24 dev b metric 5\n";

    private final List<String> warnings = new ArrayList<>();

    private static String seed(String format) throws IOException {
        return Files.readString(Path.of("src/test/resources/fuzz/routes-" + format))
                .substring(1);
    }

    private Fib read(String text) {
        return Source.readText("in", text, source -> FibReader.read(source, warnings::add));
    }

    private Verdict compare(String a, String b) {
        return FibEquivalence.compare(read(a), read(b), Equivalence.Options.defaults());
    }

    @ParameterizedTest
    @ValueSource(strings = {"ip", "json", "netstat", "bsd", "frr", "ios", "nxos", "csv"})
    void eachFormatGivesTheSameRoutes(String format) throws IOException {
        assertThat(compare(seed(format), PLAIN)).isInstanceOf(Verdict.Equivalent.class);
        assertThat(compare("[me@h ~]$ cat saved\n" + seed(format) + "[me@h ~]$ ", PLAIN))
                .isInstanceOf(Verdict.Equivalent.class);
        assertThat(compare(seed(format).replace("192.0.2.2", "192.0.2.4"), PLAIN))
                .isInstanceOf(Verdict.Different.class);
        assertThat(compare(seed(format).replace("::1", "::2"), PLAIN)).isInstanceOf(Verdict.Different.class);
    }

    @Test
    void aBgpTableUsesItsBestPathsAndThoseBesideThem() throws IOException {
        assertThat(compare(seed("bgp"), """
                10.0.0.0/8 192.0.2.1
                172.16.4.0/24 nexthop via 192.0.2.2 nexthop via 192.0.2.3
                2001:db8:5::/48 2001:db8::1
                """)).isInstanceOf(Verdict.Equivalent.class);
    }

    @Test
    void eachPeerOfACollectorHasATable() throws IOException {
        Fib dump = read(seed("bgpdump"));
        assertThat(dump.tables()).containsOnlyKeys("192.0.2.1", "192.0.2.2");
        assertThat(FibEquivalence.compare(
                        dump.only("192.0.2.1"), read("10.0.0.0/8 192.0.2.1\n"), Equivalence.Options.defaults()))
                .isInstanceOf(Verdict.Equivalent.class);
    }

    @Test
    void eachVrfThatDiffersIsNamed() {
        String vrfs = "VRF blue:\nS>* 10.0.0.0/8 [1/0] via 1.1.1.1, a\nVRF red:\nS>* 10.0.0.0/8 [1/0] via 1.1.1.2, a\n";
        Verdict.Different verdict = (Verdict.Different) compare(vrfs, vrfs.replace("1.1.1.", "1.1.2."));
        assertThat(verdict.differences().stream().flatMap(each -> each.given().stream()))
                .containsExactly("table blue routes it", "table red routes it");
    }

    @Test
    void aDeviceCountsWhereTheGatewayIsOnSeveral() {
        String route = "default via 10.0.0.1 dev ";
        assertThat(compare(TWO_LINKS + route + "a\n", TWO_LINKS + route + "b\n"))
                .isInstanceOf(Verdict.Different.class);
        assertThat(compare(TWO_LINKS + route + "b\n", TWO_LINKS + "default via 10.0.0.1\n"))
                .isInstanceOf(Verdict.Different.class);
        assertThat(compare("::/0 fe80::1\n", "::/0 via fe80::1 dev a\n")).isInstanceOf(Verdict.Undecided.class);
        Verdict renamed = compare(route + "a\n", route + "b\n");
        assertThat(renamed).isInstanceOf(Verdict.Equivalent.class);
        assertThat(renamed.assumptions()).singleElement().asString().contains("dev a", "dev b");
    }

    @Test
    void whatIsLeftOutIsSaid() throws IOException {
        assertThat(compare("Tue 10:00:00\n$ ip route\n" + seed("ip"), PLAIN).assumptions())
                .singleElement()
                .asString()
                .contains("local table");
        assertThat(warnings).containsExactly("in: skipped 2 lines that are no route: lines 1, 2");
    }
}
