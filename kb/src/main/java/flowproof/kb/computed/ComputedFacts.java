package flowproof.kb.computed;

import flowproof.engine.capacity.Capacity;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Fit;
import flowproof.engine.compile.Installation;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.MatchField;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.ModelFacts;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.facts.Vocabulary;
import flowproof.kb.model.Catalog;
import flowproof.kb.query.Demand;
import flowproof.kb.store.StoreOverlay;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The facts that are too costly to derive for everything in advance. Each is computed once, when a query demands it. */
public final class ComputedFacts {
    private final StoreOverlay sources;
    private final Catalog library;
    private final Map<SourceInfo, Facts> known = new HashMap<>();

    public ComputedFacts(StoreOverlay sources, Catalog library) {
        this.sources = sources;
        this.library = library;
    }

    /** At least the demanded facts. Whatever stayed undecided is added to the doubts. */
    public List<List<Object>> rows(Demand demand, Theory theory, Collection<String> doubts) {
        BehaviourFacts behaviours = new BehaviourFacts(library, theory, doubts);
        List<Computation> tasks =
                switch (demand.relation()) {
                    case "tau" ->
                        names(demand, 0, "program").stream()
                                .map(program -> tau(program, demand, theory, doubts))
                                .toList();
                    case "dominates" -> pairs(demand, "pipeline", (first, second) -> dominance(first, second, theory));
                    case "fit", "fit_step" ->
                        pairs(demand, "program", (program, pipeline) -> fit(program, pipeline, theory, doubts));
                    default -> behaviours.tasks(demand);
                };
        sources.recall(tasks.stream()
                        .map(Computation::source)
                        .filter(source -> !known.containsKey(source))
                        .toList())
                .forEach(facts -> known.put(facts.source(), facts));
        List<Facts> fresh = new ArrayList<>();
        List<List<Object>> rows = new ArrayList<>();
        for (Computation task : tasks) {
            Facts facts = known.get(task.source());
            if (facts == null) {
                facts = Facts.of(task.source());
                if (task.work().test(facts)) {
                    known.put(task.source(), facts);
                    fresh.add(facts);
                }
                theory.budget().checkTime();
            }
            rows.addAll(facts.rows(demand.relation()));
        }
        sources.keep(fresh);
        behaviours.checkRefusals();
        return rows;
    }

    /** The facts of a pipeline that is no source: one that ships with the product, or one with changed sizes. */
    public Facts pipeline(String name, Theory theory) {
        return known.computeIfAbsent(library.derived("pipeline", List.of(name)), source -> {
            Facts facts = new Facts(name);
            ModelFacts.state(library.pipeline(name), theory, facts);
            return facts;
        });
    }

    private Computation fit(String program, String pipeline, Theory theory, Collection<String> doubts) {
        return new Computation(library.derived("fit", List.of(program, pipeline)), facts -> {
            ComputationalLoad load = new ComputationalLoad(library.program(program), theory.budget());
            Datapath datapath = library.pipeline(pipeline);
            Fit fit = decide(load, datapath, theory);
            facts.add("fit", program, pipeline, fit.verdict(), fit.reason());
            List<String> steps = new ArrayList<>();
            if (fit instanceof Fit.Fits yes) {
                steps.addAll(yes.derivation());
            } else if (fit instanceof Fit.DoesNotFit no) {
                steps.addAll(no.derivation());
                steps.add("what would help: " + no.remedy());
            } else {
                doubts.add(program + " on " + pipeline + ": " + fit.reason());
            }
            datapath.assumptions().forEach(assumption -> steps.add("assumed: " + assumption));
            IntStream.range(0, steps.size())
                    .forEach(i -> facts.add("fit_step", program, pipeline, i + 1, steps.get(i)));
            return !(fit instanceof Fit.Undecided);
        });
    }

    /** Among many pairs, one whose pipeline names a field that the program lacks must not stop the others. */
    private static Fit decide(ComputationalLoad load, Datapath pipeline, Theory theory) {
        try {
            return Installation.fit(load, pipeline, theory);
        } catch (BadInput bad) {
            return new Fit.Undecided(bad.faults().get(0).message());
        }
    }

    private Computation dominance(String first, String second, Theory theory) {
        return new Computation(library.derived("dominates", List.of(first, second)), facts -> {
            if (Capacity.dominates(library.pipeline(first), library.pipeline(second), theory)) {
                facts.add("dominates", first, second);
            }
            return true;
        });
    }

    private Computation tau(String program, Demand demand, Theory theory, Collection<String> doubts) {
        Optional<String> fields = demand.text(1).map(Vocabulary::bare);
        return new Computation(
                library.derived("tau" + fields.map(set -> "{" + set + "}").orElse(""), List.of(program)), facts -> {
                    ComputationalLoad load = new ComputationalLoad(library.program(program), theory.budget());
                    Set<Object> own = load.program().fields().stream()
                            .map(MatchField::key)
                            .collect(Collectors.toSet());
                    if (demand.text(0).isEmpty()
                            && fields.filter(set -> !own.containsAll((Set<?>) Vocabulary.canonical("fields", set)))
                                    .isPresent()) {
                        return true;
                    }
                    try {
                        load.actions();
                        for (Set<String> keys : fields.map(set -> List.of(load.keys(set, "query")))
                                .orElseGet(load::usualSets)) {
                            facts.add(
                                    "tau",
                                    program,
                                    load.names(keys),
                                    load.classes(load.program().result(), keys).count(),
                                    ComputationalLoad.bound(load.program().result(), keys));
                        }
                        return true;
                    } catch (LimitExceeded limit) {
                        doubts.add("the classes of " + program + ": " + limit.reason());
                        return false;
                    }
                });
    }

    private List<Computation> pairs(Demand demand, String firstKind, BiFunction<String, String, Computation> task) {
        List<String> pipelines = names(demand, 1, "pipeline");
        return names(demand, 0, firstKind).stream()
                .flatMap(first -> pipelines.stream().map(second -> task.apply(first, second)))
                .toList();
    }

    private List<String> names(Demand demand, int column, String kind) {
        demand.text(column).ifPresent(name -> library.check(kind, name));
        return demand.text(column).map(List::of).orElseGet(() -> sources.named(kind));
    }
}
