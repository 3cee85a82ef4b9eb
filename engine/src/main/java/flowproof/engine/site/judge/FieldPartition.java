package flowproof.engine.site.judge;

import static java.util.Objects.requireNonNull;

import flowproof.engine.datalog.Database;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Cuts what an effect carries into as few parts as let each named field be a union of some. Fields overlap, as
 * {@code vlan_tci} and {@code dl_vlan} do, and parts do not.
 */
public final class FieldPartition {
    /** Stands for where an effect goes, both as a field and as a part. */
    public static final String PORT = "port";

    private static final String TAGS = "vlan";

    /** The bits of each part and of each field. */
    private final Map<String, Match> bits = new HashMap<>();
    /** For each part, the fields that hold it. */
    private final Map<String, List<String>> holders = new TreeMap<>();
    /** The packets that have a field, by the text that stands for them. */
    private final Map<String, Match> carriers = new HashMap<>(Map.of("", Match.ANY));

    /** Texts that name no field are passed over. */
    public FieldPartition(Set<String> texts) {
        Map<List<String>, Match> parts = Map.of(
                List.of(),
                Match.of(
                        Bits.of(Slots.all().stream()
                                .filter(slot -> slot.role() != Slot.Role.INTERNAL)
                                .toList()),
                        0));
        for (String field : new TreeSet<>(texts)) {
            Optional<Bits> own = find(field);
            if (own.isPresent()) {
                bits.put(field, Match.of(own.get(), 0));
                parts = cut(parts, field, own.get());
            }
        }
        parts.forEach((fields, own) -> {
            String name = "part in " + fields;
            bits.put(name, own);
            holders.put(name, fields);
        });
    }

    public static boolean isField(String name) {
        return name.equals(PORT) || find(name).isPresent();
    }

    /** Adds {@code effect_part} and {@code field_part}. */
    public void state(Database facts) {
        facts.add("effect_part", PORT);
        facts.add("field_part", PORT, PORT, "");
        holders.forEach((part, fields) -> {
            facts.add("effect_part", part);
            for (String field : fields) {
                for (Match packets : !field.equals(TAGS) && SiteFields.sharesBits(field)
                        ? SiteFields.carriers(field)
                        : List.of(Match.ANY)) {
                    carriers.put(packets.toString(), packets);
                    facts.add("field_part", field, part, packets);
                }
            }
        });
    }

    /** The match for a text that {@link #state} has made. */
    Optional<Match> carrier(String text) {
        return Optional.ofNullable(carriers.get(text));
    }

    /** Whether a part or a field was known when the parts were cut. */
    boolean has(String name) {
        return name.equals(PORT) || bits.containsKey(name);
    }

    Observation difference(int x, int y, String name) {
        return name.equals(PORT)
                ? new Observation.GoApart(x, y)
                : new Observation.Differ(x, y, requireNonNull(bits.get(name)));
    }

    public static Optional<Bits> find(String field) {
        return field.equals(TAGS)
                ? Optional.of(Bits.of(Slots.VLANS.stream()
                        .flatMap(tag -> Stream.of(tag.tci(), tag.tpid()))
                        .toList()))
                : SiteFields.find(field);
    }

    private static Map<List<String>, Match> cut(Map<List<String>, Match> parts, String field, Bits own) {
        Map<List<String>, Match> finer = new HashMap<>();
        parts.forEach((fields, part) -> {
            finer.put(fields, part.without(own));
            finer.put(
                    Stream.concat(fields.stream(), Stream.of(field)).toList(),
                    Match.ANY.with(own, BigInteger.ZERO, part.mask(own)));
        });
        finer.values().removeIf(part -> part.terms().isEmpty());
        return finer;
    }
}
