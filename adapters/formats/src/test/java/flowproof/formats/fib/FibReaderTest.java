package flowproof.formats.fib;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.fib.Fib;
import flowproof.engine.fib.FibEquivalence;
import flowproof.engine.text.BadInput;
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
            true | 10.0.0.0/8 via 192.0.2.1 dev a onlink; | 10.0.0.0/8 via 192.0.2.1 dev a;
            true | ::/0 via fe80::1 dev a dead metric 1;::/0 dev internal metric 2; | ::/0 dev internal;
            false | default via fe80::1 dev internal; | default via fe80::1 dev external;
            true | 10.0.0.0/8;nexthop via 1.1.1.1 dead linkdown;nexthop via 1.1.1.2; | 10.0.0.0/8 1.1.1.2;
            true | default dev a;10.0.0.0/8 dev a;fd00::/8 dev a pref medium; | 0.0.0.0/0 a;fd00::/8 a;
            true | 10.0.0.0/8 dev a;local 10.0.0.1 dev a table local; | 10.0.0.0/8 a;
            false | 10.0.0.0/8 dev a table 7; | 10.0.0.0/8 dev a table 8;
            false | 10.0.0.0/8 dev a;11.0.0.0/8 dev a table 7; | 10.0.0.0/8 dev a;
            true | $ ip r show table 7;10.0.0.0/8 dev a;$ ip r;11.0.0.0/8 dev a; | 11.0.0.0/8 dev a;10.0.0.0/8 dev a table 7;
            true | $ ip route show table 7;10.0.0.0/8 dev a; | 10.0.0.0/8 a;
            true | Our routes:;;> 10.0.0.0/8 dev a;> 11.0.0.0/8 dev b;;Thanks | 1. 10.0.0.0/8 a;2. 11.0.0.0/8 b;
            true | ❯ ip route;10.0.0.0/8 dev a;❯ | 10.0.0.0/8 a;
            false | *> 10.0.0.0/8 1.1.1.1 0 i;*> 11.0.0.0/8 1.1.1.1 0 i; | * 10.0.0.0/8 1.1.1.1 0 i;*> 11.0.0.0/8 1.1.1.1 0 i;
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
            10.0.0.0/8 dev et;h0; | in:2:1: this line could be the rest of a wrapped route
            10.0.0.0/8 dev a;;...;11.0.0.0/8 dev a; | routes are missing here
            10.0.0.0/8 dev a;me@h:~$ 11.0.0.0/8 via 10.0.0.1; | in:2:1: this line could be a route
            $ ip r;10.0.0.0/8 dev a;$ ip r;11.0.0.0/8 dev a; | in:4: table main is listed again
            S 10.1.0.0 [1/0] via 192.0.2.1; | 'is subnetted' line
            S 10.0.0.0/8 [1/0] via 192.0.2.1;R1(config)#no ip route 10.0.0.0 255.0.0.0; | changes the routes
            10.0.0.0/8, ubest/mbest: 2/0; *via 192.0.2.1, [1/0], 1d02h, static; | in:1: a next hop of this route is missing
            Network Next Hop Metric LocPrf Weight Path;10.0.0.0/8 192.0.2.1 0 i; | no path is marked as valid
            `BGP4MP|1|A|192.0.2.1|64500|10.0.0.0/8|64500|IGP|192.0.2.1|0|0||NAG||;` | this is a BGP update
            [{"dst":"default","dev":"a"}, | the list of routes is cut off
            [{"dst":"::/0","from":"2001:db8::/32","dev":"a"}] | 'from' is not an attribute
            10.0.0.0/8,192.0.2.1,5; | in:1:22: this column has no title
            prefix,gateway;any,eth0; | in:2:1:
            Destination Gateway Genmask Flags Metric Ref Use Iface;default _gateway 0.0.0.0 UG 0 0 0 a; | with -n
            {"10.0.0.0/8":[{"prefix":"10.0.0.0/8"}]} | FRR's routes as JSON
            """)
    void faultsAreRefused(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(BadInput.class).hasMessageContaining(message);
    }

    private static Fib read(String text) {
        return Source.readText("in", text.replace(';', '\n'), source -> {
            assertThat(FibReader.recognises(source)).isTrue();
            return FibReader.read(source, warning -> {});
        });
    }
}
