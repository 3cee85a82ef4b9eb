package flowproof.engine.testing;

import flowproof.engine.program.frontend.RouteProgram;

/** Routing programs whose maps stand in their text. */
public final class Programs {
    private Programs() {}

    public static RouteProgram program(String text) {
        return new RouteProgram("p.route", text, file -> {
            throw new AssertionError("the program names the file " + file.name());
        });
    }
}
