package flowproof.engine.placement;

import java.util.Optional;

/**
 * What makes one placement better than another.
 *
 * @param table for {@link Aim#SPARE}, the table that is to have as many entries as it can
 */
public record Objective(Aim aim, Optional<String> table) {
    public static final Objective STAGES = new Objective(Aim.STAGES, Optional.empty());

    /** The fewest stages, blocks or cycles; or the most bits in free blocks. */
    public enum Aim {
        STAGES,
        MEMORY,
        LATENCY,
        SPARE
    }

    public boolean isMaximised() {
        return aim == Aim.SPARE;
    }

    public String unit() {
        return switch (aim) {
            case STAGES -> "stages";
            case MEMORY -> "blocks";
            case LATENCY -> "cycles";
            case SPARE -> table.map(name -> "entries in " + name).orElse("free bits");
        };
    }

    public boolean isBetter(long value, long other) {
        return isMaximised() ? value > other : value < other;
    }
}
