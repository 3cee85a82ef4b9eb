package flowproof.kb.store;

import flowproof.engine.diagram.Budget;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.QueryResult;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.Syntax;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.OpVisitorBase;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.walker.Walker;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.function.FunctionFactory;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.service.ServiceExecutorRegistry;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.tdb2.TDB2;

/** SPARQL 1.1 on facts. It reaches nothing but those facts: no service, no file, and no class by its name. */
final class Sparql {
    private static final String LABEL = "query";
    private static final String NO_OUTSIDE = " is not allowed: a query sees only the knowledge base";

    private final Query query = new Query();

    Sparql(String text) {
        JenaSystem.init();
        query.getPrefixMapping().setNsPrefixes(RdfMapping.prefixes());
        try {
            QueryFactory.parse(query, text, "urn:flowproof:", Syntax.syntaxSPARQL_11);
        } catch (QueryException e) {
            int line = e instanceof QueryParseException at ? Math.max(0, at.getLine()) : 0;
            throw new BadInput(List.of(new Diagnostic(
                    LABEL,
                    line,
                    0,
                    "not a SPARQL query: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    "")));
        }
        if (query.hasDatasetDescription()) {
            throw new BadInput(LABEL, "FROM" + NO_OUTSIDE + ", and GRAPH picks a source");
        }
        if (!query.isSelectType() && !query.isAskType()) {
            throw new BadInput(LABEL, "only SELECT and ASK are answered; kb export writes triples");
        }
        Walker.walk(Algebra.compile(query), new OpVisitorBase() {
            @Override
            public void visit(OpService service) {
                throw new BadInput(LABEL, "SERVICE" + NO_OUTSIDE);
            }

            @Override
            public void visit(OpBGP patterns) {
                patterns.getPattern().forEach(triple -> RdfMapping.misspelling(triple.getPredicate())
                        .ifPresent(fault -> {
                            throw new BadInput(LABEL, fault);
                        }));
            }
        });
    }

    QueryResult on(Collection<Facts> sources, Budget budget) {
        DatasetGraph data = DatasetGraphFactory.create();
        sources.forEach(facts -> RdfMapping.write(facts, quad -> {
            data.add(quad);
            data.getDefaultGraph().add(quad.asTriple());
        }));
        return on(data, budget);
    }

    QueryResult on(DatasetGraph data, Budget budget) {
        try (QueryExec run = QueryExec.dataset(data)
                .query(query)
                .set(TDB2.symUnionDefaultGraph, true)
                .set(ARQ.httpServiceAllowed, false)
                .set(ARQConstants.registryServiceExecutors, new ServiceExecutorRegistry())
                .set(ARQ.propertyFunctions, false)
                .set(ARQ.enablePropertyFunctions, false)
                .set(ARQConstants.registryFunctions, new StandardFunctions())
                .build()) {
            return budget.supervise(
                    () -> query.isAskType()
                            ? new QueryResult(List.of(), run.ask() ? List.of(List.of()) : List.of(), List.of())
                            : table(run.select()),
                    run::abort);
        } catch (QueryCancelledException stopped) {
            budget.checkTime();
            throw stopped;
        } catch (QueryException e) {
            throw new BadInput(LABEL, String.valueOf(e.getMessage()));
        }
    }

    private static QueryResult table(RowSet result) {
        List<Var> variables = result.getResultVars();
        List<List<Object>> rows = new ArrayList<>();
        result.forEachRemaining(row -> rows.add(variables.stream()
                .map(variable -> row.contains(variable) ? RdfMapping.value(row.get(variable)) : "")
                .toList()));
        return new QueryResult(variables.stream().map(Var::getVarName).toList(), rows, List.of());
    }

    /** Jena's own registry would load any class that a query names. */
    private static final class StandardFunctions extends FunctionRegistry {
        @Override
        public FunctionFactory get(String name) {
            if (!name.startsWith("http://www.w3.org/")
                    || !FunctionRegistry.get().isRegistered(name)) {
                throw new BadInput(LABEL, "<" + name + "> is no standard function");
            }
            return FunctionRegistry.get().get(name);
        }
    }
}
