package flowproof.engine.flatten;

import flowproof.engine.datalog.Database;
import flowproof.engine.openflow.Action;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes out, as lists of actions, the canonical forms that the rules have derived. */
final class CanonicalLists {
    private final Database facts;
    private final ActionFacts stated;
    private final Map<String, List<Action>> changesOf = new HashMap<>();
    private final Map<String, List<Database.Row>> copiesOf;
    private final Map<String, List<Action>> written = new HashMap<>();

    CanonicalLists(Database facts, ActionFacts stated) {
        this.facts = facts;
        this.stated = stated;
        facts.rows("ordered").forEach(row -> changesOf
                .computeIfAbsent(row.text(0), series -> new ArrayList<>())
                .add(stated.action(row.text(2))));
        copiesOf = facts.rows("copy").stream().collect(Collectors.groupingBy(row -> row.text(0)));
    }

    /** The canonical list; or, where its copies are rewritten in ways that no one list gives, the list less its dead actions. */
    List<Action> of(List<Action> list) {
        return written.computeIfAbsent(
                stated.root(list), name -> chain(name, list).orElseGet(() -> IntStream.range(0, list.size())
                        .filter(i -> !facts.holds("needless", name, i))
                        .mapToObj(list::get)
                        .toList()));
    }

    /** Each copy must need the changes of the one before and perhaps more. A switch checks those of a list, but not a bucket's. */
    private Optional<List<Action>> chain(String name, List<Action> list) {
        List<Database.Row> copies = new ArrayList<>(copiesOf.getOrDefault(name, List.of()));
        copies.sort(Comparator.comparingInt(copy -> changes(copy).size()));
        List<Action> chain = new ArrayList<>();
        List<Action> made = List.of();
        for (Database.Row copy : copies) {
            List<Action> needed = changes(copy);
            Action send = stated.action(copy.text(1));
            if (!needed.subList(0, made.size()).equals(made)
                    || !list.containsAll(needed)
                    || send instanceof Action.Meter) {
                return Optional.empty();
            }
            chain.addAll(needed.subList(made.size(), needed.size()));
            chain.add(send);
            made = needed;
        }
        return Optional.of(chain);
    }

    private List<Action> changes(Database.Row copy) {
        return changesOf.getOrDefault(copy.text(2), List.of());
    }
}
