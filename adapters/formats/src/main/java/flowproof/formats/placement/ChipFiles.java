package flowproof.formats.placement;

import static java.util.Objects.requireNonNull;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import flowproof.formats.source.Source;
import flowproof.formats.source.Yaml;
import java.io.File;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads chips: a user's YAML, and the two that ship with the product. */
public final class ChipFiles {
    private static final int MOST = 100_000;
    private static final int MOST_STAGES = 256;
    private static final int MOST_BLOCKS = 4096;

    private ChipFiles() {}

    public static Chip read(String path) {
        boolean isShipped = Set.of("rmt", "flexpipe").contains(path.toLowerCase(Locale.ROOT));
        if (!isShipped && !new File(path).exists() && !path.equals("-")) {
            throw new BadInput(path, "is no file, and the chips with a name are rmt and flexpipe");
        }
        return parse(
                path,
                isShipped
                        ? Source.read(
                                path,
                                requireNonNull(ChipFiles.class.getResourceAsStream(
                                        "/flowproof/chips/" + path.toLowerCase(Locale.ROOT) + ".yaml")),
                                Source::text)
                        : Source.read(path, Source::text));
    }

    public static Chip parse(String file, String text) {
        Node top = Yaml.parse(file, text) instanceof Node node ? node : new Node("", 1, 1);
        return top.read(file, chip -> switch (chip.text("family").toLowerCase(Locale.ROOT)) {
            case "rmt" -> rmt(file, chip);
            case "flexpipe" -> flexPipe(file, chip);
            default -> throw new Misread("family is rmt or flexpipe");
        });
    }

    private static Chip rmt(String file, Node top) {
        top.allowOnly(Set.of(
                "family",
                "stages",
                "conditionals",
                "keyless_tables",
                "sram",
                "tcam",
                "packing_blocks",
                "crossbar_unit_bits",
                "action_crossbar_bits",
                "cycles"));
        Chip.Cycles cycles = top.node("cycles").read(file, node -> {
            node.allowOnly(Set.of("stage", "action", "match", "last"));
            Chip.Cycles read = new Chip.Cycles(
                    count(node, "stage", MOST),
                    count(node, "action", MOST),
                    count(node, "match", MOST),
                    count(node, "last", MOST));
            if (read.action() > read.match()) {
                throw new Misread("an action dependency cannot take longer than a match dependency");
            }
            return read;
        });
        return new Chip.Rmt(
                count(top, "stages", MOST_STAGES),
                count(top, "conditionals", MOST),
                count(top, "keyless_tables", MOST),
                top.node("sram").read(file, ChipFiles::bank),
                top.node("tcam").read(file, ChipFiles::bank),
                count(top, "packing_blocks", MOST_STAGES),
                count(top, "crossbar_unit_bits", MOST_BLOCKS),
                count(top, "action_crossbar_bits", MOST),
                cycles);
    }

    private static Chip.Bank bank(Node node) {
        node.allowOnly(Set.of("blocks", "rows", "width", "tables", "crossbar_units"));
        return new Chip.Bank(
                count(node, "blocks", MOST_BLOCKS),
                count(node, "rows", MOST),
                count(node, "width", MOST_BLOCKS),
                count(node, "tables", MOST),
                count(node, "crossbar_units", MOST_BLOCKS));
    }

    private static Chip flexPipe(String file, Node top) {
        top.allowOnly(Set.of("family", "conditionals", "keyless_tables", "tables_per_block", "memories"));
        List<Chip.Memory> memories = top.list("memories").stream()
                .map(item -> Node.of(item, "a memory").read(file, ChipFiles::memory))
                .toList();
        if (memories.isEmpty()
                || memories.stream()
                                .map(memory -> memory.stage() + memory.name())
                                .distinct()
                                .count()
                        < memories.size()) {
            throw new Misread("a chip needs memories, and those of one step need names of their own");
        }
        return new Chip.FlexPipe(
                count(top, "conditionals", MOST),
                count(top, "keyless_tables", MOST),
                count(top, "tables_per_block", MOST),
                memories);
    }

    private static Chip.Memory memory(Node node) {
        node.allowOnly(Set.of("name", "step", "blocks", "rows", "width", "matches"));
        Set<LogicalTable.Matching> matches = node.has("matches")
                ? node.texts("matches").stream()
                        .map(TableFiles::matching)
                        .collect(Collectors.toCollection(() -> EnumSet.noneOf(LogicalTable.Matching.class)))
                : EnumSet.allOf(LogicalTable.Matching.class);
        return new Chip.Memory(
                node.text("name"),
                count(node, "step", MOST_STAGES),
                count(node, "blocks", MOST_STAGES),
                count(node, "rows", MOST),
                count(node, "width", MOST_BLOCKS),
                matches);
    }

    private static int count(Node node, String key, int most) {
        return (int) TableFiles.count(node.text(key), key, 1, most);
    }
}
