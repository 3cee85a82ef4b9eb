package flowproof.kb.query;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Token;
import flowproof.kb.facts.Vocabulary;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Removes each {@linkplain Vocabulary#isShadowable shadowable} stock relation whose name a user's rules define or declare, so
 * that their own {@code reaches(A, B)} means what they wrote.
 */
final class Shadowing {
    private Shadowing() {}

    static Syntax apply(Syntax syntax) {
        Set<String> hidden = Stream.concat(
                        syntax.relations().stream().map(Syntax.Declaration::name),
                        syntax.clauses().stream().map(clause -> clause.head().token()))
                .filter(name -> !isStock(name) && Vocabulary.isShadowable(name.text()))
                .map(Token::text)
                .collect(Collectors.toCollection(HashSet::new));
        // What the stock rules derive from a hidden relation goes with it.
        syntax.clauses().stream()
                .filter(clause -> isStock(clause.head().token())
                        && clause.body().stream()
                                .anyMatch(literal ->
                                        hidden.contains(literal.token().text())))
                .forEach(clause -> hidden.add(clause.head().relation()));
        Predicate<Token> stays = name -> !isStock(name) || !hidden.contains(name.text());
        return new Syntax(
                syntax.types(),
                syntax.relations().stream()
                        .filter(relation -> stays.test(relation.name()))
                        .toList(),
                syntax.clauses().stream()
                        .filter(clause -> stays.test(clause.head().token()))
                        .toList(),
                syntax.directives().stream()
                        .filter(directive -> stays.test(directive.relation()))
                        .toList(),
                syntax.logic());
    }

    static boolean isStock(Token token) {
        return token.file().equals("rules/" + Vocabulary.FILE);
    }
}
