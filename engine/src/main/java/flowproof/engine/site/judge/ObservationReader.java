package flowproof.engine.site.judge;

import flowproof.engine.datalog.Database;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.site.analysis.DemandRules;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Parses the texts that rules put to their tests into {@link Observation}s. Those that are known without a packet are
 * parsed at once, so that a fault shows early.
 */
public final class ObservationReader {
    private final FieldPartition parts;
    private final Optional<QuotedLiterals> site;
    private final Set<Match> arrivals = new LinkedHashSet<>();
    private final Set<Slot> slots = new HashSet<>();

    /** Without a site, the texts are those of the stock rules, which need no reader. */
    public ObservationReader(FieldPartition parts, Database derived, Optional<QuotedLiterals> site) {
        this.parts = parts;
        this.site = site;
        for (Database.Row row : derived.rows(DemandRules.FORESEEN)) {
            Observation test = read(row.text(0), List.of(0, 0, row.text(1)));
            if (test instanceof Observation.Arrives arrives) {
                arrivals.add(arrives.packets());
                arrives.packets().terms().forEach(term -> slots.add(term.slot()));
            } else if (test instanceof Observation.Carries carries) {
                carries.packets().terms().forEach(term -> slots.add(term.slot()));
            }
        }
    }

    List<Match> arrivals() {
        return List.copyOf(arrivals);
    }

    Set<Slot> slots() {
        return slots;
    }

    /** The values are a test's effects and then its text. */
    Observation read(String test, List<Object> values) {
        String text = values.get(values.size() - 1).toString();
        return switch (test) {
            case "arrives" -> new Observation.Arrives(site.orElseThrow().arriving(text));
            case "arrives_on" -> new Observation.Arrives(Match.of(Slots.IN_PORT, port(text)));
            case "carries" ->
                new Observation.Carries(
                        (Integer) values.get(0),
                        parts.carrier(text).orElseGet(() -> site.orElseThrow().leaving(text)));
            case "leaves_on" -> new Observation.LeavesOn((Integer) values.get(0), port(text));
            default -> {
                checkField(text);
                yield parts.difference((Integer) values.get(0), (Integer) values.get(1), text);
            }
        };
    }

    public void checkField(String name) {
        if (!parts.has(name)) {
            throw site.orElseThrow()
                    .fault(
                            name,
                            FieldPartition.isField(name)
                                    ? "a rule computes the name " + name + "; write it out"
                                    : name + " is no field of a packet that leaves a switch");
        }
    }

    private long port(String text) {
        return site.map(literals -> literals.port(text))
                .orElseGet(() -> text.chars().allMatch(Character::isDigit)
                        ? Long.parseLong(text)
                        : Ports.reserved(text).orElseThrow());
    }
}
