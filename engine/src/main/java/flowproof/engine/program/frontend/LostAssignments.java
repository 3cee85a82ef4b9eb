package flowproof.engine.program.frontend;

import flowproof.engine.program.Forward;
import flowproof.engine.text.Diagnostic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds, by liveness, assignments to a parameter that nothing reads. They are often meant to rewrite the packet. */
final class LostAssignments {
    private final Set<String> parameters;
    private final Map<Statement.Assign, Set<String>> lost = new IdentityHashMap<>();

    private LostAssignments(Statement.Define function) {
        parameters = function.parameters().stream().map(Expression.Name::name).collect(Collectors.toSet());
    }

    static List<Diagnostic> in(Statement.Define function) {
        LostAssignments search = new LostAssignments(function);
        search.liveBefore(function.body(), Set.of());
        List<Diagnostic> warnings = new ArrayList<>();
        search.lost.forEach((assign, names) -> names.forEach(name -> warnings.add(assign.value()
                .place()
                .note("this assignment to " + name + " has no effect"
                        + (Forward.writable(name).isPresent()
                                ? "; to rewrite the packet, write Forward(port, " + name + "=...)"
                                : "")))));
        warnings.sort(Comparator.comparingInt(Diagnostic::line));
        return warnings;
    }

    private Set<String> liveBefore(List<Statement> statements, Set<String> after) {
        Set<String> live = new HashSet<>(after);
        for (int i = statements.size() - 1; i >= 0; i--) {
            Statement statement = statements.get(i);
            if (statement instanceof Statement.Return exit) {
                live.clear();
                read(exit.value(), live);
            } else if (statement instanceof Statement.Assign assign) {
                Set<String> unread = new TreeSet<>(assign.names());
                unread.retainAll(parameters);
                unread.removeAll(live);
                lost.put(assign, unread);
                live.removeAll(assign.names());
                read(assign.value(), live);
            } else if (statement instanceof Statement.Branch branch) {
                Set<String> otherwise = liveBefore(branch.otherwise(), live);
                live = liveBefore(branch.then(), live);
                live.addAll(otherwise);
                read(branch.test(), live);
            } else if (statement instanceof Statement.Loop loop) {
                // A second walk sees what the next round reads.
                live.addAll(liveBefore(loop.body(), live));
                liveBefore(loop.body(), live);
                read(loop.over(), live);
            }
        }
        return live;
    }

    private static void read(Expression expression, Set<String> live) {
        if (expression instanceof Expression.Name name) {
            live.add(name.name());
        } else if (expression instanceof Expression.Operation operation) {
            operation.operands().forEach(operand -> read(operand, live));
        } else if (expression instanceof Expression.Apply apply) {
            read(apply.target(), live);
            apply.arguments().forEach(argument -> read(argument, live));
        }
    }
}
