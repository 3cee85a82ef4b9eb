package flowproof.engine.placement;

import flowproof.engine.text.BadInput;
import java.util.Optional;
import java.util.stream.Stream;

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

    /** Reads an aim's name, or {@code spare=TABLE}. The label is for a fault. */
    public static Objective parse(String text, TableGraph program, String label) {
        String[] parts = text.split("[=: ]", 2);
        Aim aim = Stream.of(Aim.values())
                .filter(each -> each.name().equalsIgnoreCase(parts[0]) && (parts.length == 1 || each == Aim.SPARE))
                .findAny()
                .orElseThrow(() -> new BadInput(label, "is stages, memory, latency, spare or spare=TABLE"));
        return new Objective(aim, Stream.of(parts).skip(1).findAny().map(name -> program.keyedTable(name, label)));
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
