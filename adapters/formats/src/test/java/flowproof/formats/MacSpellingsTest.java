package flowproof.formats;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.Forward;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.openflow.ReaderAssertions;
import java.math.BigInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MacSpellingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"00-1B-CC-00-0A-01", "001b.cc00.0a01"})
    void aMacAddressIsTheSameInEachSpelling(String mac) {
        ReaderAssertions.assertRules("dl_dst=" + mac + " actions=drop", "dl_dst=00:1b:cc:00:0a:01 actions=drop");
        String program = "macs = Map(\"m.csv\")\ndef l2(dstMac):\n    if macs[00:1b:cc:00:0a:01] == macs[" + mac
                + "]:\n        return Forward(macs[" + mac + "])\n";
        assertThat(new ComputationalLoad(
                                RouteFiles.parse("in", program, name -> "mac,port\n" + mac + ",7\n"), Budget.standard())
                        .actions()
                        .toString())
                .contains(Forward.to(BigInteger.valueOf(7)).toString());
    }
}
