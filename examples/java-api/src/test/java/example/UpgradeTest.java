package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.formats.Rulesets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class UpgradeTest {
    private static Verdict against(String file) {
        return Equivalence.compare(
                Rulesets.read(Path.of("../upgrade/before.flows")), Rulesets.read(Path.of("../upgrade", file)));
    }

    @Test
    void theUpgradeChangesNoForwarding() {
        assertInstanceOf(Verdict.Equivalent.class, against("after.flows"));
    }

    @Test
    void theMistakeIsFound() {
        Verdict.Different verdict = assertInstanceOf(Verdict.Different.class, against("mistake.flows"));
        assertEquals("ip,nw_src=10.0.9.128/25", verdict.differences().get(0).match());
    }
}
