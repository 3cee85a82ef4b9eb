package flowproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;

/** Runs each example, so that the launcher can record which classes the commands load. */
public final class WarmUp {
    private WarmUp() {}

    /** The one argument is the folder of examples. */
    public static void main(String[] arguments) throws IOException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        for (ExampleRun run : ExampleRun.in(java.nio.file.Path.of(arguments[0]))) {
            Main.run(new Console(nowhere, nowhere, false), run.arguments());
        }
    }
}
