package flowproof.formats.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.Literals;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The language, as its interpreter runs it. */
class RouteFilesTest {
    private static String run(String text, String file, String field, String address) {
        RouteProgram program = RouteFiles.parse("p.route", text.replace(";;", "\n"), name -> file.replace(";;", "\n"));
        BigInteger value = address.contains(":") ? Literals.ipv6(address) : Literals.ipv4(address);
        return RouteValues.show(program.run(Map.of(MatchField.keyOf(field), value)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "prefix,port;;10.0.0.0/8,1;;10.1.0.0/16,2 | | dstIP | 10.1.9.9 | 2",
                "prefix,port;;10.0.0.0/8,1;;10.1.0.0/16,2 | | dstIP | 11.0.0.0 | None",
                "10.0.0.0/8,1,eth0 | | dstIP | 10.0.0.1 | (1, \"eth0\")",
                "0.0.0.0/0,1;;::/0,2;;2001:db8::/32,3 | | dstIP | 1.2.3.4 | 1",
                "0.0.0.0/0,1;;::/0,2;;2001:db8::/32,3 | | ipv6_dst | ::1 | 2",
                "0.0.0.0/0,1;;::/0,2;;2001:db8::/32,3 | | ipv6_dst | 2001:db8::1 | 3",
                "default via 0.0.0.9 dev eth0;;10.0.0.0/8 dev eth1;;blackhole 10.1.0.0/16 | | dstIP | 8.8.8.8 | \"eth0\"",
                "default via 0.0.0.9 dev eth0;;10.0.0.0/8 dev eth1;;blackhole 10.1.0.0/16 | | dstIP | 10.1.0.1 | None",
                "default via 0.0.0.9 dev eth0;;10.0.0.0/8 dev eth1 | , value=\"via\" | dstIP | 8.8.8.8 | 9",
                "default dev eth0;;default dev eth7 table 7 | , table=\"7\" | dstIP | 8.8.8.8 | \"eth7\"",
                "10.0.0.0/8 0.0.0.7 | | dstIP | 10.0.0.1 | 7"
            })
    void aFileOfRoutesGivesTheLongestMatch(String file, String options, String field, String address, String value) {
        String text = "m = Map(\"m\"" + Objects.toString(options, "") + ");;def f(" + field + "):;;    return (m["
                + field + "],)";
        assertThat(run(text, file, field, address)).isEqualTo("(" + value + ")");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Forward([3, None, 1, 3]) | Forward([1, 3])",
                "Forward([]) | Drop()",
                "Forward([Controller(), 2]) | Forward([2, Controller()])",
                "Flood(vlan_vid=None) | Flood(dl_vlan=0)",
                "Forward(1, ipv4_dst=dstIP + 1, dec_ttl=False) | Forward(1, nw_dst=10.0.0.2)",
                "Forward(1, dstIP={}.get(dstIP, dstIP), dec_ttl=True) | Forward(1, dec_ttl=True)",
                "Forward(None, dstMac=None) | Drop()"
            })
    void anActionHasOneForm(String written, String action) {
        assertThat(run("def f(dstIP):;;    return " + written, "", "dstIP", "10.0.0.1"))
                .isEqualTo(action);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "dstIP = 1;;    return Forward(1) | p.route:2:13: this assignment to dstIP has no effect",
                "if vlan:;;        dstIP = 1;;        return Drop();;    return dstIP & 1 | p.route:3:17: this assignment",
                "dstIP = dstIP & 1;;    return dstIP |",
                "for i in range(2):;;        x = vlan;;        vlan = 1;;    return x |",
                "return {(1, 10.0.0.1): 1}[dstIP, vlan] | p.route:2:12: 1 of 1 keys can never match, since vlan cannot be",
                "return {2001:db8::/32: 1}[dstIP] | p.route:2:12: no key can ever match",
                "return {'a': 1}[{1: 'b'}[vlan]] | no key can ever match",
                "return vlan == 4096 | vlan can never be 4096"
            })
    void whatHasNoEffectGetsAWarning(String body, String warning) {
        List<String> warnings = new ArrayList<>();
        RouteFiles.read("p.route", "def f(dstIP, vlan):\n    " + body.replace(";;", "\n"), warnings::add);
        assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(line -> line.contains(warning));
    }
}
