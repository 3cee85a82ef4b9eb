package flowproof.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.fib.Fib;
import flowproof.engine.fib.FibEquivalence;
import flowproof.engine.text.BadInput;
import flowproof.formats.fib.FibReader;
import flowproof.formats.openflow.Format;
import flowproof.formats.source.Source;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Routes. In the tables, a semicolon stands for a line end. */
class FibReaderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true | * 10.0.0.0/8 192.0.2.1 0 0 64500 i; | 10.0.0.0/8 via 192.0.2.1 dev eth0 proto bgp metric 20;
            true | *> 10.0.0.0 192.0.2.1 0 i;* i10.0.0.0/8 192.0.2.2 0 i; | 10.0.0.0/8 192.0.2.1;
            true | 2001:DB8:0::/32 2001:db8::0:1; | 2001:db8::/32 via 2001:db8::1 dev eth0 pref medium;
            true | 10.0.0.0/9 eth0;10.128.0.0/9 eth0 | 10.0.0.0/8 dev eth0;
            true | 10.0.0.0/8 blackhole; | blackhole 10.0.0.0/8;
            true | default;nexthop via 1.1.1.1 weight 2;nexthop via 1.1.1.2 weight 2; | 0.0.0.0/0 nexthop via 1.1.1.2 nexthop via 1.1.1.1;
            true | ::/0 via fe80::1 dev a pref low;::/0 via fe80::1 dev b pref high; | default via fe80::1 dev b;
            false | 10.0.0.0/8 1; | 10.0.0.0/8 2;
            false | 10.0.0.0/8 via 169.254.0.1 dev swp1; | 10.0.0.0/8 via 169.254.0.1 dev swp2;
            false | 10.0.0.0/8 via 192.0.2.1 dev a onlink; | 10.0.0.0/8 via 192.0.2.1 dev b onlink;
            """)
    void routesAreReadForWhereTheyLead(boolean alike, String a, String b) {
        assertThat(FibEquivalence.compare(read(a), read(b), Equivalence.Options.defaults()))
                .isInstanceOf(alike ? Verdict.Equivalent.class : Verdict.Different.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            10.0.0.1/8 192.0.2.1; | in:1:1: 10.0.0.1/8 has bits set
            10.0.0.0/8 192.0.2.256; | in:1:12: '192.0.2.256' is not an IPv4 address
            10.0.0.0/8 via 192.0.2.1 tos 4; | in:1:26: 'tos' is not an attribute
            10.0.0.0/8 via 192.0.2.1 via 192.0.2.2; | given twice
            * 10.0.0.0/8 192.0.2.1 0 i* 11.0.0.0/8 192.0.2.1 0 i; | in:1:29: a second route
            * 10.0.0.0/8 192.0.2.1 0 i;* 11.0.0.0/8 192.0.2.1 | in:2:14: the last line is cut off
            10.0.0.0/8 dev a;11.0.0.0/8 vi | in:2:12:
            10.0.0.0/8;nexthop via 192.0.2.1;nexthop; | in:1: the route has no next hop
            10.0.0.0/8 dev a;> 11.0.0.0/8 dev a; | in:2:1:
            10.0.0.0/8 dev a;$ ip r del 10.0.0.0/8; | in:2:1:
            local 10.0.0.1 dev lo; | a local route has no model
            """)
    void faultsAreRefused(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(BadInput.class).hasMessageContaining(message);
    }

    private static Fib read(String text) {
        return Source.readText("in", text.replace(';', '\n'), source -> {
            assertThat(Format.of(source)).isEqualTo(Format.FIB);
            return FibReader.read(source);
        });
    }
}
