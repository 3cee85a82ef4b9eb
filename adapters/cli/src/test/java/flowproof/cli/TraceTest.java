package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.cli.common.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceTest {
    private static final String SYN =
            "in_port=1,tcp,nw_src=10.0.0.1,nw_dst=10.9.0.1,tp_src=999,tp_dst=80,nw_ttl=9,tcp_flags=syn";

    private static final String FIREWALL = """
            ip actions=ct(table=1,zone=4,nat)
            table=1,in_port=1,ip,ct_state=+trk+new actions=ct(commit,zone=4,table=2,nat(dst=10.0.0.2:8080),exec(set_field:5->ct_mark))
            table=1,in_port=2,ip,ct_state=+trk+est+rpl,ct_mark=5 actions=output:1
            table=2,ct_state=-est actions=output:2
            """;

    /** UDP from 10.0.0.1 port 5 to 10.0.0.2 port 53. */
    private static final String FRAME = "020000000002" + "020000000001" + "0800" + "4500001c000000004011" + "0000"
            + "0a0000010a000002" + "0005003500080000";

    @TempDir
    Path folder;

    private Run trace(String flows, String... arguments) throws IOException {
        return Run.of(Stream.concat(Stream.of("trace", Run.file(folder, "br.flows", flows)), Stream.of(arguments))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    ip actions=dec_ttl,output:2                        | in_port=1,ip          | the packet gives none
                    ip actions=dec_ttl,output:2                        | in_port=1,ip,nw_ttl=1 | the TTL is 1 and expires
                    actions=output:1                                   | in_port=1             | the packet came in on it
                    actions=load:1->reg0,output:reg0                   | in_port=1             | the packet came in on it
                    actions=output:reg0                                | in_port=1             | 0 is no port
                    actions=output:7                                   | in_port=1             | port 7 is lost
                    actions=exit,output:2                              | in_port=1             | exit ends all actions
                    ip actions=output:2                                | in_port=1             | no rule matches in table 0
                    actions=group:1;group_id=1,type=all,bucket=dec_ttl | in_port=1             | a bucket has no output
                    actions=group:1;group_id=1,type=ff,bucket=watch_port:7,output:7 | in_port=1 | no live bucket
                    """)
    void aDropIsExplained(String flows, String packet, String reason) throws IOException {
        assertThat(trace(flows.replace(';', '\n'), packet, "--down", "7").out()).contains(reason, "Result: dropped");
    }

    @Test
    void theReplyMeetsTheMarkAndTheTranslation() throws IOException {
        List<String> lines = trace(FIREWALL, SYN, "--reply").out().lines().toList();
        assertThat(lines)
                .anyMatch(line -> line.matches("Reply: in_port=2,.*nw_src=10.0.0.2,.*tp_src=8080,tp_dst=999.*"));
        assertThat(lines).last().isEqualTo("Result: port 1 with nw_src=10.9.0.1,tp_src=80");
    }

    @Test
    void aReplyWithoutAConnectionIsInvalid() throws IOException {
        String flows =
                "in_port=1 actions=output:2\nin_port=2,ip actions=ct(table=1)\ntable=1,ct_state=+new actions=output:1";
        assertThat(trace(flows, SYN, "--reply").out())
                .contains("ct_state=inv|trk")
                .endsWith("Result: dropped\n");
    }

    @Test
    void theReplyMeetsWhatWasLearned() throws IOException {
        String flows =
                "in_port=1 actions=learn(table=1,dl_dst=dl_src,output:in_port),output:2\nin_port=2 actions=resubmit(,1)";
        assertThat(trace(flows, SYN + ",dl_src=02:00:00:00:00:07", "--reply").out())
                .contains("learned: table=1,priority=32768,dl_dst=02:00:00:00:00:07")
                .endsWith("Result: port 1\n");
    }

    @Test
    void eachLookupGetsItsOwnAnswer() throws IOException {
        assertThat(trace(FIREWALL, SYN, "--ct-next", "trk,new").out()).contains("Result: port 2");
        assertThat(trace(FIREWALL, SYN, "--ct-next", "trk,new", "--ct-next", "est")
                        .out())
                .contains("no rule matches in table 2");
        assertThat(trace(FIREWALL, SYN, "--ct-next", "new,est").err()).contains("cannot occur together");
    }

    @Test
    void aFrameCanBeThePacket() throws IOException {
        String flows = "in_port=3,udp,nw_dst=10.0.0.2,tp_dst=53 actions=output:2";
        byte[] frame = HexFormat.of().parseHex(FRAME);
        ByteBuffer capture = ByteBuffer.allocate(40 + frame.length);
        capture.putInt(0xa1b2c3d4).putInt(0x20004).putLong(0).putInt(0xffff).putInt(1);
        capture.putLong(0).putInt(frame.length).putInt(frame.length).put(frame);
        String file = Files.write(folder.resolve("one.pcap"), capture.array()).toString();

        assertThat(trace(flows, "in_port=3", FRAME).out()).contains("Result: port 2");
        assertThat(trace(flows, "in_port=3", file).out()).contains("Result: port 2");
        assertThat(trace(flows, "in_port=3", file, "--nth", "2").status()).isEqualTo(Status.FAILED);
        assertThat(trace(flows, "in_port=3,tcp", FRAME).err()).contains("names headers");
    }

    @Test
    void aPacketStartsInAnyTableOfAFragment() throws IOException {
        String flows = "table=40 actions=drop\ntable=41,reg1=7 actions=load:1->reg2,resubmit(,42)";
        assertThat(trace(flows, "table=41,in_port=1,reg1=7").out()).contains("Result: table 42 with reg2=0x1");
        assertThat(trace(flows, "in_port=1").err()).contains("starts in table 40");
    }

    @Test
    void lintFindsWhatTraceWouldExplain() throws IOException {
        String flows = """
                in_port=1 actions=output:1
                in_port=2 actions=output:1,output:2
                in_port=3 actions=drop
                in_port=3 actions=group:1
                group_id=1,type=all,bucket=actions=mod_dl_src:02:00:00:00:00:01
                """;
        assertThat(Run.of("lint", Run.file(folder, "br.flows", flows)).out())
                .contains(
                        ":1: warning: output-to-ingress",
                        ":4: warning: replaces",
                        "br.flows:3, which",
                        ":4: warning: bucket-without-output")
                .doesNotContain(":2: warning");
    }
}
