package flowproof.formats.openflow.controller;

import static flowproof.formats.openflow.ReaderAssertions.assertRefused;
import static flowproof.formats.openflow.ReaderAssertions.assertRules;

import flowproof.formats.openflow.ReaderAssertions;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pickles of Ryu's and os-ken's objects. */
class RyuPickleTest {

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void everyProtocolGivesTheSameRules(int protocol) throws IOException {
        assertRules(ReaderAssertions.read(sample(protocol)), ReaderAssertions.RYU_SAMPLE);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 5})
    void aCutAnywhereIsRefused(int protocol) throws IOException {
        byte[] whole = sample(protocol);
        for (int length = whole.length - 1; length >= 0; length -= 7) {
            assertRefused(Arrays.copyOf(whole, length), "in");
        }
    }

    @Test
    void otherClassesAreRefused() {
        assertRefused("(lp0\ncdatetime\ndate\na.", "names datetime.date");
    }

    @Test
    void aLengthBeyondTheFileIsNotAllocated() {
        assertRefused(new byte[] {(byte) 0x80, 3, 'B', -1, -1, -1, 0x7f, '.'}, "damaged or cut-off");
    }

    @Test
    void aListIsReadOnlyOnce() {
        assertRefused("(lp0\n(lp1\n(lp2\naag1\na.", "occurs twice");
    }

    private static byte[] sample(int protocol) throws IOException {
        return ReaderAssertions.resource("/ryu/protocol" + protocol + ".pickle");
    }
}
