package flowproof.kb.computed;

import flowproof.engine.datalog.Theory;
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

/**
 * Memoises the facts that are too costly to derive for everything in advance. They are computed when a query demands them,
 * and kept in memory and in the store under a digest of their sources and of this build. So a kept fact is never stale.
 * An undecided result is not kept, since a query with more time may decide it.
 */
public final class ComputedFacts {
    private final StoreOverlay sources;
    private final Catalog catalog;
    private final Map<SourceInfo, Facts> known = new HashMap<>();

    public ComputedFacts(StoreOverlay sources, Catalog catalog) {
        this.sources = sources;
        this.catalog = catalog;
    }

    /** At least the demanded facts. Whatever stayed undecided is added to the doubts. */
    public List<List<Object>> rows(Demand demand, Theory theory, Collection<String> doubts) {
        BehaviourFacts behaviour = new BehaviourFacts(catalog, theory, doubts);
        List<Computation> computations = Vocabulary.isOfBehaviour(demand.relation())
                ? behaviour.computations(demand)
                : new CapacityFacts(catalog, theory, doubts).computations(demand);
        sources.recall(computations.stream()
                        .map(Computation::source)
                        .filter(source -> !known.containsKey(source))
                        .toList())
                .forEach(facts -> known.put(facts.source(), facts));
        List<Facts> fresh = new ArrayList<>();
        List<List<Object>> rows = new ArrayList<>();
        for (Computation computation : computations) {
            Facts facts = known.get(computation.source());
            if (facts == null) {
                facts = Facts.of(computation.source());
                if (computation.work().test(facts)) {
                    known.put(computation.source(), facts);
                    fresh.add(facts);
                }
                theory.budget().checkTime();
            }
            rows.addAll(facts.rows(demand.relation()));
        }
        sources.keep(fresh);
        behaviour.checkRefusals();
        return rows;
    }

    /** The facts of a pipeline that is no source: one that ships with the product, or one with changed sizes. */
    public Facts pipeline(String name, Theory theory) {
        return known.computeIfAbsent(catalog.derived("pipeline", List.of(name)), source -> {
            Facts facts = new Facts(name);
            ModelFacts.state(catalog.pipeline(name), theory, facts);
            return facts;
        });
    }
}
