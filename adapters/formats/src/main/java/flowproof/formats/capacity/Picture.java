package flowproof.formats.capacity;

import flowproof.engine.atoms.FlowGraph;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.diagram.Interner;
import flowproof.engine.program.Place;
import flowproof.engine.text.Diagnostic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A graph, in which some boxes are marked, as Graphviz's DOT or as SVG. */
public record Picture(List<Box> boxes) {
    private static final int LONGEST_LINE = 44;

    /** Beyond so many lines of a program, the rest share a box. */
    private static final int MOST_LINES = 60;

    /** A box, and the places of those from which an arrow comes to it. */
    public record Box(List<String> lines, Set<Integer> from, boolean marked) {}

    /** A box for each field, and for each line of the program. Those that hold a variable of the cut are marked. */
    public static Picture of(FlowGraph graph, Set<Integer> cut) {
        List<FlowGraph.Variable> all = graph.variables();
        Interner<Object> owners = new Interner<>();
        int hidden = firstHidden(all);
        List<Integer> boxOf = all.stream()
                .map(variable -> owners.id(
                        variable.field().isPresent()
                                ? variable.name()
                                : variable.place()
                                        .<Object>map(place -> Math.min(place.line(), hidden))
                                        .orElse(List.of(variable.name()))))
                .toList();
        List<Box> boxes = new ArrayList<>();
        for (int box = 0; box < owners.size(); box++) {
            int own = box;
            List<Integer> members = IntStream.range(0, all.size())
                    .filter(i -> boxOf.get(i) == own)
                    .boxed()
                    .toList();
            Set<Integer> from = members.stream()
                    .flatMap(i -> all.get(i).inputs().stream())
                    .flatMap(i -> isPlainTest(all, i) ? all.get(i).inputs().stream() : Stream.of(i))
                    .map(boxOf::get)
                    .filter(other -> other != own)
                    .collect(Collectors.toCollection(TreeSet::new));
            boxes.add(
                    new Box(label(members.stream().map(all::get).toList()), from, !Collections.disjoint(members, cut)));
        }
        return new Picture(boxes);
    }

    /** Two lines that both compare a field with a constant share that variable, but neither builds on the other. */
    private static boolean isPlainTest(List<FlowGraph.Variable> all, int place) {
        FlowGraph.Variable variable = all.get(place);
        return variable.name().matches("[=!<>]+|in")
                && variable.inputs().stream()
                        .allMatch(input -> all.get(input).field().isPresent());
    }

    private static int firstHidden(List<FlowGraph.Variable> all) {
        return all.stream()
                .flatMap(variable -> variable.place().stream())
                .mapToInt(Place::line)
                .distinct()
                .sorted()
                .skip(MOST_LINES)
                .findFirst()
                .orElse(Integer.MAX_VALUE);
    }

    private static List<String> label(List<FlowGraph.Variable> members) {
        FlowGraph.Variable last = members.get(members.size() - 1);
        String values = last.weight().map(weight -> weight + " values").orElse("");
        if (last.field().isPresent() || last.place().isEmpty()) {
            return values.isEmpty() ? List.of(last.name()) : List.of(last.name(), values);
        }
        IntSummaryStatistics numbers = members.stream()
                .flatMap(member -> member.place().stream())
                .mapToInt(Place::line)
                .summaryStatistics();
        if (numbers.getMin() < numbers.getMax()) {
            return List.of("lines " + numbers.getMin() + " to " + numbers.getMax());
        }
        String source = last.place().get().source().strip();
        List<String> lines = new ArrayList<>(List.of("line " + numbers.getMin() + ": " + values));
        lines.addAll(source.startsWith("def ") ? List.of("the first return that is reached") : wrapped(source));
        return lines;
    }

    private static List<String> wrapped(String text) {
        List<String> lines = new ArrayList<>();
        for (String word : text.split("\\s+", -1)) {
            boolean fits = !lines.isEmpty() && lines.get(lines.size() - 1).length() + word.length() < LONGEST_LINE;
            lines.add(fits ? lines.remove(lines.size() - 1) + " " + word : word);
        }
        return lines;
    }

    /** The tables of the bottleneck are marked. */
    public static Picture of(Datapath pipeline, Collection<String> bottleneck) {
        List<Datapath.Stage> tables = pipeline.tables();
        return new Picture(tables.stream()
                .map(table -> {
                    List<String> lines = new ArrayList<>(List.of(table.name() + (table.egress() ? " (egress)" : "")));
                    table.match().forEach(key -> lines.add(key.name()));
                    table.reads().forEach(other -> lines.add("register of " + other));
                    lines.add(table.maxRules().map(most -> most + " rules").orElse("any number of rules") + ", "
                            + table.matching().name().toLowerCase(Locale.ROOT));
                    if (table.bits() > 0) {
                        lines.add("writes " + table.bits() + " register bits");
                    }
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

    public String svg() {
        return SvgLayout.svg(boxes);
    }

    /** Any text, as the content of an element. */
    public static String escaped(String text) {
        return Diagnostic.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
    }
}
