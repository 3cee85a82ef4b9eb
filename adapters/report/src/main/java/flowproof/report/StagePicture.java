package flowproof.report;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.LogicalTable;
import flowproof.engine.placement.Piece;
import flowproof.engine.placement.Placement;
import flowproof.formats.capacity.Picture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A placement stage by stage: how full each memory is, and with which tables. */
public final class StagePicture {
    private static final int CELLS = 20;
    private static final int COLUMN = 330;
    private static final int ROW = 22;
    private static final int MARGIN = 64;
    private static final int GAP = 16;
    private static final int LETTER = 7;
    private static final double GOLDEN_ANGLE = 137.5;

    private StagePicture() {}

    /** Rows for a terminal, one for each stage. */
    public static List<List<String>> rows(Placement placement) {
        int columns = IntStream.rangeClosed(1, placement.stages())
                .map(stage -> memories(placement, stage).size())
                .max()
                .orElse(0);
        List<List<String>> rows = new ArrayList<>();
        for (int stage = 1; stage <= placement.stages(); stage++) {
            List<String> row = new ArrayList<>(List.of("%2d".formatted(stage)));
            for (Chip.Memory memory : memories(placement, stage)) {
                long used = placement.blocksIn(memory);
                int filled = (int) Math.ceil((double) CELLS * used / memory.blocks());
                row.add(memory.name() + " [" + "#".repeat(filled) + ".".repeat(CELLS - filled) + "] " + used + "/"
                        + memory.blocks());
            }
            row.addAll(Collections.nCopies(1 + columns - row.size(), ""));
            row.add(tables(placement, stage));
            rows.add(row);
        }
        return rows;
    }

    /** Each table has a colour of its own, and its action data a paler one. Its whole name stands below each stage that has it. */
    public static String svg(Placement placement) {
        int columns = IntStream.rangeClosed(1, placement.stages())
                .map(stage -> memories(placement, stage).size())
                .max()
                .orElse(1);
        int longest = placement.pieces().stream()
                .mapToInt(piece -> piece.table().length())
                .max()
                .orElse(0);
        int width = MARGIN + Math.max(columns * (COLUMN + GAP), (longest + 4) * LETTER);
        StringBuilder shapes = new StringBuilder();
        int top = GAP + 2;
        for (int stage = 1; stage <= placement.stages(); stage++) {
            shapes.append(text(4, top + 15, "stage " + stage));
            List<Chip.Memory> memories = memories(placement, stage);
            for (int column = 0; column < memories.size(); column++) {
                shapes.append(bar(placement, memories.get(column), MARGIN + column * (COLUMN + GAP), top));
            }
            top = legend(placement, stage, top + ROW + GAP, width, shapes) + GAP + LETTER;
        }
        return "<svg xmlns='http://www.w3.org/2000/svg' width='" + width + "' height='" + top
                + "' font-family='monospace' font-size='11'>\n" + shapes + "</svg>\n";
    }

    /** Returns the base of its last line. */
    private static int legend(Placement placement, int stage, int firstLine, int width, StringBuilder shapes) {
        int left = MARGIN;
        int line = firstLine;
        List<String> names = placement.pieces().stream()
                .filter(piece -> piece.stage() == stage && !piece.memory().equals(Piece.NO_MEMORY))
                .map(Piece::table)
                .distinct()
                .toList();
        for (String name : names) {
            int length = (name.length() + 4) * LETTER;
            if (left + length > width) {
                left = MARGIN;
                line += GAP;
            }
            shapes.append(box(left, line - 9, 10, 10, hue(placement, name) + "72%)", name))
                    .append(text(left + 2.0 * LETTER, line, name));
            left += length;
        }
        return line;
    }

    private static String hue(Placement placement, String table) {
        List<String> names =
                placement.program().tables().stream().map(LogicalTable::name).toList();
        return "hsl(" + Math.round(names.indexOf(table) * GOLDEN_ANGLE) % 360 + ",65%,";
    }

    private static String bar(Placement placement, Chip.Memory memory, int left, int top) {
        StringBuilder shapes = new StringBuilder(
                text(left, top - 3, memory.name() + " " + placement.blocksIn(memory) + "/" + memory.blocks())
                        + box(left, top, COLUMN, ROW, "#eef0f4", ""));
        double block = (double) COLUMN / memory.blocks();
        double next = left;
        for (Piece piece : placement.pieces().stream()
                .filter(each -> each.stage() == memory.stage())
                .toList()) {
            String hue = hue(placement, piece.table());
            String title = piece.table() + ": " + piece.entries() + " entries";
            double width = piece.memory().equals(memory.name()) ? block * piece.blocks() : 0;
            if (width > 0 && placement.chip() instanceof Chip.FlexPipe) {
                double height = Math.max(1, (double) ROW * piece.entries() / memory.rows());
                double x = left + block * piece.firstBlock();
                shapes.append(box(
                                x,
                                top + (double) ROW * piece.firstRow() / memory.rows(),
                                width,
                                height,
                                hue + "72%)",
                                title))
                        .append(height == ROW ? label(x, top, width, piece) : "");
            } else if (width > 0) {
                shapes.append(box(next, top, width, ROW, hue + "72%)", title)).append(label(next, top, width, piece));
                next += width;
            }
            if (piece.actionBlocks() > 0 && memory.name().equals(Chip.Rmt.SRAM)) {
                shapes.append(box(
                        next, top, block * piece.actionBlocks(), ROW, hue + "88%)", piece.table() + ": action data"));
                next += block * piece.actionBlocks();
            }
        }
        return shapes.toString();
    }

    private static String label(double left, int top, double width, Piece piece) {
        return piece.table().length() * LETTER + 3 > width ? "" : text(left + 3, top + 15, piece.table());
    }

    private static String box(double x, double y, double width, double height, String colour, String title) {
        return String.format(
                Locale.ROOT,
                "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s' stroke='#fff' stroke-width='0.5'><title>%s</title></rect>\n",
                x,
                y,
                width,
                height,
                colour,
                Picture.escaped(title));
    }

    private static String text(double x, int y, String words) {
        return String.format(
                Locale.ROOT, "<text x='%.1f' y='%d' pointer-events='none'>%s</text>\n", x, y, Picture.escaped(words));
    }

    private static List<Chip.Memory> memories(Placement placement, int stage) {
        return placement.chip().memories().stream()
                .filter(memory -> memory.stage() == stage)
                .toList();
    }

    private static String tables(Placement placement, int stage) {
        Map<Boolean, List<Piece>> isKeyless = placement.pieces().stream()
                .filter(piece -> piece.stage() == stage)
                .collect(Collectors.partitioningBy(piece -> piece.memory().equals(Piece.NO_MEMORY)));
        int keyless = isKeyless.getOrDefault(true, List.of()).size();
        return Stream.concat(
                        isKeyless.getOrDefault(false, List.of()).stream()
                                .map(Piece::table)
                                .distinct(),
                        keyless == 0 ? Stream.empty() : Stream.of(keyless + " without a key"))
                .collect(Collectors.joining(", "));
    }
}
