package flowproof.engine.audit;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Interner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The switches that depart from what nearly all of their family do, as {@code rules/audit.dl} derives them.
 *
 * @param bySwitch for each, the constraints that it breaks, and how many switches keep each of those
 * @param irregular the families that too many depart from for their pattern to count
 */
public record Suspects(Map<String, SortedMap<String, Integer>> bySwitch, Set<Integer> irregular) {
    /** A switch, with the numbers of its family and of the group that forwards as it does. */
    public record Checked(
            String name, int family, int group, List<flowproof.engine.family.FamilyPattern.Departure> departures) {}

    public static Suspects among(List<Checked> switches, Theory theory) {
        Database facts = Theory.facts("audit.dl");
        Interner<List<?>> manners = new Interner<>();
        for (int number = 0; number < switches.size(); number++) {
            Checked each = switches.get(number);
            facts.add("member", number, each.family(), each.group());
            facts.add("manner", number, manners.id(each.departures()));
            for (var departure : each.departures()) {
                facts.add("departs", number, departure.constraint(), departure.topic(), departure.share());
            }
        }
        theory.derive(facts);
        Map<String, SortedMap<String, Integer>> bySwitch = new LinkedHashMap<>();
        for (Database.Row row : facts.rows("suspect")) {
            bySwitch.computeIfAbsent(switches.get(row.number(0)).name(), name -> new TreeMap<>())
                    .put(row.text(1), row.number(2));
        }
        return new Suspects(
                bySwitch,
                facts.rows("irregular").stream().map(row -> row.number(0)).collect(Collectors.toSet()));
    }
}
