package flowproof.engine.site;

import static java.util.Objects.requireNonNull;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Token;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Slot;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A site's Datalog files, added to {@code rules/site.dl}. */
public final class DatalogRules implements SiteRules {
    private final Program program;
    private final String files;
    private final BiFunction<String, String, BigInteger> values;

    /**
     * Throws {@link BadInput} if the files are no program.
     *
     * @param values reads a value of a field, and throws {@link BadInput} for a bad one
     */
    public DatalogRules(List<String> files, Syntax.Includes includes, BiFunction<String, String, BigInteger> values) {
        this.files = String.join(", ", files);
        this.values = values;
        program = Theory.extended("site.dl", files, includes);
        for (Syntax.Directive directive : program.syntax().directives()) {
            if (directive.kind().equals("input")
                    && !Set.of("switch", "port").contains(directive.relation().text())) {
                throw new BadInput(List.of(directive
                        .relation()
                        .fault("site rules read no fact files; state the facts here, or #include them")));
            }
        }
    }

    @Override
    public Agreement between(Switch a, Switch b, Theory theory) {
        Database facts = new Database(program);
        for (Switch each : List.of(a, b)) {
            facts.add("switch", each.getSide(), each.getName());
            each.namedPorts()
                    .forEach(port -> facts.add(
                            "port",
                            each.getSide(),
                            Ports.name(port),
                            each.getPorts().getOrDefault(port, "")));
        }
        theory.derive(facts);
        Ignoring rewriter = new Ignoring(new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
        facts.rows("unheeded")
                .forEach(row -> rewriter.ports.put(port(row.text(0), a, b), stated("ignored_port", row.text(1))));
        for (Database.Row row : facts.rows("one_port")) {
            long port = port(row.text(0), a, b);
            long other = port(row.text(1), a, b);
            if (!Ports.isOrdinary(port)) {
                throw fault("same_port", row.text(0), "same_port takes ordinary ports");
            }
            rewriter.aggregates
                    .computeIfAbsent(port, unused -> new Aggregate(new TreeSet<>(), place("same_port", row.text(0))))
                    .members()
                    .add(other);
        }
        for (Database.Row row : facts.rows("ignored_field")) {
            if (SiteFields.find(row.text(0)).isEmpty()) {
                throw fault(
                        "ignored_field", row.text(0), row.text(0) + " is no field of a packet that leaves a switch");
            }
            rewriter.fields.put(row.text(0), stated("ignored_field", row.text(0)));
        }
        Map<Renumbering, String> renumberings = new LinkedHashMap<>();
        facts.rows("renumbered").forEach(row -> renumberings.put(renumbering(row), place("renumbered", row.text(1))));
        return new Agreement(rewriter, rewriter, renumberings, true);
    }

    private Renumbering renumbering(Database.Row row) {
        try {
            return new Renumbering(
                    row.text(0), values.apply(row.text(0), row.text(1)), values.apply(row.text(0), row.text(2)));
        } catch (BadInput bad) {
            throw fault("renumbered", row.text(1), bad.faults().get(0).message());
        } catch (IllegalArgumentException bad) {
            throw fault("renumbered", row.text(1), String.valueOf(bad.getMessage()));
        }
    }

    /** By its name in a listing, or else as a flow would give it. */
    private long port(String text, Switch a, Switch b) {
        return Stream.of(a, b)
                .flatMap(each -> each.getPorts().entrySet().stream())
                .filter(port -> port.getValue().equals(text) && !text.matches("\\d+"))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseGet(() -> {
                    try {
                        return values.apply("in_port", text).longValue();
                    } catch (BadInput bad) {
                        throw fault("", text, "\"" + text + "\" is no port of these switches");
                    }
                });
    }

    private String stated(String relation, String value) {
        return relation + "(\"" + value + "\"), by " + place(relation, value);
    }

    private String place(String relation, String value) {
        return source(relation, value)
                .map(token -> token.file() + ":" + token.line())
                .orElse(files);
    }

    private BadInput fault(String relation, String value, String message) {
        return new BadInput(List.of(
                source(relation, value).map(token -> token.fault(message)).orElse(Diagnostic.of(files, message))));
    }

    /** The clause that names the value, or else the first rule for the relation. */
    private Optional<Token> source(String relation, String value) {
        List<Literal.Atom> heads = program.syntax().clauses().stream()
                .map(Syntax.Clause::head)
                .filter(head -> relation.isEmpty() || head.relation().equals(relation))
                .toList();
        return heads.stream()
                .filter(head -> head.terms().stream()
                        .anyMatch(term ->
                                term instanceof Term.Text text && text.value().equals(value)))
                .findFirst()
                .or(() -> heads.stream()
                        .filter(head -> !relation.isEmpty() && !(head.terms().get(0) instanceof Term.Text))
                        .findFirst())
                .map(Literal.Atom::token);
    }

    private record Aggregate(SortedSet<Long> members, String place) {}

    /** What the relations mean for an output. Ports and fields come with the words for the rule that named them. */
    private record Ignoring(Map<Long, String> ports, Map<Long, Aggregate> aggregates, Map<String, String> fields)
            implements Rewriter {
        @Override
        public List<Output> rewrite(Arrival arrival, List<Output> outputs, Consumer<String> used) {
            return outputs.stream()
                    .filter(output -> isHeeded(output, used))
                    .flatMap(output -> aggregated(arrival, output, used).stream())
                    .map(output -> blanked(output, used))
                    .toList();
        }

        private boolean isHeeded(Output output, Consumer<String> used) {
            Optional<String> rule = ports.entrySet().stream()
                    .filter(port -> (port.getKey() >= Ports.NORMAL && port.getKey() <= Ports.CONTROLLER)
                            ? output.isTo(Ports.name(port.getKey()))
                            : output.isTo(port.getKey()))
                    .map(Map.Entry::getValue)
                    .findFirst();
            rule.ifPresent(used);
            return rule.isEmpty();
        }

        /** A switch sends nothing back where it came from unless told to, so one member sends nothing to another. */
        private Optional<Output> aggregated(Arrival arrival, Output output, Consumer<String> used) {
            for (Map.Entry<Long, Aggregate> port : aggregates.entrySet()) {
                SortedSet<Long> members = port.getValue().members();
                if (output.isTo(port.getKey())) {
                    used.accept("same_port: "
                            + members.stream().map(Ports::name).collect(Collectors.joining(" and "))
                            + " are one port, by "
                            + requireNonNull(aggregates.get(members.first())).place());
                    boolean turnsBack = members.stream()
                            .anyMatch(member -> !member.equals(port.getKey()) && arrival.isFrom(member));
                    return turnsBack ? Optional.empty() : Optional.of(output.to(members.first()));
                }
            }
            return Optional.of(output);
        }

        private Output blanked(Output output, Consumer<String> used) {
            Output result = output;
            for (Map.Entry<String, String> field : fields.entrySet()) {
                used.accept(field.getValue());
                result = result.without(field.getKey());
            }
            return result;
        }

        @Override
        public boolean takesOutputsSingly() {
            return true;
        }

        @Override
        public Set<Slot> slots() {
            return fields.keySet().stream()
                    .flatMap(field -> SiteFields.get(field).runs().stream())
                    .map(Bits.Run::slot)
                    .collect(Collectors.toSet());
        }
    }
}
