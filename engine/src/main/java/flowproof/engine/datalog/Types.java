package flowproof.engine.datalog;

import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Token;
import flowproof.engine.text.Faults;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The declared types. Each is a set of base types, and a base type has one parent unless it is primitive. */
final class Types {
    private final Faults faults;
    private final Map<String, Syntax.TypeDeclaration> declared = new HashMap<>();
    private final Map<String, Type> resolved = new HashMap<>();
    private final Set<String> open = new HashSet<>();

    /** Each base is given by its line of descent, as in {@code number/Port/}. */
    record Type(String name, Kind kind, Set<String> bases) {
        boolean overlaps(Type other) {
            return bases.stream().anyMatch(base -> other.bases.stream()
                    .anyMatch(theirs -> base.startsWith(theirs) || theirs.startsWith(base)));
        }
    }

    Types(List<Syntax.TypeDeclaration> declarations, Faults faults) {
        this.faults = faults;
        for (Kind kind : Kind.values()) {
            resolved.put(kind.toString(), new Type(kind.toString(), kind, Set.of(kind + "/")));
        }
        for (Syntax.TypeDeclaration type : declarations) {
            if (resolved.containsKey(type.name().text())
                    || declared.put(type.name().text(), type) != null) {
                faults.add(type.name().fault("the type " + type.name().text() + " is declared twice"));
            }
        }
        declarations.forEach(type -> find(type.name().text(), type.name()));
    }

    /** Nothing, after a fault has been noted, if the type is not known. */
    Optional<Type> find(String name, Token at) {
        Syntax.TypeDeclaration declaration = declared.get(name);
        if (resolved.containsKey(name)) {
            return Optional.of(resolved.get(name));
        }
        if (declaration == null || !open.add(name)) {
            faults.add(at.fault(
                    name.equals("float")
                            ? "floats are not supported"
                            : "the type " + name
                                    + (declaration == null
                                            ? " is not declared"
                                            : " is defined by itself, or by a faulty type")));
            return Optional.empty();
        }
        List<Type> parts = declaration.parts().stream()
                .flatMap(part -> find(part.text(), part).stream())
                .toList();
        if (parts.size() < declaration.parts().size()) {
            return Optional.empty();
        }
        if (parts.stream().anyMatch(part -> part.kind() != parts.get(0).kind())) {
            faults.add(declaration.name().fault("the union " + name + " mixes primitive types"));
        }
        Set<String> bases = parts.stream()
                .flatMap(part -> part.bases().stream())
                .map(base -> declaration.isSubtype() ? base + name + "/" : base)
                .collect(Collectors.toSet());
        resolved.put(name, new Type(name, parts.get(0).kind(), bases));
        return Optional.of(resolved.get(name));
    }
}
