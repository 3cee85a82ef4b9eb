package flowproof.engine.equivalence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.differential.VerdictOracle.Result;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Verdicts on rewritten rulesets against a real Open vSwitch. {@link Campaign} lists the properties for a longer run. */
class DifferentialTest {
    @Test
    void theSwitchContradictsNoVerdict(@TempDir Path folder) throws IOException {
        Campaign campaign = Campaign.run(folder);

        assertThat(campaign.faultySeeds()).isEmpty();
        // An engine that commits itself to nothing is never contradicted.
        assertThat(campaign.share(Result.EQUIVALENT)).isGreaterThan(0.3);
        assertThat(campaign.share(Result.REPLAYED)).isGreaterThan(0.03);
        assertThat(campaign.share(Result.UNDECIDED, Result.ASSUMED)).isLessThan(0.35);
        assertThat(campaign.share(Result.REFUSED_BY_READER, Result.REFUSED_BY_SWITCH))
                .isLessThan(0.15);
        assertThat(campaign.share(Result.SWITCH_DIED, Result.UNREPEATABLE)).isLessThan(0.03);
    }
}
