package flowproof.engine.program.frontend;

import flowproof.engine.program.Place;
import java.util.List;

/** An expression of the {@code .route} language. */
sealed interface Expression {
    Place place();

    /** A number, address, prefix or string. */
    record Given(Place place, Object value) implements Expression {}

    /** A variable, a map, a function or a built-in name. */
    record Name(Place place, String name) implements Expression {}

    /** An operator; also {@code tuple}, {@code set}, {@code dict} (keys and values in turn) and {@code if} (test, then, else). */
    record Operation(Place place, String operator, List<Expression> operands) implements Expression {}

    /** {@code f(a, b)} or {@code f[a, b]}. A positional argument's keyword is empty. */
    record Apply(Place place, Expression target, List<String> keywords, List<Expression> arguments)
            implements Expression {}
}
