package flowproof.engine.program.frontend;

import java.util.List;
import java.util.Optional;

/** A statement of the {@code .route} language. */
sealed interface Statement {
    /** Gives one variable a value, or several those of a tuple. */
    record Assign(List<String> names, Expression value) implements Statement {}

    /** A branch; {@code elif} is one inside the other. */
    record Branch(Expression test, List<Statement> then, List<Statement> otherwise) implements Statement {}

    /** A loop over something finite that does not depend on the packet. */
    record Loop(List<String> names, Expression over, List<Statement> body) implements Statement {}

    /** Ends the function. */
    record Return(Expression value) implements Statement {}

    /** A function, with the domain that each parameter is annotated with. */
    record Define(
            Expression.Name name,
            List<Expression.Name> parameters,
            List<Optional<Expression>> domains,
            List<Statement> body)
            implements Statement {}
}
