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
import flowproof.engine.site.Cookies;
import flowproof.engine.text.BadInput;
import flowproof.kb.computed.ComputedFacts;
import flowproof.kb.computed.Evidence;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.QueryResult;
import flowproof.kb.facts.RelationInfo;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.facts.Vocabulary;
import flowproof.kb.model.Catalog;
import flowproof.kb.model.ModelReader;
import flowproof.kb.query.Demand;
import flowproof.kb.query.Goal;
import flowproof.kb.query.QueryText;
import flowproof.kb.store.StoreOverlay;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Answers queries on a store, the sources loaded beside it, and the rules stated so far. An instance is for one thread.
 *
 * <p>A query is evaluated bottom-up on just the facts that it {@linkplain Demand demands}. Where a match comes from a join,
 * the evaluation yields further demands, and is repeated with their facts until it yields no new one.
 */
public final class Reasoner {
    private final StoreOverlay sources;
    private final Catalog catalog;
    private final ComputedFacts computed;
    private final List<QueryText> rules = new ArrayList<>();

    public Reasoner(Optional<Path> store, ModelReader models) {
        sources = new StoreOverlay(store);
        catalog = new Catalog(sources, models);
        computed = new ComputedFacts(sources, catalog);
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
    public Optional<RelationInfo> define(QueryText text) {
        int before = Goal.program(rules).syntax().clauses().size();
        Program program =
                Goal.program(Stream.concat(rules.stream(), Stream.of(text)).toList());
        rules.add(text);
        return program.syntax().clauses().stream()
                .skip(before)
                .reduce((first, second) -> second)
                .map(clause -> program.schemas().get(clause.head().relation()))
                .map(Reasoner::describe);
    }

    public void forgetRules() {
        rules.clear();
    }

    /** The stock relations and the user's. */
    public List<RelationInfo> relations() {
        return Goal.program(rules).schemas().values().stream()
                .filter(relation -> !relation.name().equals(Goal.WANTED))
                .map(Reasoner::describe)
                .toList();
    }

    private static RelationInfo describe(Program.Schema relation) {
        return new RelationInfo(
                relation.name(),
                relation.attributes(),
                Vocabulary.meaning(relation.name()).orElse("By your rules."));
    }

    /** The files that a switch or a host was read from; none if an earlier version stored it. */
    public List<SourceFile> files(String source) {
        return catalog.files(source);
    }

    /** The text of a program or a pipeline under the name "", and those of its maps. */
    public Map<String, String> texts(String source) {
        return catalog.texts(source);
    }

    /** Answers a goal. Rules are defined, and the answer is then the relation of the last. */
    public QueryResult ask(QueryText text, Budget budget) {
        Goal goal = Goal.of(rules, text.isRules() ? defineAsGoal(text) : text);
        Set<String> doubts = new LinkedHashSet<>();
        Database facts = derive(goal, budget, doubts);
        return new QueryResult(
                goal.columns(),
                facts.rows(Goal.ANSWER).stream().map(Database.Row::values).toList(),
                List.copyOf(doubts));
    }

    private QueryText defineAsGoal(QueryText text) {
        // The last full stop may be left out. It goes on a line of its own, clear of any comment.
        RelationInfo last = define(
                        new QueryText(text.name(), text.text().stripTrailing().replaceFirst("\\.?$", "\n.")))
                .orElseThrow(() -> new BadInput(text.name(), "has no rule"));
        return new QueryText(text.name(), last.signature());
    }

    /** Answers in SPARQL, which sees the stored and loaded facts but runs no rules. */
    public QueryResult sparql(String query, Budget budget) {
        return sources.sparql(query, budget);
    }

    /** The proof of a fact, or where each of its rules fails; and then the evidence for the computed facts behind it. */
    public List<Explanation> explain(QueryText fact, Budget budget) {
        Goal goal = Goal.of(rules, fact);
        if (goal.onlyAtom()
                .filter(atom -> atom.terms().stream()
                        .allMatch(term -> term instanceof Term.Text || term instanceof Term.Numeral))
                .isEmpty()) {
            throw new BadInput(fact.name(), "why takes one fact, with a constant for each attribute");
        }
        Set<String> doubts = new LinkedHashSet<>();
        Explanation proof = Explainer.parse(derive(goal, budget, doubts), fact.text());
        Evidence evidence = new Evidence(
                catalog,
                new Theory(DatalogEngine.EMBEDDED, budget),
                goal.program().directed("input"));
        List<Explanation> all = new ArrayList<>(List.of(evidence.extend(proof)));
        doubts.forEach(doubt -> all.add(new Explanation("undecided: " + doubt, "", List.of())));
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
                        Capacity.explainDominance(catalog.pipeline(first), catalog.pipeline(second), budget)));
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
        Set<String> stock = goal.program().directed("input");
        Map<Demand, List<List<Object>>> given = new LinkedHashMap<>();
        List<Demand> open = goal.demands().stream()
                .filter(demand -> stock.contains(demand.relation()) && !demand.isJoined())
                .toList();
        while (true) {
            for (Demand demand : open) {
                budget.checkTime();
                given.put(demand, selected(demand, rows(demand, theory, doubts)));
            }
            Database facts = new Database(goal.program());
            given.forEach((demand, rows) -> rows.forEach(row -> facts.add(demand.relation(), row.toArray())));
            open = theory.derive(facts).rows(Goal.WANTED).stream()
                    .flatMap(wanted -> goal.demands().stream()
                            .filter(demand ->
                                    demand.isJoined() && demand.relation().equals(wanted.text(0)))
                            .map(demand -> demand.with(wanted.text(1))))
                    .filter(demand -> !given.containsKey(demand))
                    .distinct()
                    .toList();
            if (open.isEmpty()) {
                return facts;
            }
        }
    }

    private List<List<Object>> rows(Demand demand, Theory theory, Collection<String> doubts) {
        if (Vocabulary.isComputed(demand.relation())) {
            return computed.rows(demand, theory, doubts);
        }
        String about = Vocabulary.schema(demand.relation()).attributes().get(0);
        if (about.equals("program") || about.equals("switch")) {
            demand.text(0).ifPresent(name -> catalog.check(about, name));
        }
        boolean isOfPipeline = about.equals("pipeline");
        return demand.text(0)
                .filter(name -> isOfPipeline && !sources.all().containsKey(name))
                .map(name -> computed.pipeline(name, theory).rows(demand.relation()))
                .orElseGet(
                        () -> sources.rows(demand.relation(), demand.constants().get(0)));
    }

    /** The rows that have the demanded constants, in the query's spelling of those. */
    private List<List<Object>> selected(Demand demand, List<List<Object>> rows) {
        Stream<List<Object>> kept = rows.stream();
        for (int i = 0; i < demand.constants().size(); i++) {
            int column = i;
            if (demand.constants().get(column).isPresent()) {
                Object spelled = demand.constants().get(column).orElseThrow();
                kept = kept.filter(has(demand.relation(), column, spelled)).map(row -> {
                    List<Object> respelled = new ArrayList<>(row);
                    respelled.set(column, spelled);
                    return respelled;
                });
            }
        }
        return kept.toList();
    }

    private Predicate<List<Object>> has(String relation, int column, Object value) {
        String attribute = Vocabulary.schema(relation).attributes().get(column);
        if (relation.equals("flow") && attribute.equals("match")) {
            return catalog.hasMatch(value.toString());
        } else if (attribute.equals("cookie")) {
            Cookies wanted = Cookies.parse(value.toString())
                    .orElseThrow(() ->
                            new BadInput("query", "a cookie is a number of 64 bits, or value/mask, and not " + value));
            return row -> Cookies.parse(row.get(column).toString())
                    .filter(own -> wanted.include(own.value()))
                    .isPresent();
        }
        Object wanted = Vocabulary.canonical(attribute, value);
        return row -> Vocabulary.canonical(attribute, row.get(column)).equals(wanted);
    }
}
