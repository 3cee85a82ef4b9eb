package flowproof.engine.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutputTest {
    /** An output of one concrete frame, whose {@code in_port} is the port that it leaves on. */
    private static Output output(String frame, String receiver) {
        Packet packet = FlowSyntax.packet(frame);
        Readings readings = new Readings() {
            @Override
            public boolean holds(int output, Match match) {
                return match.matches(packet);
            }

            @Override
            public BigInteger value(int output, Bits bits) {
                return packet.get(bits);
            }
        };
        return new Output(readings, 0, receiver);
    }

    @Test
    void aCopyAnswersWithWhatWasWrittenAndTheOriginalDoesNotChange() {
        Output original = output("in_port=1,tcp,tp_dst=22,ip_dscp=5", "port");
        Output copy = original.to(2).with("tcp_dst", 80).without("ip_dscp");
        assertThat(List.of(copy.isTo(2), copy.has("tcp_dst", 80), original.isTo(1), original.has("tcp_dst", 22)))
                .containsOnly(true);
        assertThat(List.of(copy.isTo(1), copy.has("tcp_dst", 22))).containsOnly(false);
        assertThat(copy.value("ip_dscp")).isZero();
        assertThat(original.value("ip_dscp")).isEqualTo(5);
    }

    @Test
    void aFieldThatTheFrameLacksIsNeitherReadNorWritten() {
        Output udp = output("in_port=1,udp,tp_dst=22", "port");
        assertThat(udp.has("tcp_dst", 22)).isFalse();
        assertThat(udp.value("tcp_dst")).isZero();
        assertThat(udp.with("tcp_dst", 80).without("tcp_dst").value("udp_dst")).isEqualTo(22);
    }

    @Test
    void aReservedReceiverIsNoPort() {
        Output flood = output("in_port=1", "FLOOD");
        assertThat(flood.isTo("FLOOD")).isTrue();
        assertThat(flood.isTo(1)).isFalse();
        assertThat(flood.to(1).isTo("FLOOD")).isFalse();
        assertThatThrownBy(() -> flood.isTo("1")).hasMessageContaining("give a port as a number");
    }
}
