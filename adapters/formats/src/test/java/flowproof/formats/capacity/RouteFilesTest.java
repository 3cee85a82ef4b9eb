package flowproof.formats.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.Literals;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files that a program names as maps. */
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

    @Test
    void aBadMapIsLocated(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("m.csv"), "Hosts\nip;port\n10.0.0.1;1\n\n10.0.0.1;2\n10.0.0.2\n");
        assertThatThrownBy(() -> RouteFiles.parse(
                        folder.resolve("p.route").toString(), "m = Map('m.csv')\ndef f(srcIP):\n    return m[srcIP]"))
                .hasMessageContainingAll("m.csv:5: this key is at line 3", "m.csv:6: the row has 1 columns");
    }
}
