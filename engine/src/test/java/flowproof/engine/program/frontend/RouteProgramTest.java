package flowproof.engine.program.frontend;

import static flowproof.engine.testing.Programs.program;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.text.Literals;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The language, as its interpreter runs it. */
class RouteProgramTest {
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
        RouteProgram program = program("def f(dstIP):\n    return " + written);

        assertThat(RouteValues.show(program.run(Map.of(MatchField.keyOf("dstIP"), Literals.ipv4("10.0.0.1")))))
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
        List<String> warnings = program("def f(dstIP, vlan):\n    " + body.replace(";;", "\n")).warnings().stream()
                .map(Object::toString)
                .toList();
        assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(line -> line.contains(warning));
    }

    @Test
    void aBadProgramIsLocated() {
        assertThatThrownBy(() -> program("m = {(1, 2): 3}\ndef f(srcIP):\n    return m[srcIP]"))
                .hasMessageContaining("no key of this map has 1 part");
        assertThatThrownBy(() -> program("m = {1: 2, 1: 3}\ndef f(srcIP):\n    return 1"))
                .hasMessageContaining("p.route:1:12: this key is in the map twice");
        assertThatThrownBy(() -> program("def f(srcIP):\n    x = = 1\n    while x: pass"))
                .hasMessageContainingAll("p.route:2:9", "p.route:3:5: 'while' is not supported");
        assertThatThrownBy(() -> new ComputationalLoad(
                                program("def f(a: values(2)):\n    return {0: 1}[a] + 1"), Budget.standard())
                        .actions())
                .hasMessageContaining("p.route:2:22: for some packet, + needs numbers");
    }
}
