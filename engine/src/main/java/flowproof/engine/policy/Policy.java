package flowproof.engine.policy;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Program;
import flowproof.engine.datalog.Theory;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Token;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A site's Datalog files, added to {@code rules/policy.dl}. It can be checked on any number of hosts. */
public final class Policy {
    private static final String STOCK = "policy.dl";
    private static final Set<String> STATING = Set.of("forbid", "require", "violation");
    private static final Set<String> ANSWERS = Set.of("reaches", "blocked");
    private static final Set<String> GIVEN = Set.of("port", "stands_for", "reaches", "blocked");

    private final String files;
    private final Program program;
    private final BiConsumer<Syntax.Directive, Database> factFiles;
    private final Function<String, Match> matches;
    private final List<Syntax.Clause> clauses;
    private final List<Syntax.Directive> inputs;

    /** The first place of each string, so that a fault in a derived fact can be shown where its value is written. */
    private final Map<String, Token> strings = new HashMap<>();

    /**
     * Throws {@link BadInput} if the files are no program.
     *
     * @param factFiles adds the facts that an {@code .input} names
     * @param matches reads flow syntax, and throws {@link BadInput} for a fault in it
     */
    public Policy(
            List<String> files,
            Syntax.Includes includes,
            BiConsumer<Syntax.Directive, Database> factFiles,
            Function<String, Match> matches) {
        this.files = String.join(", ", files);
        this.factFiles = factFiles;
        this.matches = matches;
        program = Theory.extended(STOCK, files, includes);
        clauses = program.syntax().clauses().stream()
                .filter(clause -> isSites(clause.head().token()))
                .toList();
        inputs = program.syntax().directives().stream()
                .filter(directive -> directive.kind().equals("input") && isSites(directive.relation()))
                .toList();
        for (Syntax.Clause clause : clauses) {
            clause.terms().stream()
                    .flatMap(term -> Term.walk(term, true))
                    .filter(Term.Text.class::isInstance)
                    .forEach(text -> strings.putIfAbsent(((Term.Text) text).value(), text.token()));
        }
        refuseUnsound();
    }

    private static boolean isSites(Token token) {
        return !token.file().equals("rules/" + STOCK);
    }

    private void refuseUnsound() {
        Faults faults = new Faults();
        Stream.concat(
                        clauses.stream().map(clause -> clause.head().token()),
                        inputs.stream().map(Syntax.Directive::relation))
                .filter(relation -> GIVEN.contains(relation.text()))
                .forEach(relation ->
                        faults.add(relation.fault(relation.text() + " comes from the host, and cannot be added to")));
        boolean asks =
                clauses.stream().anyMatch(clause -> clause.head().relation().equals("ask"));
        for (Literal.Atom atom : answersRead().toList()) {
            if (atom.negated()) {
                String other = atom.relation().equals("reaches") ? "blocked" : "reaches";
                faults.add(atom.token()
                        .fault("a pair may have no answer, so write " + other + " for !" + atom.relation()));
            } else if (!(atom.terms().get(2) instanceof Term.Text) && !asks) {
                faults.add(atom.token()
                        .fault("the traffic is no constant, so derive ask(from, to, traffic) for what is meant"));
            }
        }
        faults.check();
    }

    private Stream<Literal.Atom> answersRead() {
        return clauses.stream()
                .flatMap(clause -> Stream.concat(
                        clause.body().stream(),
                        clause.terms().stream()
                                .flatMap(term -> Term.walk(term, true))
                                .flatMap(term ->
                                        term instanceof Term.Aggregate all ? all.body().stream() : Stream.empty())))
                .flatMap(literal -> literal instanceof Literal.Atom atom && ANSWERS.contains(atom.relation())
                        ? Stream.of(atom)
                        : Stream.empty());
    }

    /** Those of its fact files, and the questions that its rules ask by reading an answer. */
    Database facts() {
        Database facts = new Database(program);
        inputs.forEach(input -> factFiles.accept(input, facts));
        answersRead().forEach(atom -> constant(atom, 2)
                .ifPresent(traffic -> facts.add(
                        "ask",
                        constant(atom, 0).orElse(PortPatterns.ANY),
                        constant(atom, 1).orElse(PortPatterns.ANY),
                        traffic)));
        return facts;
    }

    private static Optional<String> constant(Literal.Atom atom, int column) {
        return atom.terms().get(column) instanceof Term.Text text ? Optional.of(text.value()) : Optional.empty();
    }

    /** The rules that derive violations themselves, by the name that they give them, or else by their place. */
    Set<String> directRules() {
        return names(Set.of("violation"), head -> Optional.of(place(head.token())));
    }

    /** The names that stand in the heads of its rules. */
    Set<String> statedNames() {
        return names(STATING, head -> Optional.empty());
    }

    private Set<String> names(Set<String> relations, Function<Literal.Atom, Optional<String>> otherwise) {
        return clauses.stream()
                .map(Syntax.Clause::head)
                .filter(head -> relations.contains(head.relation()))
                .flatMap(head -> constant(head, 0).or(() -> otherwise.apply(head)).stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    Match match(String traffic) {
        Match match;
        try {
            match = matches.apply(traffic);
        } catch (BadInput bad) {
            throw fault(
                    traffic, "in \"" + traffic + "\": " + bad.faults().get(0).message());
        }
        for (Match.Term term : match.terms()) {
            if (!term.slot().role().isInput() || term.slot().equals(Slots.IN_PORT)) {
                throw fault(traffic, "in \"" + traffic + "\": " + term.slot() + " is no header of an arriving packet");
            }
        }
        return match;
    }

    /** Where a string is written; or all the files, for one that is computed or read from a file of facts. */
    String place(String value) {
        return Optional.ofNullable(strings.get(value)).map(Policy::place).orElse(files);
    }

    private static String place(Token token) {
        return token.file() + ":" + token.line();
    }

    BadInput fault(String value, String message) {
        return new BadInput(List.of(Optional.ofNullable(strings.get(value))
                .map(token -> token.fault(message))
                .orElse(Diagnostic.of(files, message))));
    }

    String files() {
        return files;
    }
}
