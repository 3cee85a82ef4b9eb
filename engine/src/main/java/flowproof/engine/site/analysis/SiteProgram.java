package flowproof.engine.site.analysis;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Token;
import flowproof.engine.text.BadInput;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A stock file of rules with a site's files after it, split into the part that runs once for a pair of switches and the
 * part that runs for each kind of packet.
 */
public final class SiteProgram {
    static final Set<String> STOCK_FILES = Set.of("rules/site.dl", "rules/outcomes.dl");

    /** No file has this name. */
    private static final String GENERATED = "";

    private final RelationDependencies dependencies;
    private final Provenance provenance;
    private final Map<String, Token> constants = new HashMap<>();
    private final Program once;
    private final Program perPacket;
    /** The relations that pass from the one part to the other. */
    private final Set<String> handedOver = new TreeSet<>();

    /** Throws {@link BadInput} if the files are no such program. */
    public SiteProgram(String stock, List<String> files, Syntax.Includes includes) {
        Program written = Theory.extended(stock, files, with(includes, ""));
        checkInputs(written);
        dependencies = new RelationDependencies(written);
        provenance = new Provenance(written, dependencies);
        List<Syntax.Clause> clauses = written.syntax().clauses();
        for (Syntax.Clause clause : clauses) {
            for (Term term : clause.terms().stream()
                    .flatMap(whole -> Term.walk(whole, true))
                    .toList()) {
                if (term instanceof Term.Text text) {
                    constants.merge(
                            text.value(), text.token(), (old, own) -> STOCK_FILES.contains(old.file()) ? own : old);
                }
            }
        }
        handedOver.addAll(written.directed("input"));
        clauses.stream()
                .filter(clause -> dependencies.dependsOnPacket(clause.head().relation()))
                .flatMap(RelationDependencies::atoms)
                .forEach(atom -> handedOver.add(atom.relation()));
        handedOver.removeIf(dependencies::dependsOnPacket);
        String generated = DemandRules.of(clauses, dependencies)
                + provenance.text()
                + handedOver.stream()
                        .map(relation -> ".output " + relation + "\n")
                        .collect(Collectors.joining());
        Program whole = Theory.extended(
                stock, Stream.concat(files.stream(), Stream.of(GENERATED)).toList(), with(includes, generated));
        Map<Boolean, Set<String>> relations = whole.schemas().keySet().stream()
                .collect(Collectors.partitioningBy(
                        relation -> dependencies.dependsOnPacket(relation) || DemandRules.isAsked(relation),
                        Collectors.toSet()));
        once = whole.keeping(relations.getOrDefault(false, Set.of()));
        perPacket = whole.keeping(relations.getOrDefault(true, Set.of()));
    }

    public RelationDependencies dependencies() {
        return dependencies;
    }

    public Provenance provenance() {
        return provenance;
    }

    /** Every text that is written in some clause. */
    public Set<String> constants() {
        return constants.keySet();
    }

    /** Where a text is first written, in the site's files if it is in those. */
    public Optional<Token> constant(String text) {
        return Optional.ofNullable(constants.get(text));
    }

    /** No facts yet, for the part that runs once. */
    public Database once() {
        return new Database(once);
    }

    /** Makes databases for the other part, each with what it needs of the first. */
    public Supplier<Database> perPacket(Database derived) {
        Map<String, List<Database.Row>> rows =
                handedOver.stream().collect(Collectors.toMap(relation -> relation, derived::rows));
        return () -> {
            Database facts = new Database(perPacket);
            rows.forEach((relation, all) ->
                    all.forEach(row -> facts.add(relation, row.values().toArray())));
            return facts;
        };
    }

    private static Syntax.Includes with(Syntax.Includes includes, String generated) {
        return (from, name) -> {
            if (STOCK_FILES.contains(from)) {
                return Optional.of(Map.entry("rules/" + name, Theory.text(name)));
            }
            return from.isEmpty() && name.equals(GENERATED)
                    ? Optional.of(Map.entry("the rules that were made from these", generated))
                    : includes.find(from, name);
        };
    }

    private static void checkInputs(Program program) {
        for (Syntax.Directive directive : program.syntax().directives()) {
            if (directive.kind().equals("input")
                    && !STOCK_FILES.contains(directive.relation().file())
                    && !Set.of("switch", "port").contains(directive.relation().text())) {
                throw new BadInput(List.of(directive
                        .relation()
                        .fault("site rules read no fact files; state the facts here, or #include them")));
            }
        }
    }
}
