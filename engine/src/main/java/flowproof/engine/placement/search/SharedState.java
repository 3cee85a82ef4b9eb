package flowproof.engine.placement.search;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.Mapping;
import flowproof.engine.placement.StateArray;
import flowproof.engine.placement.TableGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;

/** Finds registers, counters and meters that cannot lie in one stage, whatever the other tables do. */
final class SharedState {
    private SharedState() {}

    static Optional<Mapping.Refused> refusal(TableGraph program, Chip chip) {
        return program.users().entrySet().stream()
                .flatMap(each -> tooLarge(program, chip, each.getKey(), each.getValue())
                        .or(() -> usedInSeparateStages(program, chip, each.getKey(), each.getValue()))
                        .stream())
                .findFirst();
    }

    private static Optional<Mapping.Refused> tooLarge(
            TableGraph program, Chip chip, StateArray array, List<Integer> users) {
        if (!(chip instanceof Chip.Rmt rmt)
                || array.blocks(rmt.sram()) <= rmt.sram().blocks()) {
            return Optional.empty();
        }
        long most = Remedies.largest(
                array.cells(),
                cells -> new StateArray(array.name(), array.kind(), cells, array.bits()).blocks(rmt.sram())
                        <= rmt.sram().blocks());
        return Optional.of(new Mapping.Refused(
                array + " needs " + array.blocks(rmt.sram()) + " blocks of SRAM in one stage, and a stage has "
                        + rmt.sram().blocks(),
                chip.stages() + 1L,
                names(program, users),
                List.of(),
                List.of("a stage with nothing else holds " + most + " of the " + array.cells() + " cells of "
                        + array.name())));
    }

    private static Optional<Mapping.Refused> usedInSeparateStages(
            TableGraph program, Chip chip, StateArray array, List<Integer> users) {
        if (users.size() < 2) {
            return Optional.empty();
        }
        // For each table after some user, a chain that leads to it: one that needs a later stage if there is any.
        Map<Integer, List<Dependency>> chains = new HashMap<>();
        List<SortedMap<Integer, Dependency>> incoming = program.incoming();
        for (int table = users.get(0); table < incoming.size(); table++) {
            for (Map.Entry<Integer, Dependency> before : incoming.get(table).entrySet()) {
                List<Dependency> earlier = chains.get(before.getKey());
                if (earlier != null && (!chains.containsKey(table) || !separates(chains.get(table), chip))) {
                    chains.put(
                            table,
                            Stream.concat(earlier.stream(), Stream.of(before.getValue()))
                                    .toList());
                }
            }
            List<Dependency> chain = chains.getOrDefault(table, List.of());
            if (users.contains(table) && separates(chain, chip)) {
                return Optional.of(refused(array, chain, chip));
            } else if (users.contains(table)) {
                chains.put(table, List.of());
            }
        }
        return Optional.empty();
    }

    private static Mapping.Refused refused(StateArray array, List<Dependency> chain, Chip chip) {
        List<String> tables = new ArrayList<>(List.of(chain.get(0).from()));
        chain.forEach(each -> tables.add(each.to()));
        return new Mapping.Refused(
                array + " lies in one stage, but " + tables.get(0) + " and " + tables.get(tables.size() - 1)
                        + " both use it and cannot share a stage",
                chip.stages() + 1L,
                tables,
                chain.stream()
                        .map(each -> each.to() + " waits for " + each.from() + ": " + each.reason())
                        .toList(),
                List.of("use " + array.name() + " in one action, or give each table its own"));
    }

    private static boolean separates(List<Dependency> chain, Chip chip) {
        return chain.stream().anyMatch(each -> chip.separates(each.cause()));
    }

    private static List<String> names(TableGraph program, List<Integer> places) {
        return places.stream().map(place -> program.tables().get(place).name()).toList();
    }
}
