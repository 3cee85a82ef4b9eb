package flowproof.audit;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/**
 * What has changed in behaviour since the last audit.
 *
 * @param behaviours for each group, a name that it keeps from audit to audit
 * @param bySwitch how the switches whose behaviour is not what it was differ from that
 */
record Changes(Map<Kin, String> behaviours, Map<String, Contrast> bySwitch) {
    private static final int NAME_LENGTH = 24;

    static Changes of(List<Kin> groups, Journal journal, Steps steps, BiFunction<Dump, Dump, Job.Compare> comparison) {
        Map<Kin, String> behaviours = new HashMap<>();
        Map<Kin, Set<String>> earlier = new LinkedHashMap<>();
        Map<Kin, Set<String>> same = new HashMap<>();
        for (Kin kin : groups) {
            same.put(kin, kin.members().stream().map(Changes::nameOf).collect(Collectors.toSet()));
            earlier.put(
                    kin,
                    kin.members().stream()
                            .flatMap(seen -> journal.sighting(seen.name()).stream())
                            .map(Journal.Sighting::behaviour)
                            .collect(Collectors.toCollection(LinkedHashSet::new)));
        }
        Set<Map.Entry<Kin, String>> doubtful = new LinkedHashSet<>();
        earlier.forEach((kin, names) -> names.stream()
                .filter(name -> !same.getOrDefault(kin, Set.of()).contains(name))
                .forEach(name -> doubtful.add(Map.entry(kin, name))));
        Map<String, Dump> dumps =
                journal.dumps(doubtful.stream().map(Map.Entry::getValue).collect(Collectors.toSet()));
        Map<Map.Entry<Kin, String>, Job.Compare> jobs = new LinkedHashMap<>();
        Map<Map.Entry<Kin, String>, Contrast> contrasts = new HashMap<>();
        for (Map.Entry<Kin, String> pair : doubtful) {
            Dump now = pair.getKey().first().dump();
            Optional.ofNullable(dumps.get(pair.getValue()))
                    .ifPresentOrElse(
                            before -> jobs.put(pair, comparison.apply(before, now)),
                            () -> contrasts.put(
                                    pair,
                                    Contrast.undecided(
                                            "the last audit",
                                            now.name(),
                                            "the store no longer has the earlier rules")));
        }
        contrasts.putAll(steps.compare("comparing with the last audit", jobs));
        contrasts.values().removeIf(contrast -> contrast.is("equivalent"));
        Map<String, Contrast> bySwitch = new HashMap<>();
        earlier.forEach((kin, names) -> {
            behaviours.put(
                    kin,
                    names.stream()
                            .filter(name -> !contrasts.containsKey(Map.entry(kin, name)))
                            .findFirst()
                            .orElse(nameOf(kin.first())));
            kin.members().forEach(seen -> journal.sighting(seen.name())
                    .map(last -> contrasts.get(Map.entry(kin, last.behaviour())))
                    .ifPresent(contrast -> bySwitch.put(seen.name(), contrast)));
        });
        return new Changes(behaviours, bySwitch);
    }

    /** A switch that has not changed keeps its name for its behaviour, even if the rest of its group knew that by another. */
    String behaviour(Kin kin, String name, Journal journal) {
        return journal.sighting(name)
                .filter(last -> !bySwitch.containsKey(name))
                .map(Journal.Sighting::behaviour)
                .orElse(behaviours.getOrDefault(kin, ""));
    }

    private static String nameOf(Kin.Seen seen) {
        return seen.survey().fingerprint().substring(0, NAME_LENGTH);
    }
}
