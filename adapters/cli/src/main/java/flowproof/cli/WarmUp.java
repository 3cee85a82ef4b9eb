package flowproof.cli;

import flowproof.api.Dataplane;
import flowproof.api.Flowproof;
import flowproof.cli.common.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;

/** Shortens the start-up, which is most of the time that a small question takes. */
public final class WarmUp {
    private WarmUp() {}

    /** Loads the readers and the model on another core, while the command line is parsed. */
    static void inBackground() {
        Thread thread = new Thread(() -> {
            Flowproof flowproof = Flowproof.create();
            Dataplane sample = flowproof.parse(
                    "sample",
                    "tcp,dl_vlan=1,tp_dst=1 actions=pop_vlan,dec_ttl,set_field:1->tcp_dst,output:1,goto_table:1");
            flowproof.equiv(sample, sample).ask().text();
        });
        thread.setDaemon(true);
        thread.start();
    }

    /** Runs each example in a folder, so that the launcher can record which classes the commands load. */
    public static void main(String[] arguments) throws IOException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        for (ExampleRun run : ExampleRun.in(java.nio.file.Path.of(arguments[0]))) {
            // Java 17 crashes when it archives the old class files among Drools's libraries, or the signed ones of ELK.
            if (run.words().stream().noneMatch(word -> word.endsWith(".drl") || word.equals("--svg"))) {
                Main.run(new Console(nowhere, nowhere, false), run.arguments());
            }
        }
    }
}
