package flowproof.engine.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.openflow.Slots;
import flowproof.engine.text.BadInput;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RenumberingTest {
    /** Two values with one image would hide a difference between them. */
    @Test
    void anyInjectiveRenumberingIsCompletedToAPermutation() {
        Random random = new Random(1);
        List<Integer> from = new ArrayList<>(IntStream.rangeClosed(1, 8).boxed().toList());
        List<Integer> to = new ArrayList<>(from);
        for (int round = 0; round < 200; round++) {
            Collections.shuffle(from, random);
            Collections.shuffle(to, random);
            List<Renumbering> stated = IntStream.rangeClosed(0, random.nextInt(from.size()))
                    .mapToObj(i -> new Renumbering("in_port", from.get(i), to.get(i)))
                    .toList();
            Map<BigInteger, BigInteger> images =
                    Renumbering.permutations(stated).get(Slots.IN_PORT.bits());
            assertThat(images.values()).containsExactlyInAnyOrderElementsOf(images.keySet());
            assertThat(stated).allMatch(each -> images.getOrDefault(each.onA(), each.onA())
                    .equals(each.onB()));
        }
    }

    @Test
    void anAddressCannotBeRenumberedInsideARenumberedPrefix() {
        Renumbering prefix =
                new Renumbering("nw_dst", BigInteger.valueOf(0x0a010000), BigInteger.valueOf(0x0a020000), 8);
        assertThat(Renumbering.permutations(List.of(prefix, new Renumbering("nw_dst", 0x0a030001, 0x0a040001))))
                .hasSize(2);
        assertThatThrownBy(() ->
                        Renumbering.permutations(List.of(prefix, new Renumbering("nw_dst", 0x0a030001, 0x0a020001))))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("two renumberings overlap");
    }
}
