package flowproof.engine.audit;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The status of each switch and the audit's exit status, as {@code rules/audit.dl} derives them from the outcomes of
 * the checks.
 *
 * @param switches by name
 * @param exit 0 if nothing fails, 1 for a fault, and 3 for a doubt
 */
public record Assessment(Map<String, Standing> switches, int exit) {
    /** A switch, a host, or a bridge of the host that it names. */
    public record Subject(String name, String host, List<Result> results) {}

    /** The outcome of one check, in the vocabulary of the rules. */
    public record Result(String check, String outcome, boolean isAccepted) {}

    /**
     * One switch.
     *
     * @param findings by their places among its results, those that need attention, each with a status or a mark
     * @param failing those of them that make the audit fail
     * @param checks those that held it against something
     */
    public record Standing(
            String status, SortedMap<Integer, String> findings, Set<Integer> failing, SortedSet<String> checks) {}

    /** The marks, such as "stray", fail the audit as faults do. */
    public static Assessment of(List<Subject> switches, Set<String> failingMarks, Theory theory) {
        Database facts = Theory.facts("audit.dl");
        failingMarks.forEach(mark -> facts.add("fail_on", mark));
        Map<String, Integer> numbers = new HashMap<>();
        switches.forEach(each -> numbers.put(each.name(), numbers.size()));
        for (int number = 0; number < switches.size(); number++) {
            facts.add("audited", number);
            Integer host = numbers.get(switches.get(number).host());
            if (host != null) {
                facts.add("part_of", number, host);
            }
            List<Result> results = switches.get(number).results();
            for (int place = 0; place < results.size(); place++) {
                facts.add(
                        "result",
                        number,
                        place,
                        results.get(place).check(),
                        results.get(place).outcome());
                if (results.get(place).isAccepted()) {
                    facts.add("accepted", number, place);
                }
            }
        }
        theory.derive(facts);
        List<Standing> standings = facts.rows("status").stream()
                .map(row -> new Standing(row.text(1), new TreeMap<>(), new HashSet<>(), new TreeSet<>()))
                .toList();
        facts.rows("finding")
                .forEach(row -> standings.get(row.number(0)).findings().put(row.number(1), row.text(2)));
        facts.rows("fails")
                .forEach(row -> standings.get(row.number(0)).failing().add(row.number(1)));
        facts.rows("checked")
                .forEach(row -> standings.get(row.number(0)).checks().add(row.text(1)));
        return new Assessment(
                numbers.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, each -> standings.get(each.getValue()))),
                facts.rows("exit_status").get(0).number(0));
    }
}
