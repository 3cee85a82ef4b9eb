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
import flowproof.kb.facts.Vocabulary;
import flowproof.kb.model.Catalog;
import flowproof.kb.query.Demand;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The computations of {@code fit}, {@code tau} and {@code dominates}. Each covers one program, or one pair. */
final class CapacityFacts {
    private final Catalog catalog;
    private final Theory theory;
    private final Collection<String> doubts;

    /** The reasons for whatever stays undecided are added to the doubts. */
    CapacityFacts(Catalog catalog, Theory theory, Collection<String> doubts) {
        this.catalog = catalog;
        this.theory = theory;
        this.doubts = doubts;
    }

    List<Computation> computations(Demand demand) {
        return switch (demand.relation()) {
            case "tau" ->
                catalog.named("program", demand.text(0)).stream()
                        .map(program -> tau(program, demand))
                        .toList();
            case "dominates" -> pairs(demand, "pipeline", this::dominance);
            default -> pairs(demand, "program", this::fit);
        };
    }

    private Computation fit(String program, String pipeline) {
        return new Computation(catalog.derived("fit", List.of(program, pipeline)), facts -> {
            ComputationalLoad load = new ComputationalLoad(catalog.program(program), theory.budget());
            Datapath datapath = catalog.pipeline(pipeline);
            Fit fit = decide(load, datapath);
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
    private Fit decide(ComputationalLoad load, Datapath pipeline) {
        try {
            return Installation.fit(load, pipeline, theory);
        } catch (BadInput bad) {
            return new Fit.Undecided(bad.faults().get(0).message());
        }
    }

    private Computation dominance(String first, String second) {
        return new Computation(catalog.derived("dominates", List.of(first, second)), facts -> {
            if (Capacity.dominates(catalog.pipeline(first), catalog.pipeline(second), theory)) {
                facts.add("dominates", first, second);
            }
            return true;
        });
    }

    private Computation tau(String program, Demand demand) {
        Optional<String> fields = demand.text(1).map(Vocabulary::bare);
        return new Computation(
                catalog.derived("tau" + fields.map(set -> "{" + set + "}").orElse(""), List.of(program)), facts -> {
                    ComputationalLoad load = new ComputationalLoad(catalog.program(program), theory.budget());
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

    private List<Computation> pairs(
            Demand demand, String firstKind, BiFunction<String, String, Computation> computation) {
        List<String> pipelines = catalog.named("pipeline", demand.text(1));
        return catalog.named(firstKind, demand.text(0)).stream()
                .flatMap(first -> pipelines.stream().map(second -> computation.apply(first, second)))
                .toList();
    }
}
