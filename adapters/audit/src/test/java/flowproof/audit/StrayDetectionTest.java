package flowproof.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrayDetectionTest {
    private static final int SWITCHES = 9;

    @TempDir
    Path folder;

    /** Each has its own VLANs, keys, peers and priorities. The first has the fewest peers. */
    private static String bridge(int number) {
        List<Integer> peers = IntStream.rangeClosed(2, 3 + number).boxed().toList();
        String flood = peers.stream().map(port -> "output:" + port).collect(Collectors.joining(","));
        List<String> lines = new ArrayList<>(List.of(
                "priority=" + (90 + number) + ",tcp,tp_dst=23 actions=drop",
                "priority=" + (90 + number) + ",tcp,tp_dst=" + (1000 + number) + " actions=drop",
                "priority=5,in_port=1 actions=goto_table:2",
                "priority=0 actions=drop"));
        peers.forEach(port -> lines.add("priority=5,in_port=" + port + " actions=goto_table:1"));
        for (int vlan = 1; vlan <= 2 + number % 3; vlan++) {
            int key = 1000 * number + vlan;
            lines.add("table=1,tun_id=" + key + " actions=mod_vlan_vid:" + vlan + ",output:1");
            lines.add("table=2,dl_vlan=" + vlan + " actions=strip_vlan,set_tunnel:" + key + "," + flood);
        }
        return String.join("\n", lines) + "\n";
    }

    private List<Report.Entry> audit(IntFunction<String> dumps) throws IOException {
        for (int number = 1; number <= SWITCHES; number++) {
            Files.writeString(folder.resolve("sw" + number), dumps.apply(number));
        }
        return Audit.of(folder.toString(), new AuditOptions()).report().switches();
    }

    private List<Report.Entry> auditWith(String before, String after) throws IOException {
        assertThat(bridge(4)).containsPattern(before);
        return audit(
                number -> number == 4 ? bridge(4).replaceFirst(before, after.replace("\\n", "\n")) : bridge(number));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            .*tp_dst=23.*      => #              => lacks the rule that drops tcp port 23, which the other 8 have
            94,tcp,tp_dst=23   => 4,tcp,tp_dst=23 => has the rule that drops tcp port 23 below
            94,tcp,tp_dst=23   => 5,tcp,tp_dst=23 => has the rule that drops tcp port 23 level with
            .*in_port=3 .*     => #              => lacks the rule for in_port=3
            set_tunnel:4002    => set_tunnel:4001 => in the rule for dl_vlan=2 in table 2
            4002,output:2,     => 4002,          => lacks output:2 in the rule for dl_vlan=2 in table 2
            strip_vlan,set     => set            => lacks pop_vlan in the rule for dl_vlan=1 in table 2
            ^                  => priority=99,udp actions=drop\\n => has a rule that drops udp, which the other 8 lack
            """)
    void tellsAStrayInOneLineWithAPacket(String before, String after, String reason) throws IOException {
        List<Report.Entry> strays =
                auditWith(before, after).stream().filter(Report.Entry::stray).toList();
        assertThat(strays).extracting(Report.Entry::name).containsExactly("sw4");
        assertThat(strays.get(0).departure().reasons())
                .singleElement()
                .asString()
                .contains(reason);
        assertThat(strays.get(0).departure().difference().differences()).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            priority=0.*               => #
            strip_vlan,set_tunnel:4001 => set_tunnel:4001,strip_vlan
            priority=0                 => priority=1,udp
            """)
    void aDepartureThatChangesNoForwardingIsNoStray(String before, String after) throws IOException {
        List<Report.Entry> switches = auditWith(before, after);
        assertThat(switches)
                .allMatch(entry ->
                        entry.concerns().isEmpty() && entry.checkedAgainst().contains("pattern"));
        assertThat(switches.get(3).departure().difference().word()).isEqualTo("equivalent");
    }

    @Test
    void inAFullMeshEachLacksOnlyTheRouteToItself() throws IOException {
        assertThat(audit(number -> IntStream.rangeClosed(1, SWITCHES)
                        .filter(peer -> peer != number)
                        .mapToObj(peer -> "ip,nw_dst=10.0." + peer + ".0/24 actions=output:" + peer + "\n")
                        .collect(Collectors.joining())))
                .allMatch(entry -> entry.concerns().isEmpty());
    }
}
