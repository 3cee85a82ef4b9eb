package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.RouteValues;
import flowproof.formats.capacity.EmittedFlows;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;

/** Table contents as the text of a file. */
final class ContentsOutput {
    private static final int MOST_ENTRIES = 2_000_000;

    private ContentsOutput() {}

    static String text(Contents contents, boolean asFlows) {
        for (Datapath.Stage table : contents.pipeline().tables()) {
            if (contents.entryCount(table).compareTo(BigInteger.valueOf(MOST_ENTRIES)) > 0) {
                throw table.place()
                        .fault("the program fits, but " + table.name() + " has " + contents.entryCount(table)
                                + " entries, and --emit writes at most " + MOST_ENTRIES);
            }
        }
        if (asFlows) {
            return String.join("\n", EmittedFlows.of(contents)) + "\n";
        }
        Map<String, Object> tables = new LinkedHashMap<>();
        for (Datapath.Stage table : contents.pipeline().tables()) {
            tables.put(
                    table.name(),
                    object(
                            "entries",
                            contents.entries(table).stream()
                                    .map(entry -> json(table, entry))
                                    .toList(),
                            "miss",
                            contents.miss(table).map(ContentsOutput::json)));
        }
        StringWriter text = new StringWriter();
        JsonOutput.write(tables, new PrintWriter(text));
        return text.toString();
    }

    private static Map<String, Object> json(Datapath.Stage table, Contents.Entry entry) {
        Map<String, Object> match = new LinkedHashMap<>();
        for (Contents.Block block : entry.match()) {
            match.put(
                    table.match().get(match.size()).name(),
                    block.freeBits() == 0
                            ? block.start()
                            : object("value", block.start(), "free_bits", block.freeBits()));
        }
        Map<String, Object> reads = new LinkedHashMap<>();
        entry.reads().forEach(value -> reads.put(table.reads().get(reads.size()), value));
        Map<String, Object> json = reads.isEmpty() ? object("match", match) : object("match", match, "reads", reads);
        json.putAll(json(entry.move()));
        return json;
    }

    private static Map<String, Object> json(Contents.Move move) {
        return move instanceof Contents.Jump jump
                ? object("write", jump.write(), "goto", jump.next())
                : object("action", RouteValues.show(((Contents.Act) move).action()));
    }
}
