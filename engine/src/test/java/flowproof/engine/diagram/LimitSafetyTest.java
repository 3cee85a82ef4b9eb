package flowproof.engine.diagram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Diagrams stay usable after a limit was hit and caught, wherever that happened. */
class LimitSafetyTest {
    private static final int WIDTH = 13;

    /** Two words that are equal, in the order of variables that makes the store and the cache grow several times. */
    private static int equalWords(Diagrams dd) {
        int equal = Diagrams.TRUE;
        for (int bit = 0; bit < WIDTH; bit++) {
            equal = dd.minus(equal, dd.xor(dd.bit(bit), dd.bit(WIDTH + bit)));
        }
        return equal;
    }

    private static void assertWhole(Diagrams dd) {
        int equal = equalWords(dd);
        assertThat(dd.audit()).isEmpty();
        assertThat(Inspection.nodes(dd, equal)).hasSize(3 * (1 << WIDTH) - 1);
        assertThat(Rewrites.exists(dd, equal, variable -> variable >= WIDTH)).isEqualTo(Diagrams.TRUE);
    }

    @Test
    void theTimeMayRunOutAtEachCheck() {
        AtomicInteger checks = new AtomicInteger();
        equalWords(new Diagrams(Budget.standard().withCancellation(() -> checks.incrementAndGet() < 0)));
        assertThat(checks.get()).isGreaterThan(4);
        for (int failing = 1; failing <= checks.get(); failing++) {
            AtomicInteger left = new AtomicInteger(failing);
            Diagrams dd = new Diagrams(Budget.standard().withCancellation(() -> left.decrementAndGet() == 0));
            assertThatThrownBy(() -> equalWords(dd)).isInstanceOf(LimitExceeded.class);
            assertWhole(dd);
        }
    }

    @Test
    void theNodesMayRunOutOnEitherSideOfGrowth() {
        for (int most : new int[] {4095, 4096, 4097, 8192}) {
            Diagrams dd = new Diagrams(Budget.standard().withMaxNodes(most));
            assertThatThrownBy(() -> equalWords(dd)).isInstanceOf(LimitExceeded.class);
            dd.allow(Integer.MAX_VALUE);
            assertWhole(dd);
        }
    }
}
