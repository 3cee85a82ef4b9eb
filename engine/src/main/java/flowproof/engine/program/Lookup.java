package flowproof.engine.program;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A map of a program. A closed one has given contents, and gives the value of the longest prefix if its keys have prefixes.
 * An open one may have any contents, and stands here with a sample.
 */
public final class Lookup {
    /** Up to so many keys, a sample gives each a value of its own. */
    private static final int MOST_DENSE_KEYS = 1 << 20;

    private static final int DEFAULT_ENTRIES = 10_000;

    private final int values;
    private final OptionalInt limit;
    private final Map<List<Object>, Object> entries = new LinkedHashMap<>();
    private final List<Map<Object, Integer>> ranks = new ArrayList<>();
    private final Map<List<Integer>, Lookup> views = new HashMap<>();
    private int[] dense = new int[0];
    private Optional<PrefixIndex> prefixes = Optional.empty();
    private boolean isTable;
    private Lookup origin = this;
    private @Nullable Lookup members;
    private @Nullable Set<Object> results;

    /** The values that one part of a key can have, in some order. */
    public record Choices(BigInteger count, Function<BigInteger, Object> at) {}

    private Lookup(int values, OptionalInt limit) {
        this.values = values;
        this.limit = limit;
    }

    public static Lookup closed(Map<List<Object>, Object> contents) {
        Lookup map = new Lookup(0, OptionalInt.empty());
        map.entries.putAll(contents);
        if (contents.keySet().stream().flatMap(List::stream).anyMatch(RouteValues.Span.class::isInstance)) {
            map.prefixes = Optional.of(new PrefixIndex(contents));
        }
        return map;
    }

    /** The rows of a file. If a lookup has fewer parts than the keys, the columns that are left over join the value. */
    public static Lookup ofRows(Map<List<Object>, Object> rows) {
        Lookup map = closed(rows);
        map.isTable = true;
        return map;
    }

    /** The map as it is for one form of key: with that many parts, and only the prefixes of each field's kind of address. */
    public synchronized Lookup forKey(List<Vertex> key, Place place) {
        boolean mayBeTuple = key.size() == 1
                && (key.get(0).definition().content() instanceof List
                        || key.get(0).values().stream().flatMap(Set::stream).anyMatch(List.class::isInstance));
        if (mayBeTuple || (!isTable && prefixes.isEmpty())) {
            return this;
        }
        List<Integer> widths = key.stream()
                .map(part -> part.parameter().map(MatchField::addressWidth).orElse(0))
                .toList();
        return views.computeIfAbsent(widths, unused -> view(widths, place));
    }

    private Lookup view(List<Integer> widths, Place place) {
        Predicate<List<Object>> isTooLong = key -> isTable && key.size() > widths.size();
        Predicate<List<Object>> isForeign = key -> IntStream.range(0, Math.min(key.size(), widths.size()))
                .anyMatch(i -> key.get(i) instanceof RouteValues.Span prefix
                        && widths.get(i) > 0
                        && prefix.width() != widths.get(i));
        if (entries.keySet().stream().noneMatch(isTooLong.or(isForeign))) {
            return this;
        }
        Map<List<Object>, Object> kept = new LinkedHashMap<>();
        entries.forEach((key, value) -> {
            int parts = isTooLong.test(key) ? widths.size() : key.size();
            Object rest = parts == key.size()
                    ? value
                    : Stream.concat(key.stream().skip(parts), Stream.of(value)).toList();
            if (!isForeign.test(key) && kept.put(key.subList(0, parts), rest) != null) {
                throw place.fault("no key of this map has " + parts + (parts == 1 ? " part" : " parts")
                        + ": several rows start with " + RouteValues.show(key.subList(0, parts)));
            }
        });
        Lookup view = closed(kept);
        view.origin = origin;
        return view;
    }

    /** The map that gives True for the keys of this one. */
    public synchronized Lookup members() {
        if (members == null) {
            Map<List<Object>, Object> keys = new LinkedHashMap<>();
            entries.keySet().forEach(key -> keys.put(key, BigInteger.ONE));
            members = closed(keys);
            members.origin = origin;
        }
        return members;
    }

    /** The map that the program wrote, if this one is derived from it. */
    public Lookup origin() {
        return origin;
    }

    boolean hasPrefixes() {
        return prefixes.isPresent();
    }

    public static Lookup open(int values, OptionalInt entries) {
        return new Lookup(values, entries);
    }

    /** {@code m[(a, b)]} is {@code m[a, b]}. */
    public static List<Object> flat(List<Object> key) {
        return key.size() == 1 && key.get(0) instanceof List<?> parts ? List.copyOf(parts) : key;
    }

    public boolean isOpen() {
        return values > 0;
    }

    /** Whether every key has a value of its own, so that {@link #entries} says nothing. */
    public boolean isDense() {
        return dense.length > 0;
    }

    /** The keys that do not give the {@link #fallback}. */
    public Map<List<Object>, Object> entries() {
        return Collections.unmodifiableMap(entries);
    }

    public Object fallback() {
        return isOpen() ? BigInteger.ZERO : RouteValues.Special.NONE;
    }

    /** The most keys that any contents set apart from one default, if that is limited. */
    public OptionalInt limit() {
        return isOpen() || hasPrefixes() ? limit : OptionalInt.of(entries.size());
    }

    /** Every result that any contents can give. */
    synchronized Set<Object> results() {
        if (results == null) {
            Stream<Object> all = isOpen()
                    ? IntStream.range(0, values).mapToObj(BigInteger::valueOf)
                    : Stream.concat(entries.values().stream(), Stream.of(fallback()));
            results = all.collect(Collectors.toCollection(LinkedHashSet::new));
        }
        return results;
    }

    Object get(List<Object> key) {
        if (prefixes.isPresent()) {
            return prefixes.get().get(key);
        }
        if (!isDense()) {
            return entries.getOrDefault(key, fallback());
        }
        int index = 0;
        for (int i = 0; i < key.size(); i++) {
            index = index * ranks.get(i).size() + ranks.get(i).getOrDefault(key.get(i), 0);
        }
        return BigInteger.valueOf(dense[index]);
    }

    /** Draws the sample, in which every value occurs if there are keys enough. Returns how it was drawn. */
    public String fill(List<Choices> parts, Random random) {
        BigInteger keys = parts.stream().map(Choices::count).reduce(BigInteger.ONE, BigInteger::multiply);
        if (keys.compareTo(BigInteger.valueOf(Math.min(MOST_DENSE_KEYS, limit.orElse(MOST_DENSE_KEYS) + 1L))) <= 0) {
            for (Choices part : parts) {
                Map<Object, Integer> rank = new HashMap<>();
                IntStream.range(0, part.count().intValue())
                        .forEach(i -> rank.put(part.at().apply(BigInteger.valueOf(i)), i));
                ranks.add(rank);
            }
            dense = new int[keys.intValue()];
            for (int i = 0; i < dense.length; i++) {
                int other = random.nextInt(i + 1);
                dense[i] = dense[other];
                dense[other] = i < values ? i : random.nextInt(values);
            }
            return "all " + keys + " keys";
        }
        int wanted = values == 1
                ? 0
                : keys.min(BigInteger.valueOf(limit.orElse(DEFAULT_ENTRIES))).intValue();
        while (entries.size() < wanted) {
            List<Object> key = parts.stream()
                    .map(part -> part.at()
                            .apply(new BigInteger(part.count().bitLength() + Integer.SIZE, random).mod(part.count())))
                    .toList();
            entries.putIfAbsent(
                    key,
                    BigInteger.valueOf(
                            1 + (entries.size() < values - 1 ? entries.size() : random.nextInt(values - 1))));
        }
        return wanted + " of " + keys + " keys";
    }
}
