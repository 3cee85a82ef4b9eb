package flowproof.engine.testing;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.Place;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Builds a table of a fixed pipeline. Unless told otherwise it matches exactly, has no register and takes any number of rules. */
public final class TableSpec {
    private static final Place PLACE = new Place("pipeline", 1, 1, "");

    private final String name;
    private final List<String> match;
    private OptionalInt number = OptionalInt.empty();
    private List<String> reads = List.of();
    private int bits;
    private Optional<BigInteger> maxRules = Optional.empty();
    private List<String> next = List.of();
    private boolean egress;
    private Datapath.Matching kind = Datapath.Matching.EXACT;

    private TableSpec(String name, List<String> match) {
        this.name = name;
        this.match = match;
    }

    /** The fields that it matches are parted by commas, as are the names of tables below. */
    public static TableSpec table(String name, String fields) {
        return new TableSpec(name, split(fields));
    }

    public static Datapath pipeline(TableSpec... tables) {
        return Datapath.checked(
                "pipeline", Stream.of(tables).map(TableSpec::stage).toList(), List.of(), Optional.empty());
    }

    public TableSpec number(int given) {
        number = OptionalInt.of(given);
        return this;
    }

    public TableSpec reads(String tables) {
        reads = split(tables);
        return this;
    }

    public TableSpec registerBits(int given) {
        bits = given;
        return this;
    }

    public TableSpec maxRules(int given) {
        maxRules = Optional.of(BigInteger.valueOf(given));
        return this;
    }

    public TableSpec next(String tables) {
        next = split(tables);
        return this;
    }

    public TableSpec egress() {
        egress = true;
        return this;
    }

    public TableSpec kind(Datapath.Matching given) {
        kind = given;
        return this;
    }

    private Datapath.Stage stage() {
        List<Datapath.Key> keys = match.stream()
                .map(field -> new Datapath.Key(field, PLACE, Optional.empty()))
                .toList();
        return new Datapath.Stage(name, number, PLACE, keys, reads, bits, maxRules, next, egress, kind);
    }

    private static List<String> split(String names) {
        return names.isEmpty() ? List.of() : List.of(names.split(", "));
    }
}
