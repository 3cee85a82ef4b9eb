package flowproof.audit;

import flowproof.engine.fingerprint.RuleSketch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Switches that are known to forward alike. The first of them stands for all. */
final class Kin {
    static final Comparator<Kin> LARGEST_FIRST = Comparator.comparingInt((Kin kin) -> -kin.members.size())
            .thenComparing(kin -> kin.first().name());

    private final List<Seen> members = new ArrayList<>();
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final int[] hashes;

    /** A switch that could be read. */
    record Seen(String name, String role, Dump dump, Survey survey) {}

    Kin(List<Seen> alike) {
        members.addAll(alike);
        hashes = first().survey().hashes();
    }

    Seen first() {
        return members.get(0);
    }

    List<Seen> members() {
        return members;
    }

    List<String> assumptions() {
        return List.copyOf(assumptions);
    }

    int[] hashes() {
        return hashes;
    }

    double distance(Kin other) {
        return RuleSketch.distance(hashes, other.hashes);
    }

    void absorb(Kin other, Contrast proof) {
        members.addAll(other.members);
        assumptions.addAll(other.assumptions);
        assumptions.addAll(proof.assumptions());
    }
}
