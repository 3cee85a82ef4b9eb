package flowproof.engine.datalog.syntax;

import flowproof.engine.datalog.syntax.Literal.Atom;
import flowproof.engine.datalog.syntax.Token.Kind;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Reads declarations, directives and clauses. After a fault it goes on with the next of them. */
final class Parser {
    /** Qualifiers that choose Soufflé's data structures and plans, and change no result. */
    private static final Set<String> TUNING =
            Set.of("btree", "btree_delete", "brie", "inline", "no_inline", "magic", "no_magic", "overridable");

    private static final Set<String> IO = Set.of("input", "output", "printsize");

    private final Cursor in;
    private final Faults faults;
    private final BodyParser bodies;
    private final Syntax syntax =
            new Syntax(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

    Parser(Cursor in, Faults faults) {
        this.in = in;
        this.faults = faults;
        bodies = new BodyParser(in);
    }

    Syntax program() {
        while (in.peek().kind() != Kind.END) {
            int start = in.position();
            try {
                if (item()) {
                    syntax.logic().addAll(in.since(start));
                }
            } catch (BadInput bad) {
                bad.faults().forEach(faults::add);
                recover(start);
            }
        }
        return syntax;
    }

    private void recover(int start) {
        in.moveTo(start);
        boolean isComponent = in.next().is(".comp");
        int depth = 0;
        while (in.peek().kind() != Kind.END && (depth > 0 || in.peek().kind() != Kind.DIRECTIVE)) {
            Token token = in.next();
            depth += !isComponent ? 0 : token.is("{") ? 1 : token.is("}") ? -1 : 0;
            if (depth == 0 && token.is(isComponent ? "}" : ".")) {
                return;
            }
        }
    }

    /** Returns whether the item's own words belong to the program's logic. */
    private boolean item() {
        if (in.peek().kind() != Kind.DIRECTIVE) {
            clause();
            return true;
        }
        Token directive = in.next();
        switch (directive.text()) {
            case ".decl" -> declaration(directive);
            case ".input", ".output", ".printsize" -> directive(directive.text().substring(1));
            case ".type" -> type();
            case ".symbol_type", ".number_type" ->
                syntax.types()
                        .add(new Syntax.TypeDeclaration(
                                in.word("a name"),
                                List.of(renamed(directive, directive.text().substring(1, 7))),
                                true));
            case ".plan" ->
                in.separated(",", () -> {
                    in.next();
                    in.expect(":");
                    return in.enclosed(in::next);
                });
            case ".pragma" -> pragma();
            case ".comp", ".init", ".override" -> throw Cursor.unsupported(directive, "components");
            case ".functor" -> throw Cursor.unsupported(directive, "user-defined functors");
            default -> throw Cursor.unsupported(directive, directive.text() + " directives");
        }
        return directive.text().endsWith("type") || directive.is(".plan");
    }

    private void pragma() {
        Token name = in.next();
        if (!Set.of(
                        "legacy",
                        "jobs",
                        "magic-transform",
                        "magic-transform-exclude",
                        "suppress-warnings",
                        "no-warn",
                        "disable-transformers",
                        "RamSIPS",
                        "SIPS",
                        "verbose")
                .contains(name.value())) {
            throw Cursor.unsupported(name, "pragmas such as this one");
        }
        if (in.peek().kind() == Kind.STRING) {
            in.next();
        }
    }

    private void type() {
        Token name = in.word("a type's name");
        if (in.accept("<:")) {
            syntax.types().add(new Syntax.TypeDeclaration(name, List.of(in.word("a type")), true));
        } else if (!in.accept("=")) {
            syntax.types().add(new Syntax.TypeDeclaration(name, List.of(renamed(name, "symbol")), true));
        } else if (in.peek().is("[") || in.peek(1).is("{")) {
            throw Cursor.unsupported(in.peek(), in.peek().is("[") ? "records" : "algebraic data types");
        } else {
            syntax.types().add(new Syntax.TypeDeclaration(name, in.separated("|", () -> in.word("a type")), false));
        }
    }

    private void declaration(Token directive) {
        int start = in.position();
        List<Token> names = in.separated(",", () -> in.word("a relation's name"));
        List<Token> attributes = new ArrayList<>();
        List<Token> types = in.enclosed(() -> {
            attributes.add(in.word("an attribute"));
            in.expect(":");
            return in.word("a type");
        });
        syntax.logic().add(directive);
        syntax.logic().addAll(in.since(start));
        names.forEach(name -> syntax.relations().add(new Syntax.Declaration(name, attributes, types)));
        while (in.peek().kind() == Kind.WORD && !in.peek(1).is("(")) {
            Token qualifier = in.next();
            if (IO.contains(qualifier.text())) {
                names.forEach(name -> syntax.directives().add(new Syntax.Directive(qualifier.text(), name, Map.of())));
                continue;
            }
            if (qualifier.is("eqrel")) {
                names.forEach(this::closeAsEquivalence);
            } else if (!TUNING.contains(qualifier.text())) {
                throw qualifier.is("choice")
                        ? Cursor.unsupported(qualifier, "choice domains")
                        : Cursor.fault(qualifier, "'" + qualifier.text() + "' is not a qualifier");
            }
            syntax.logic().add(qualifier);
        }
    }

    private void closeAsEquivalence(Token name) {
        Function<String, Atom> atom = pair -> new Atom(
                name,
                List.of(new Term.Variable(name, pair.substring(0, 1)), new Term.Variable(name, pair.substring(1))),
                false);
        syntax.clauses().add(new Syntax.Clause(atom.apply("yx"), List.of(atom.apply("xy"))));
        syntax.clauses().add(new Syntax.Clause(atom.apply("xz"), List.of(atom.apply("xy"), atom.apply("yz"))));
    }

    private void directive(String kind) {
        List<Token> names = in.separated(",", () -> in.word("a relation's name"));
        Map<String, String> options = new LinkedHashMap<>();
        if (in.peek().is("(")) {
            in.enclosed(() -> {
                String key = in.word("an option").text();
                in.expect("=");
                options.put(key, in.next().value());
                return key;
            });
        }
        names.forEach(name -> syntax.directives().add(new Syntax.Directive(kind, name, options)));
    }

    private void clause() {
        List<Atom> heads = in.separated(",", bodies::atom);
        if (in.peek().is("<=")) {
            throw Cursor.unsupported(in.peek(), "subsumptive clauses");
        }
        List<List<Literal>> alternatives = in.accept(":-") ? bodies.disjunction() : List.of(List.of());
        in.expect(".");
        for (Atom head : heads) {
            alternatives.forEach(body -> syntax.clauses().add(new Syntax.Clause(head, body)));
        }
    }

    private static Token renamed(Token at, String text) {
        return new Token(Kind.WORD, text, at.file(), at.line(), at.column(), at.sourceLine());
    }
}
