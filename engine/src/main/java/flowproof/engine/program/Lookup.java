package flowproof.engine.program;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A map of a program. A closed one has given contents; an open one may have any, and stands here with a sample. */
public final class Lookup {
    /** Up to so many keys, a sample gives each a value of its own. */
    private static final int MOST_DENSE_KEYS = 1 << 20;

    private static final int DEFAULT_ENTRIES = 10_000;

    private final int values;
    private final OptionalInt limit;
    private final Map<List<Object>, Object> entries = new LinkedHashMap<>();
    private final List<Map<Object, Integer>> ranks = new ArrayList<>();
    private int[] dense = new int[0];

    /** The values that one part of a key can have, in some order. */
    record Choices(BigInteger count, Function<BigInteger, Object> at) {}

    private Lookup(int values, OptionalInt limit) {
        this.values = values;
        this.limit = limit;
    }

    public static Lookup closed(Map<List<Object>, Object> contents) {
        Lookup map = new Lookup(0, OptionalInt.empty());
        map.entries.putAll(contents);
        return map;
    }

    static Lookup open(int values, OptionalInt entries) {
        return new Lookup(values, entries);
    }

    /** {@code m[(a, b)]} is {@code m[a, b]}. */
    static List<Object> flat(List<Object> key) {
        return key.size() == 1 && key.get(0) instanceof List<?> parts ? List.copyOf(parts) : key;
    }

    public boolean isOpen() {
        return values > 0;
    }

    /** False if the map has keys, and none of so many parts: such a lookup could only give None. */
    boolean takesKeysOf(int parts) {
        return isOpen() || entries.isEmpty() || entries.keySet().stream().anyMatch(key -> key.size() == parts);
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
        return isOpen() ? limit : OptionalInt.of(entries.size());
    }

    /** Every result that any contents can give. */
    Set<Object> results() {
        return isOpen()
                ? IntStream.range(0, values)
                        .mapToObj(BigInteger::valueOf)
                        .collect(Collectors.toCollection(LinkedHashSet::new))
                : Stream.concat(entries.values().stream(), Stream.of(fallback()))
                        .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    Object get(List<Object> key) {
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
    String fill(List<Choices> parts, Random random) {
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
