package flowproof.kb;

import flowproof.engine.capacity.Capacity;
import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Explainer;
import flowproof.engine.datalog.Explanation;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.kb.query.Demand;
import flowproof.kb.query.Goal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One user's view of the knowledge base: a store, the files loaded beside it, and the rules stated so far. */
public final class Knowledge {
    private final Sources sources;
    private final Library library;
    private final ComputedFacts computed;
    private final List<Goal.Text> rules = new ArrayList<>();

    public Knowledge(Optional<Path> store, Models models) {
        sources = new Sources(store);
        library = new Library(sources, models);
        computed = new ComputedFacts(sources, library);
    }

    public void load(Facts facts) {
        sources.load(facts);
    }

    /** The files and audits, without what was derived from them. */
    public List<SourceInfo> sources() {
        sources.refresh();
        return sources.all().values().stream().filter(SourceInfo::isShown).toList();
    }

    /** Adds rules or facts, and returns the relation of the last. Throws {@link BadInput}, and keeps none, if they are faulty. */
    public Optional<Program.Schema> define(Goal.Text text) {
        int before = Goal.program(Vocabulary.FILE, rules).syntax().clauses().size();
        Program program = Goal.program(
                Vocabulary.FILE, Stream.concat(rules.stream(), Stream.of(text)).toList());
        rules.add(text);
        return program.syntax().clauses().stream()
                .skip(before)
                .reduce((first, second) -> second)
                .map(clause -> program.schemas().get(clause.head().relation()));
    }

    public void forgetRules() {
        rules.clear();
    }

    public Collection<Program.Schema> relations() {
        return Goal.program(Vocabulary.FILE, rules).schemas().values();
    }

    public Answer ask(Goal.Text text, Budget budget) {
        Goal goal = Goal.of(Vocabulary.FILE, rules, text);
        Set<String> doubts = new LinkedHashSet<>();
        Database facts = derive(goal, budget, doubts);
        return new Answer(
                goal.columns(),
                facts.rows(Goal.ANSWER).stream().map(Database.Row::values).toList(),
                List.copyOf(doubts));
    }

    public Answer sparql(String query, Budget budget) {
        return sources.sparql(query, budget);
    }

    /** The proof of a fact, or where each of its rules fails; and then the evidence for the computed facts behind it. */
    public List<Explanation> explain(Goal.Text fact, Budget budget) {
        Goal goal = Goal.of(Vocabulary.FILE, rules, fact);
        if (goal.onlyAtom()
                .filter(atom -> atom.terms().stream()
                        .allMatch(term -> term instanceof Term.Text || term instanceof Term.Numeral))
                .isEmpty()) {
            throw new BadInput(fact.name(), "why takes one fact, with a constant for each attribute");
        }
        List<Explanation> all =
                new ArrayList<>(List.of(Explainer.parse(derive(goal, budget, new HashSet<>()), fact.text())));
        for (Demand demand : goal.demands()) {
            if (demand.relation().equals("fit")
                    && demand.text(0).isPresent()
                    && demand.text(1).isPresent()) {
                all.add(evidenceOfFit(demand, budget));
            } else if (demand.relation().equals("dominates")
                    && demand.text(0).isPresent()
                    && demand.text(1).isPresent()) {
                String first = demand.text(0).orElseThrow();
                String second = demand.text(1).orElseThrow();
                all.add(new Explanation(
                        "with " + first + " as a and " + second + " as b, path by path:",
                        "",
                        Capacity.explainDominance(library.pipeline(first), library.pipeline(second), budget)));
            }
        }
        return all;
    }

    private Explanation evidenceOfFit(Demand fit, Budget budget) {
        Theory theory = new Theory(DatalogEngine.EMBEDDED, budget);
        List<Object> verdict = computed.rows(fit, theory, new HashSet<>()).get(0);
        List<Explanation> steps =
                computed.rows(new Demand("fit_step", fit.constants()), theory, new HashSet<>()).stream()
                        .sorted(Comparator.comparing(row -> (Integer) row.get(2)))
                        .map(row -> new Explanation(row.get(3).toString(), "", List.of()))
                        .toList();
        return new Explanation(
                verdict.get(0) + " on " + verdict.get(1) + ": " + verdict.get(2) + ": " + verdict.get(3), "", steps);
    }

    private Database derive(Goal goal, Budget budget, Collection<String> doubts) {
        sources.refresh();
        Theory theory = new Theory(DatalogEngine.EMBEDDED, budget);
        Set<String> needed = goal.demands().stream().map(Demand::relation).collect(Collectors.toSet());
        Database facts = new Database(goal.program().keeping(needed));
        for (Demand demand : goal.demands()) {
            if (Vocabulary.stored().contains(demand.relation())) {
                budget.checkTime();
                add(demand, rows(demand, theory, doubts), facts);
            }
        }
        return theory.derive(facts);
    }

    private List<List<Object>> rows(Demand demand, Theory theory, Collection<String> doubts) {
        if (Vocabulary.COMPUTED.contains(demand.relation())) {
            return computed.rows(demand, theory, doubts);
        }
        String about = Vocabulary.schema(demand.relation()).attributes().get(0);
        if (about.equals("program") || about.equals("switch")) {
            demand.text(0).ifPresent(name -> library.check(about, name));
        }
        boolean isOfPipeline = about.equals("pipeline");
        return demand.text(0)
                .filter(name -> isOfPipeline && !sources.all().containsKey(name))
                .map(name -> computed.pipeline(name, theory).rows(demand.relation()))
                .orElseGet(
                        () -> sources.rows(demand.relation(), demand.constants().get(0)));
    }

    /** Adds the rows that have the demanded constants, in the query's spelling of those. */
    private static void add(Demand demand, List<List<Object>> rows, Database facts) {
        List<String> attributes = Vocabulary.schema(demand.relation()).attributes();
        Stream<Object[]> kept = rows.stream().map(List::toArray);
        for (int i = 0; i < attributes.size(); i++) {
            int column = i;
            if (demand.constants().get(column).isPresent()) {
                Object spelled = demand.constants().get(column).orElseThrow();
                Object wanted = Vocabulary.canonical(attributes.get(column), spelled);
                kept = kept.filter(row -> Vocabulary.canonical(attributes.get(column), row[column])
                                .equals(wanted))
                        .peek(row -> row[column] = spelled);
            }
        }
        kept.forEach(row -> facts.add(demand.relation(), row));
    }
}
