package flowproof.kb.query;

import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.text.BadInput;
import flowproof.kb.facts.Vocabulary;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A question in Datalog: a rule's body, whose variables are the columns of the answer.
 *
 * @param program the stock rules and the user's, as far as the answer needs them, and one for that
 */
public record Goal(Program program, List<String> columns, Set<Demand> demands) {
    /** The relation that holds each match with which the question joins a relation on traffic. */
    public static final String WANTED = "wanted?";

    public static final String ANSWER = "answer?";

    /** Throws {@link BadInput} with the place of each fault in the user's own text. */
    public static Goal of(List<QueryText> rules, QueryText body) {
        QueryText bare = new QueryText(
                body.name(),
                body.text().replaceFirst("^(\\s*)\\?-", "$1  ").stripTrailing().replaceFirst("[.?]$", ""));
        Function<String, List<QueryText>> withHead = head -> Stream.concat(
                        rules.stream(),
                        Stream.of(
                                new QueryText("", ANSWER + "(" + head + ") :-"),
                                new QueryText(bare.name(), bare.text() + ".")))
                .toList();
        List<Syntax.Clause> clauses = syntax(withHead.apply("")).clauses();
        List<Syntax.Clause> own = clauses.stream()
                .dropWhile(clause -> !clause.head().relation().equals(ANSWER))
                .toList();
        if (own.stream().anyMatch(clause -> !clause.head().relation().equals(ANSWER))) {
            throw new BadInput(body.name(), "is more than one goal; join its parts with commas");
        }
        List<String> columns = Term.variables(own.get(0).terms(), false).stream()
                .filter(name -> !name.startsWith("_") && !name.startsWith("@"))
                .toList();
        Syntax asked = program(withHead.apply(String.join(", ", columns))).syntax();
        Set<Demand> demands = new Demand(ANSWER, Collections.nCopies(columns.size(), Optional.empty())).closure(asked);
        Set<String> needed = demands.stream().map(Demand::relation).collect(Collectors.toSet());
        Syntax pruned = new Syntax(
                asked.types(),
                asked.relations(),
                asked.clauses().stream()
                        .filter(clause -> needed.contains(clause.head().relation()))
                        .toList(),
                asked.directives(),
                asked.logic());
        return new Goal(Program.of(new TrafficJoins(pruned).addTo(pruned)), columns, demands);
    }

    /** The stock rules and the user's as one program. The user's relations need no declaration. */
    public static Program program(List<QueryText> rules) {
        List<QueryText> all = Stream.concat(
                        Stream.of(new QueryText(
                                "declarations",
                                TrafficJoins.DECLARATION + InferredDeclarations.missingIn(syntax(rules)))),
                        rules.stream())
                .toList();
        return Program.of(SizeComparisons.asNumbers(syntax(all)));
    }

    /** The atom, if the goal is one atom and no more. */
    public Optional<Literal.Atom> onlyAtom() {
        List<Syntax.Clause> own = program.syntax().clauses().stream()
                .filter(clause -> clause.head().relation().equals(ANSWER))
                .toList();
        return own.size() == 1
                        && own.get(0).body().size() == 1
                        && own.get(0).body().get(0) instanceof Literal.Atom atom
                        && !atom.negated()
                ? Optional.of(atom)
                : Optional.empty();
    }

    private static Syntax syntax(List<QueryText> texts) {
        Syntax syntax = Theory.extendedSyntax(Vocabulary.FILE, names(texts), includes(texts));
        syntax.directives().stream()
                .filter(directive -> !directive.relation().file().startsWith("rules/"))
                .findAny()
                .ifPresent(directive -> {
                    throw new BadInput(List.of(
                            directive.relation().fault("a query reads and writes no files; the datalog command does")));
                });
        return Shadowing.apply(syntax);
    }

    private static List<String> names(List<QueryText> texts) {
        return IntStream.range(0, texts.size()).mapToObj(Integer::toString).toList();
    }

    private static Syntax.Includes includes(List<QueryText> texts) {
        return (from, name) -> Optional.of(name)
                .filter(unused -> from.isEmpty())
                .map(index -> texts.get(Integer.parseInt(index)))
                .map(text -> Map.entry(text.name().isEmpty() ? "query" : text.name(), text.text()));
    }
}
