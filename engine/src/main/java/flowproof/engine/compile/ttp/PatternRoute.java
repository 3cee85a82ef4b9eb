package flowproof.engine.compile.ttp;

import flowproof.engine.openflow.Action;
import flowproof.engine.pattern.TypePattern;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A path through a pattern's tables: entries that only pass a packet on, and then one that gives it its action. */
record PatternRoute(List<Hop> hops, EntryForm last) {
    private static final int MOST_ROUTES = 5000;

    /** An entry that does nothing but jump. */
    record Hop(EntryForm form, List<Action> actions) {}

    /** Those with the fewest keys come first, since they take the fewest entries, but filters come last. */
    static List<PatternRoute> all(TypePattern pattern, List<EntryForm> forms, InstructionSearch instructions) {
        List<PatternRoute> routes = new ArrayList<>();
        Deque<Map.Entry<TypePattern.Table, List<Hop>>> open =
                new ArrayDeque<>(List.of(Map.entry(pattern.tables().get(0), List.<Hop>of())));
        while (!open.isEmpty() && routes.size() < MOST_ROUTES) {
            TypePattern.Table table = open.element().getKey();
            List<Hop> before = open.remove().getValue();
            for (EntryForm form : forms.stream()
                    .filter(each -> each.table().name().equals(table.name()))
                    .toList()) {
                routes.add(new PatternRoute(before, form));
                for (String target : form.targets()) {
                    TypePattern.Table next = pattern.table(target).orElseThrow();
                    instructions
                            .of(form, Optional.of(target), InstructionSearch.Need.NOTHING, false)
                            .filter(actions -> next.number() > table.number())
                            .map(actions -> Stream.concat(before.stream(), Stream.of(new Hop(form, actions)))
                                    .toList())
                            .ifPresent(hops -> open.add(Map.entry(next, hops)));
                }
            }
        }
        routes.sort(Comparator.comparing((PatternRoute route) -> route.last.isFilter())
                .thenComparing(
                        route -> route.forms().mapToInt(EntryForm::keyCount).sum()));
        return routes;
    }

    Stream<EntryForm> forms() {
        return Stream.concat(hops.stream().map(Hop::form), Stream.of(last));
    }
}
