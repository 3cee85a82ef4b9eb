package flowproof.engine.site.analysis;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the relations of an extension of {@code rules/outcomes.dl} depend on, as far as its text tells. */
public final class RelationDependencies {
    /** The given relations that are about effects, each with the columns that hold one. */
    private static final Map<String, Set<Integer>> GIVEN = Map.of(
            "effect",
            Set.of(0),
            "sent",
            Set.of(0),
            "carries",
            Set.of(0),
            "leaves_on",
            Set.of(0),
            "differs",
            Set.of(0, 1));

    private static final Set<String> EXCUSES = Set.of("ignored", "excused", "alike");

    private final List<Syntax.Clause> clauses;
    private final Set<String> onEffects;
    private final Set<String> onPacket;
    private final Map<String, Set<Integer>> effectColumns = new HashMap<>();

    RelationDependencies(Program program) {
        clauses = program.syntax().clauses();
        onEffects = dependents(GIVEN.keySet());
        Set<String> inputs = new HashSet<>(GIVEN.keySet());
        inputs.addAll(List.of("arrives", "arrives_on"));
        onPacket = dependents(inputs);
        GIVEN.forEach((relation, columns) -> effectColumns.put(relation, new HashSet<>(columns)));
        for (boolean hasGrown = true; hasGrown; ) {
            hasGrown = false;
            for (Syntax.Clause clause : clauses) {
                hasGrown |= passEffectsToHead(clause);
            }
        }
    }

    /** Whether a relation can differ from one packet to another. */
    boolean dependsOnPacket(String relation) {
        return onPacket.contains(relation);
    }

    boolean dependsOnPacket(Syntax.Clause clause) {
        return atoms(clause).anyMatch(atom -> dependsOnPacket(atom.relation()));
    }

    /** The clauses that derive that something does not count. */
    public List<Syntax.Clause> excuses() {
        return clauses.stream()
                .filter(clause -> EXCUSES.contains(clause.head().relation()))
                .toList();
    }

    /** Whether some such clause can fire, given the relations that no packet bears on. */
    public boolean mayExcuse(Database derived) {
        return excuses().stream().anyMatch(clause -> only(clause.body().stream())
                .allMatch(atom -> atom.negated()
                        || dependsOnPacket(atom.relation())
                        || derived.relation(atom.relation()).size() > 0));
    }

    /**
     * Whether what is excused among some of an outcome's effects stays excused among all. That holds unless a negation or
     * an aggregate looks at effects other than those that it is given.
     */
    public boolean isMonotone() {
        Set<String> nonLocal = dependents(clauses.stream()
                .filter(this::isNonLocal)
                .map(clause -> clause.head().relation())
                .collect(Collectors.toSet()));
        Set<String> nonMonotone = dependents(clauses.stream()
                .filter(clause -> aggregatesEffects(clause)
                        || atoms(clause)
                                .anyMatch(atom -> atom.negated()
                                        && (nonLocal.contains(atom.relation())
                                                || effectsOf(atom).anyMatch(name -> name.startsWith("_@")))))
                .map(clause -> clause.head().relation())
                .collect(Collectors.toSet()));
        return Collections.disjoint(nonMonotone, EXCUSES);
    }

    /** The atoms of a body, also those inside its aggregates. */
    static Stream<Literal.Atom> atoms(Syntax.Clause clause) {
        return Stream.concat(only(clause.body().stream()), inAggregates(clause));
    }

    static Stream<Literal.Atom> inAggregates(Syntax.Clause clause) {
        return only(clause.terms().stream()
                .flatMap(term -> Term.walk(term, true))
                .filter(Term.Aggregate.class::isInstance)
                .flatMap(term -> ((Term.Aggregate) term).body().stream()));
    }

    private static Stream<Literal.Atom> only(Stream<Literal> literals) {
        return literals.filter(Literal.Atom.class::isInstance).map(Literal.Atom.class::cast);
    }

    /** Whether a clause can fire for the effects in its head because of another. */
    private boolean isNonLocal(Syntax.Clause clause) {
        Set<String> inHead = clause.head().terms().stream()
                .flatMap(term -> term instanceof Term.Variable variable ? Stream.of(variable.name()) : Stream.empty())
                .collect(Collectors.toSet());
        return aggregatesEffects(clause)
                || !atoms(clause).flatMap(this::effectsOf).allMatch(inHead::contains);
    }

    private boolean aggregatesEffects(Syntax.Clause clause) {
        return inAggregates(clause).anyMatch(atom -> onEffects.contains(atom.relation()));
    }

    /** The variables at an atom's places for effects. Anything else there counts as a wildcard. */
    private Stream<String> effectsOf(Literal.Atom atom) {
        return effectColumns.getOrDefault(atom.relation(), Set.of()).stream()
                .map(column -> atom.terms().get(column) instanceof Term.Variable variable ? variable.name() : "_@");
    }

    private boolean passEffectsToHead(Syntax.Clause clause) {
        Set<String> effects = atoms(clause).flatMap(this::effectsOf).collect(Collectors.toSet());
        boolean hasGrown = false;
        for (int column = 0; column < clause.head().terms().size(); column++) {
            if (clause.head().terms().get(column) instanceof Term.Variable variable
                    && effects.contains(variable.name())) {
                hasGrown |= effectColumns
                        .computeIfAbsent(clause.head().relation(), unused -> new HashSet<>())
                        .add(column);
            }
        }
        return hasGrown;
    }

    /** Some relations, and all that are derived from them. */
    private Set<String> dependents(Set<String> start) {
        Set<String> found = new HashSet<>(start);
        for (int before = -1; before < found.size(); ) {
            before = found.size();
            clauses.stream()
                    .filter(clause -> atoms(clause).anyMatch(atom -> found.contains(atom.relation())))
                    .forEach(clause -> found.add(clause.head().relation()));
        }
        return found;
    }
}
