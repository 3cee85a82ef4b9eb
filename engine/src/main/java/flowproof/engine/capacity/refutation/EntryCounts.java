package flowproof.engine.capacity.refutation;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.Codewords;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.TableContents;
import flowproof.engine.classifier.KeyedTable;
import flowproof.engine.classifier.Tabulation;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Refutes a fit by lower bounds on the entries of some tables, which hold for any contents. */
final class EntryCounts {
    private final ComputationalLoad load;
    private final Datapath pipeline;
    private final Vertex result;
    private final Set<String> read;

    /** The given fields are the support of the program. */
    EntryCounts(ComputationalLoad load, Datapath pipeline, Set<String> read) {
        this.load = load;
        this.pipeline = pipeline;
        this.read = read;
        result = load.program().function();
    }

    Stream<Supplier<Optional<Fit.DoesNotFit>>> arguments() {
        return Stream.<Stream<Supplier<Optional<Fit.DoesNotFit>>>>of(
                        pipeline.tables().stream().map(table -> () -> byValues(table)),
                        Stream.of(this::byActions, this::ofLoneTable),
                        read.stream().map(key -> () -> byPrefixes(key)))
                .flatMap(Function.identity());
    }

    /** Of fields that only one exact table matches, all values without an entry miss, so they must lie in one class. */
    private Optional<Fit.DoesNotFit> byValues(Stage table) {
        Set<String> own = new HashSet<>(table.keys());
        own.removeAll(Refutation.keys(
                pipeline.tables().stream().filter(other -> !other.equals(table)).toList()));
        TableContents.prefixField(table, load).map(MatchField::key).ifPresent(own::remove);
        if (table.matching() == Datapath.Matching.TERNARY || holds(List.of(table), load.scope(own))) {
            return Optional.empty();
        }
        BigInteger needed =
                load.scope(own).subtract(load.countClasses(result, own).largest());
        return refusal(
                List.of(table),
                needed,
                needed + " values of (" + load.names(own) + ") are outside its largest class, so each needs an entry");
    }

    /** Each action needs an entry in an egress table, but for one that each miss entry gives. */
    private Optional<Fit.DoesNotFit> byActions() {
        List<Stage> egress = pipeline.tables().stream().filter(Stage::egress).toList();
        int actions = load.actions().size();
        int needed = actions - egress.size();
        return refusal(
                egress,
                BigInteger.valueOf(needed),
                "the program has " + actions + " actions, of which " + needed + " need an entry");
    }

    /**
     * Where only one table matches the support, it computes the whole program, and its fewest entries are known unless
     * it is ternary.
     */
    private Optional<Fit.DoesNotFit> ofLoneTable() {
        List<Stage> seeing = matching(read);
        if (seeing.size() != 1 || seeing.get(0).maxRules().isEmpty()) {
            return Optional.empty();
        }
        Stage table = seeing.get(0);
        ProgramSpace space = load.space(load.order());
        if (table.matching() == Datapath.Matching.TERNARY) {
            return TernaryBound.isTooSmall(load, space, table)
                    ? refusal(
                            seeing,
                            table.maxRules().get().add(BigInteger.ONE),
                            "an exact search finds that no " + table.maxRules().get()
                                    + " masks give each packet its action")
                    : Optional.empty();
        }
        BigInteger needed = TableContents.keyed(new Tabulation(space).decision(space.of(result)), table, load, Map.of())
                .count();
        return refusal(seeing, needed, "the fewest entries that give each packet its action are " + needed);
    }

    /**
     * All entries on a field together must separate its classes, so they are at least the optimal prefix table for its
     * codewords.
     */
    private Optional<Fit.DoesNotFit> byPrefixes(String key) {
        List<Stage> seeing = matching(Set.of(key));
        Atoms atoms = load.atoms(key);
        if (seeing.stream().anyMatch(table -> table.matching() == Datapath.Matching.TERNARY)
                || holds(seeing, atoms.field().size())) {
            return Optional.empty();
        }
        ProgramSpace space = load.space(load.order());
        int classes = Rewrites.bind(
                space.dd(), Codewords.of(space, space.of(result), List.of(key)).diagram(), space::terminal);
        KeyedTable fewest = new KeyedTable(
                new Tabulation(space).decision(classes), List.of(), Optional.of(atoms.field()), load.budget());
        BigInteger needed = fewest.count(fewest.bestMiss().orElseThrow());
        return refusal(
                seeing,
                needed,
                "the fewest prefixes that set the classes of " + atoms.field().name() + " apart are " + needed);
    }

    private List<Stage> matching(Set<String> keys) {
        return pipeline.tables().stream()
                .filter(table -> !Collections.disjoint(table.keys(), keys))
                .toList();
    }

    private static boolean holds(List<Stage> tables, BigInteger entries) {
        return tables.stream().anyMatch(table -> table.maxRules().isEmpty())
                || room(tables).compareTo(entries) >= 0;
    }

    private static BigInteger room(List<Stage> tables) {
        return tables.stream().flatMap(table -> table.maxRules().stream()).reduce(BigInteger.ZERO, BigInteger::add);
    }

    private static Optional<Fit.DoesNotFit> refusal(List<Stage> tables, BigInteger needed, String why) {
        List<String> names = tables.stream().map(Stage::name).toList();
        String subject = String.join(" and ", names);
        String plural = names.size() == 1 ? "s" : "";
        return holds(tables, needed)
                ? Optional.empty()
                : Optional.of(new Fit.DoesNotFit(
                        why + ", and " + subject + " hold" + plural + " " + room(tables),
                        names,
                        subject + " need" + plural + " at least " + needed + " rules, not " + room(tables)));
    }
}
