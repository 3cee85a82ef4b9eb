package flowproof.engine.placement;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Explainer;
import flowproof.engine.datalog.Explanation;
import flowproof.engine.datalog.Theory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the tables of a P4 program read and write and where control goes, from which {@code rules/dependencies.dl} derives the rest. */
public final class ControlFacts {
    /** Stands for the end of a pipeline. */
    public static final String END = "";

    private final Database facts = Theory.facts("dependencies.dl");

    public void next(String table, String next) {
        facts.add("next", table, next);
    }

    public void matches(String table, String field) {
        facts.add("matches", table, field);
    }

    public void reads(String table, String field) {
        facts.add("reads", table, field);
    }

    public void writes(String table, String field) {
        facts.add("writes", table, field);
    }

    /** One for each pair of tables and each kind that holds between them. */
    public List<Dependency> derive(Theory theory) {
        Map<List<Object>, List<String>> fields = new LinkedHashMap<>();
        theory.derive(facts).rows("depends").forEach(row -> fields.computeIfAbsent(
                        row.values().subList(0, 3), unused -> new ArrayList<>())
                .add(row.text(3)));
        return fields.entrySet().stream()
                .map(each -> new Dependency(
                        each.getKey().get(0).toString(),
                        each.getKey().get(1).toString(),
                        Dependency.Cause.named(each.getKey().get(2).toString()).orElseThrow(),
                        each.getValue().stream()
                                .filter(field -> !field.isEmpty())
                                .toList()))
                .toList();
    }

    /** Once the embedded engine has derived it. */
    public Explanation explain(Dependency dependency) {
        return Explainer.of(
                        facts,
                        "depends",
                        dependency.from(),
                        dependency.to(),
                        dependency.cause(),
                        dependency.fields().stream().findFirst().orElse(""))
                .downTo(1);
    }
}
