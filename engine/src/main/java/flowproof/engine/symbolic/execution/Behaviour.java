package flowproof.engine.symbolic.execution;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.symbolic.SymbolicEffect;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * What a pipeline does with every packet of a set, in every state of the switch.
 *
 * <p>The outcome of a packet holds each part as often as the packet is in one of that part's sets. Keeping the parts
 * apart avoids the product of their conditions, which one diagram of whole outcomes would have.
 */
public final class Behaviour {
    private final Diagrams dd;
    private final List<SymbolicEffect> parts = new ArrayList<>();
    private final List<Integer> partSets = new ArrayList<>();
    private final Map<Rule, IntList> hits = new LinkedHashMap<>();
    private final Map<String, Integer> gaveUp = new LinkedHashMap<>();
    private final Map<Tie, Integer> ties = new LinkedHashMap<>();
    private final Map<Integer, Integer> loops = new TreeMap<>();

    private final Map<Quirk, Behaviour> quirks = new EnumMap<>(Quirk.class);

    /** Rules of one priority that match one packet and act otherwise. Equal identities have the same winner. */
    public record Tie(Object identity, List<Rule> rules) {
        public String places() {
            return Rule.places(rules);
        }
    }

    Behaviour(Diagrams dd) {
        this.dd = dd;
    }

    public void forEachPart(BiConsumer<SymbolicEffect, Integer> visitor) {
        for (int i = 0; i < parts.size(); i++) {
            visitor.accept(parts.get(i), partSets.get(i));
        }
    }

    /** The arrivals that hit a rule. */
    public int hitting(Rule rule) {
        return dd.or(hits.getOrDefault(rule, new IntList()).toArray());
    }

    public boolean isHit(Rule rule, int within) {
        return Arrays.stream(hits.getOrDefault(rule, new IntList()).toArray())
                .anyMatch(set -> dd.and(set, within) != Diagrams.FALSE);
    }

    /** The arrivals that leave the model, by reason. */
    public Map<String, Integer> gaveUp() {
        return Collections.unmodifiableMap(gaveUp);
    }

    public Map<Tie, Integer> ties() {
        return Collections.unmodifiableMap(ties);
    }

    /** The arrivals that pass Open vSwitch's limits on lookups, by the table at which they do. */
    public Map<Integer, Integer> loops() {
        return Collections.unmodifiableMap(loops);
    }

    /** The quirks that some packet meets. */
    public Set<Quirk> quirks() {
        return Collections.unmodifiableSet(quirks.keySet());
    }

    /** The parts and marks that meet a quirk. */
    public Behaviour meeting(Quirk quirk) {
        return quirks.getOrDefault(quirk, new Behaviour(dd));
    }

    /** The arrivals that have any part. */
    public int support() {
        return dd.or(partSets.stream().mapToInt(set -> set).distinct().toArray());
    }

    void meet(Quirk quirk, SymbolicEffect part, int set) {
        quirks.computeIfAbsent(quirk, unused -> new Behaviour(dd)).add(part, set);
    }

    int partCount() {
        return parts.size();
    }

    void add(SymbolicEffect part, int set) {
        parts.add(part);
        partSets.add(set);
    }

    /** Takes some parts out, and returns them with their sets. */
    List<Map.Entry<SymbolicEffect, Integer>> remove(Predicate<SymbolicEffect> chosen) {
        List<Map.Entry<SymbolicEffect, Integer>> all = new ArrayList<>();
        forEachPart((part, set) -> all.add(Map.entry(part, set)));
        parts.clear();
        partSets.clear();
        all.stream()
                .filter(entry -> !chosen.test(entry.getKey()))
                .forEach(entry -> add(entry.getKey(), entry.getValue()));
        return all.stream().filter(entry -> chosen.test(entry.getKey())).toList();
    }

    /** Takes back, for some arrivals, all parts from an index on but what was learned. */
    void cancel(int from, int set) {
        for (int i = from; i < parts.size(); i++) {
            if (parts.get(i).destination().kind() != Destination.Kind.LEARN) {
                partSets.set(i, dd.minus(partSets.get(i), set));
            }
        }
    }

    void hit(Rule rule, int set) {
        hits.computeIfAbsent(rule, unused -> new IntList()).add(set);
    }

    void giveUp(String reason, int set) {
        gaveUp.merge(reason, set, dd::or);
    }

    void tie(Tie tie, int set) {
        ties.merge(tie, set, dd::or);
    }

    void loop(int table, int set) {
        loops.merge(table, set, dd::or);
    }
}
