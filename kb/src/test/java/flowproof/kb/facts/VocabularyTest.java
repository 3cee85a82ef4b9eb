package flowproof.kb.facts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class VocabularyTest {
    @Test
    void aRelationIsComputedJustIfItsMeaningSaysSo() {
        assertThat(Vocabulary.stored()).contains("flow", "reaches").allSatisfy(relation -> assertThat(
                        Vocabulary.meaning(relation).orElseThrow().startsWith("Computed: "))
                .as(relation)
                .isEqualTo(Vocabulary.isComputed(relation)));
    }

    @Test
    void aSetOfFieldsHasOneCanonicalForm() {
        assertThat(Vocabulary.canonical("fields", "{srcIP, dstIP}"))
                .isEqualTo(Vocabulary.canonical("fields", "ipv4_dst,nw_src"))
                .isNotEqualTo(Vocabulary.canonical("fields", "srcIP"));
        assertThat(Vocabulary.canonical("name", "{b, a}")).isEqualTo("{b, a}");
    }
}
