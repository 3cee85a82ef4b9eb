package flowproof.formats.capacity;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.FlowGraph;
import flowproof.engine.text.Diagnostic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A graph without cycles, in which some boxes are marked, as Graphviz's DOT or as SVG. */
public record Picture(List<Box> boxes) {
    private static final int LETTER = 8;
    private static final int LINE = 17;
    private static final int GAP = 36;

    /** A box, and the places of those from which an arrow comes to it. */
    public record Box(List<String> lines, Set<Integer> from, boolean marked) {}

    /** The variables of the cut are marked. */
    public static Picture of(FlowGraph graph, Set<Integer> cut) {
        List<FlowGraph.Variable> all = graph.variables();
        return new Picture(IntStream.range(0, all.size())
                .mapToObj(i -> new Box(
                        Stream.concat(
                                        Stream.of(all.get(i).name()),
                                        all.get(i).weight().stream().map(weight -> weight + " values"))
                                .toList(),
                        all.get(i).inputs(),
                        cut.contains(i)))
                .toList());
    }

    /** The tables of the bottleneck are marked. */
    public static Picture of(Datapath pipeline, Collection<String> bottleneck) {
        List<Datapath.Stage> tables = pipeline.tables();
        return new Picture(tables.stream()
                .map(table -> {
                    List<String> lines = new ArrayList<>(List.of(table.name() + (table.egress() ? " (egress)" : "")));
                    table.match().forEach(key -> lines.add(key.name()));
                    table.reads().forEach(other -> lines.add("register of " + other));
                    lines.add(table.maxRules().map(most -> most + " rules").orElse("any rules") + ", " + table.bits()
                            + " bits");
                    return new Box(
                            lines,
                            IntStream.range(0, tables.size())
                                    .filter(i -> tables.get(i).next().contains(table.name()))
                                    .boxed()
                                    .collect(Collectors.toCollection(TreeSet::new)),
                            bottleneck.contains(table.name()));
                })
                .toList());
    }

    public String dot() {
        StringBuilder text = new StringBuilder("digraph {\n  node [shape=box];\n");
        for (int i = 0; i < boxes.size(); i++) {
            String label = boxes.get(i).lines().stream()
                    .map(line ->
                            Diagnostic.printable(line).replace("\\", "\\\\").replace("\"", "\\\""))
                    .collect(Collectors.joining("\\n"));
            text.append("  n")
                    .append(i)
                    .append(" [label=\"")
                    .append(label)
                    .append(boxes.get(i).marked() ? "\", color=red, penwidth=2];\n" : "\"];\n");
            for (int from : boxes.get(i).from()) {
                text.append("  n").append(from).append(" -> n").append(i).append(";\n");
            }
        }
        return text.append("}\n").toString();
    }

    /** Each box is one row below the lowest that leads to it, and rows are staggered so that long arrows pass between boxes. */
    public String svg() {
        int[] row = new int[boxes.size()];
        for (int round = 0; round < boxes.size(); round++) {
            IntStream.range(0, row.length)
                    .forEach(i -> row[i] = boxes.get(i).from().stream()
                            .mapToInt(from -> row[from] + 1)
                            .max()
                            .orElse(0));
        }
        int width = LETTER
                * (2
                        + boxes.stream()
                                .flatMap(box -> box.lines().stream())
                                .mapToInt(String::length)
                                .max()
                                .orElse(0));
        int[] x = new int[row.length];
        int[] y = new int[row.length];
        int bottom = GAP / 2;
        for (int level = 0; level <= Arrays.stream(row).max().orElse(0); level++) {
            int here = level;
            int left = GAP / 2 + level % 2 * (width + GAP) / 2;
            int top = bottom;
            for (int i : IntStream.range(0, row.length)
                    .filter(box -> row[box] == here)
                    .toArray()) {
                x[i] = Math.max(left, (int) boxes.get(i).from().stream()
                        .mapToInt(from -> x[from])
                        .average()
                        .orElse(0));
                y[i] = top;
                left = x[i] + width + GAP;
                bottom = Math.max(bottom, top + height(i) + GAP);
            }
        }
        StringBuilder arrows = new StringBuilder();
        StringBuilder shapes = new StringBuilder();
        for (int i = 0; i < row.length; i++) {
            for (int from : boxes.get(i).from()) {
                arrows.append(String.format(
                        Locale.ROOT,
                        "<path d='M%d %d L%d %d' stroke='#667' marker-end='url(#tip)'/>\n",
                        x[from] + width / 2,
                        y[from] + height(from),
                        x[i] + width / 2,
                        y[i]));
            }
            shapes.append(String.format(
                    Locale.ROOT,
                    "<rect x='%d' y='%d' width='%d' height='%d' rx='5' %s/>\n",
                    x[i],
                    y[i],
                    width,
                    height(i),
                    boxes.get(i).marked()
                            ? "fill='#fde0dc' stroke='#c22' stroke-width='2'"
                            : "fill='#f3f5f9' stroke='#667'"));
            for (int line = 0; line < boxes.get(i).lines().size(); line++) {
                String text = escaped(boxes.get(i).lines().get(line));
                shapes.append(String.format(
                        Locale.ROOT,
                        "<text x='%d' y='%d'%s>%s</text>\n",
                        x[i] + width / 2,
                        y[i] + LINE * (line + 1),
                        line == 0 ? " font-weight='bold'" : "",
                        text));
            }
        }
        return String.format(
                        Locale.ROOT,
                        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='monospace' font-size='13' text-anchor='middle'>\n",
                        Arrays.stream(x).max().orElse(0) + width + GAP / 2,
                        bottom)
                + "<marker id='tip' markerWidth='8' markerHeight='8' refX='8' refY='4' orient='auto'><path d='M0 0 L8 4 L0 8z' fill='#667'/></marker>\n"
                + arrows + shapes + "</svg>\n";
    }

    /** Any text, as the content of an element. */
    public static String escaped(String text) {
        return Diagnostic.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
    }

    private int height(int box) {
        return LINE * boxes.get(box).lines().size() + LINE / 2;
    }
}
