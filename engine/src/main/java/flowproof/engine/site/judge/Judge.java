package flowproof.engine.site.judge;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.site.analysis.DemandRules;
import flowproof.engine.site.analysis.RelationDependencies;
import flowproof.engine.site.analysis.SiteProgram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Says whether two outcomes of a packet count as the same, by running {@code rules/outcomes.dl} with a site's additions.
 *
 * <p>It sees neither packets nor sets of them. A {@link Case} names the tests that it needs answered, and leads on to
 * another case for each list of answers, until the rules ask no more. The cases form a decision tree that grows on demand,
 * so the rules run once for all outcomes that they cannot tell apart. Not safe for several threads.
 */
public final class Judge {
    private final Theory theory;
    private final Supplier<Database> databases;
    private final ObservationReader reader;
    private final boolean mayExcuse;
    private final boolean isMonotone;
    private final Map<List<Entry>, Case> roots = new HashMap<>();
    private final Set<List<String>> applied = new HashSet<>();

    /**
     * What is known of an effect before any test.
     *
     * @param isOutput whether it goes to a port or a controller
     * @param receiver equal for any two effects that can be the same
     */
    public record Entry(boolean isOfFirst, boolean isOutput, Object receiver) {}

    private record Fact(String relation, List<Object> values) {}

    private static final class Stock {
        static final SiteProgram PROGRAM = new SiteProgram("outcomes.dl", List.of(), (from, name) -> Optional.empty());
    }

    /** The database has the facts of the part that runs once, and all that follows from them. */
    public Judge(SiteProgram program, Database derived, ObservationReader reader, Theory theory) {
        this.theory = theory;
        this.reader = reader;
        databases = program.perPacket(derived);
        RelationDependencies dependencies = program.dependencies();
        isMonotone = dependencies.isMonotone();
        mayExcuse = dependencies.mayExcuse(derived);
    }

    /** With no site's rules. */
    public static Judge stock(Theory theory) {
        FieldPartition parts = new FieldPartition(Stock.PROGRAM.constants());
        Database facts = Stock.PROGRAM.once();
        parts.state(facts);
        return new Judge(
                Stock.PROGRAM, theory.derive(facts), new ObservationReader(parts, facts, Optional.empty()), theory);
    }

    /** Whether some rule can fire that lets unequal outcomes count as the same. */
    public boolean mayExcuse() {
        return mayExcuse;
    }

    /** Whether two outcomes are sure to count as the same if they can be cut into pairs of pieces that do. */
    public boolean isMonotone() {
        return isMonotone;
    }

    /** The tests of the arriving packet that are known before any is asked. */
    public List<Match> arrivals() {
        return reader.arrivals();
    }

    /** The slots that those and the other foreseen tests read. */
    public Set<Slot> slots() {
        return reader.slots();
    }

    /** The case of some effects, with no test answered. */
    public Case open(List<Entry> effects) {
        Interner<Object> receivers = new Interner<>();
        List<Entry> numbered = effects.stream()
                .map(effect -> new Entry(effect.isOfFirst(), effect.isOutput(), receivers.id(effect.receiver())))
                .toList();
        return roots.computeIfAbsent(numbered, unused -> {
            List<Fact> given = new ArrayList<>();
            for (int id = 0; id < numbered.size(); id++) {
                String side = numbered.get(id).isOfFirst() ? "a" : "b";
                given.add(new Fact("effect", List.of(id, side, numbered.get(id).receiver())));
                if (numbered.get(id).isOutput()) {
                    given.add(new Fact("sent", List.of(id, side)));
                }
            }
            return new Case(given, Set.of());
        });
    }

    /** Whether a case that has been {@link Case#accept}ed has this row in {@code applied}. */
    public boolean hasApplied(String rule, String value) {
        return applied.contains(List.of(rule, value));
    }

    /** Some effects, and the answers so far. */
    public final class Case {
        private final List<Fact> given;
        private final Set<Fact> answered;
        private final List<Fact> open;
        private final List<Observation> observations;
        private final List<Integer> unmatched;
        private final List<List<String>> rules;
        private final Map<BitSet, Case> next = new HashMap<>();

        private Case(List<Fact> given, Set<Fact> answered) {
            this.given = given;
            this.answered = answered;
            Database facts = databases.get();
            given.forEach(fact -> facts.add(fact.relation(), fact.values().toArray()));
            theory.derive(facts);
            facts.rows("excuse").forEach(row -> reader.checkField(row.text(2)));
            // The other answers may excuse a field, which then need not be compared.
            List<Fact> first = asked(facts, List.of("leaves_on", "arrives_on", "arrives", "carries"));
            open = first.isEmpty() ? asked(facts, List.of("differs")) : first;
            observations = open.stream()
                    .map(fact -> reader.read(fact.relation(), fact.values()))
                    .toList();
            unmatched =
                    facts.rows("unmatched").stream().map(row -> row.number(0)).toList();
            rules = facts.rows("applied").stream()
                    .map(row -> List.of(row.text(0), row.text(1)))
                    .toList();
        }

        /** What has to be known next. Nothing once the case is decided. */
        public List<Observation> observations() {
            return observations;
        }

        /** The case in which just these of the observations hold. */
        public Case given(BitSet holding) {
            return next.computeIfAbsent((BitSet) holding.clone(), unused -> {
                Set<Fact> all = new HashSet<>(answered);
                all.addAll(open);
                return new Case(
                        Stream.concat(given.stream(), holding.stream().mapToObj(open::get))
                                .toList(),
                        all);
            });
        }

        /** Of a decided case, the places of the effects that make the outcomes differ. */
        public List<Integer> unmatched() {
            return unmatched;
        }

        /** Notes that a verdict rests on the rules that have excused something in this decided case. */
        public void accept() {
            applied.addAll(rules);
        }

        private List<Fact> asked(Database facts, List<String> relations) {
            return relations.stream()
                    .flatMap(test ->
                            facts.rows(DemandRules.asked(test)).stream().map(row -> new Fact(test, row.values())))
                    .filter(fact -> !answered.contains(fact))
                    .toList();
        }
    }
}
