package flowproof.audit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ContrastTest {
    @Test
    void oneThatWasStoredWithoutPortNamesOpens() {
        String stored = """
                {"verdict": "undecided", "a": "x", "b": "y", "assumptions": [], "reasons": ["why"], "complete": false, "differences": []}
                """;
        assertThat(Codec.read(stored, Contrast.class)).isEqualTo(Contrast.undecided("x", "y", "why"));
    }
}
