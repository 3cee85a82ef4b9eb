package flowproof.engine.datalog;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.diagram.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Semi-naive evaluation, stratum by stratum. In each round a recursive rule runs once for each of its recursive atoms,
 * which reads only the last round's rows; the atoms before it read only older ones, so no join is made twice.
 */
final class Evaluator {
    private final Database facts;
    private final Budget budget;

    /** A rule with the place of the atom that reads the last round, or -1. It is compiled when it first can fire. */
    private final class Version {
        private final Program.Checked rule;
        private final int delta;
        private @Nullable Runnable compiled;

        Version(Program.Checked rule, int delta) {
            this.rule = rule;
            this.delta = delta;
        }

        void run(Set<String> stratum) {
            List<Literal> body = rule.clause().body();
            for (int i = 0; i < body.size(); i++) {
                if (body.get(i) instanceof Literal.Atom atom
                        && !atom.negated()
                        && first(i) == limit(i, facts.relation(atom.relation()), stratum)) {
                    return;
                }
            }
            compiled = compiled == null ? compile(stratum) : compiled;
            compiled.run();
        }

        private int first(int place) {
            return place == delta
                    ? roundStart(
                            facts.relation(((Literal.Atom) rule.clause().body().get(place)).relation()), 1)
                    : 0;
        }

        private int limit(int place, Relation relation, Set<String> stratum) {
            return stratum.contains(relation.schema().name())
                    ? roundStart(relation, place < delta ? 1 : 0)
                    : relation.size();
        }

        private Runnable compile(Set<String> stratum) {
            Syntax.Clause clause = rule.clause();
            Plan plan = new Plan(facts, rule.typing(), budget);
            Relation head = facts.relation(clause.head().relation());
            Expressions.Value[] values =
                    clause.head().terms().stream().map(plan::value).toArray(Expressions.Value[]::new);
            int[] tuple = new int[values.length];
            List<Literal> ordered = Plan.order(
                    clause.body(), Set.of(), delta < 0 ? null : clause.body().get(delta));
            Step join =
                    plan.compile(ordered, Set.of(), Term.variables(clause.head().terms(), true), variables -> {
                        for (int i = 0; i < tuple.length; i++) {
                            tuple[i] = values[i].of(variables);
                        }
                        head.add(tuple);
                        return tuple.length == 0;
                    });
            Map<Scan, Integer> places = new HashMap<>();
            plan.scans()
                    .forEach((literal, scan) -> places.put(scan, clause.body().indexOf(literal)));
            int[] variables = plan.newVariables();
            return () -> {
                places.forEach((scan, place) ->
                        scan.window(place < 0 ? 0 : first(place), limit(place, scan.relation(), stratum)));
                join.run(variables);
            };
        }
    }

    private Evaluator(Database facts, Budget budget) {
        this.facts = facts;
        this.budget = budget;
    }

    static void run(Database facts, Budget budget) {
        facts.program().strata().forEach(new Evaluator(facts, budget)::evaluate);
    }

    private void evaluate(Set<String> stratum) {
        List<Version> recursive = new ArrayList<>();
        startRound(stratum);
        for (String name : stratum) {
            for (Program.Checked rule : facts.program().rules(name)) {
                List<Literal> body = rule.clause().body();
                int[] places = IntStream.range(0, body.size())
                        .filter(i -> body.get(i) instanceof Literal.Atom atom && stratum.contains(atom.relation()))
                        .toArray();
                Arrays.stream(places).forEach(place -> recursive.add(new Version(rule, place)));
                if (places.length == 0) {
                    new Version(rule, -1).run(stratum);
                }
            }
        }
        for (boolean grew = true; grew; ) {
            budget.checkTime();
            startRound(stratum);
            recursive.forEach(version -> version.run(stratum));
            grew = stratum.stream()
                    .map(facts::relation)
                    .anyMatch(relation -> relation.size() > roundStart(relation, 0));
        }
    }

    private void startRound(Set<String> stratum) {
        stratum.stream().map(facts::relation).forEach(relation -> relation.rounds()
                .add(relation.size()));
    }

    /** How many rows there were so many rounds ago. The given facts count as part of the first round. */
    private static int roundStart(Relation relation, int ago) {
        int round = relation.rounds().size() - 1 - ago;
        return round <= 0 ? 0 : relation.rounds().get(round);
    }
}
