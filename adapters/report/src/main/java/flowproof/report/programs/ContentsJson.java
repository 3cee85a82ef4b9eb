package flowproof.report.programs;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.atoms.Ternary;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Registers;
import flowproof.engine.program.RouteValues;
import flowproof.report.view.JsonOutput;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;

/** Table contents as the text of a file. */
public final class ContentsJson {
    private static final int MOST_ENTRIES = 2_000_000;

    private ContentsJson() {}

    public static String text(Contents contents) {
        for (Datapath.Stage table : contents.pipeline().tables()) {
            if (contents.entryCount(table).compareTo(BigInteger.valueOf(MOST_ENTRIES)) > 0) {
                throw table.place()
                        .fault("the program fits, but " + table.name() + " has " + contents.entryCount(table)
                                + " entries, and --emit writes at most " + MOST_ENTRIES);
            }
        }
        Map<String, Object> tables = new LinkedHashMap<>();
        for (Datapath.Stage table : contents.pipeline().tables()) {
            tables.put(
                    table.name(),
                    object(
                            "entries",
                            contents.entries(table).stream()
                                    .map(entry -> json(contents, table, entry))
                                    .toList(),
                            "miss",
                            contents.miss(table).map(ContentsJson::json)));
        }
        return JsonOutput.text(tables);
    }

    private static Map<String, Object> json(Contents contents, Datapath.Stage table, Entry entry) {
        Map<String, Object> match = new LinkedHashMap<>();
        table.match()
                .forEach(key -> match.put(
                        key.name(),
                        json(
                                entry.match().get(key.key()),
                                contents.field(key.key()).bits())));
        Map<String, Object> reads = new LinkedHashMap<>();
        for (String owner : table.reads()) {
            Ternary test = entry.match().get(Registers.key(owner));
            if (!test.isAny() || table.matching() != Datapath.Matching.TERNARY) {
                reads.put(owner, test.value());
            }
        }
        Map<String, Object> json = reads.isEmpty() ? object("match", match) : object("match", match, "reads", reads);
        json.putAll(json((Contents.Move) entry.outcome()));
        return json;
    }

    private static Object json(Ternary test, int width) {
        int free = width - test.mask().bitCount();
        if (free == 0) {
            return test.value();
        }
        return test.equals(Ternary.prefix(test.value(), free, width))
                ? object("value", test.value(), "free_bits", free)
                : object("value", test.value(), "mask", test.mask());
    }

    private static Map<String, Object> json(Contents.Move move) {
        return move instanceof Contents.Jump jump
                ? object("write", jump.write(), "goto", jump.next())
                : object("action", RouteValues.show(((Contents.Act) move).action()));
    }
}
