package flowproof.formats.text;

import flowproof.engine.delivery.Matrix;
import flowproof.engine.delivery.Overview;
import flowproof.engine.delivery.Reach;
import flowproof.engine.delivery.Route;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An answer on who reaches whom, as lines and as a grid. */
public final class ReachText {
    private static final int MOST_ENDS = 6;
    private static final int MOST_DETAILS = 12;
    private static final int MOST_ENTRIES = 40;

    private final Overview overview;
    private final RouteWords words;
    /** Each distinct list of services has a number, from 1. */
    private final Map<List<String>, Integer> numbers = new LinkedHashMap<>();

    private final Map<List<Integer>, Overview.Block> blocks = new HashMap<>();

    /** A port, with the places of its class in the grid and among the classes of twins. */
    public record PortPlace(String name, int row, int twin) {}

    public ReachText(Overview overview, Host host) {
        overview.blocks().forEach(block -> blocks.put(List.of(block.from(), block.to()), block));
        this.overview = overview;
        words = new RouteWords(host);
        entries()
                .map(entry -> entry.cell().services())
                .filter(services -> !services.isEmpty())
                .forEach(services -> numbers.putIfAbsent(services, numbers.size() + 1));
    }

    public Overview overview() {
        return overview;
    }

    public RouteWords words() {
        return words;
    }

    public String verdict() {
        return overview.verdict().name().toLowerCase(Locale.ROOT);
    }

    /** What follows the verdict. */
    public String summary() {
        if (overview.verdict() == Overview.Verdict.UNDECIDED) {
            return "";
        }
        boolean isReachable = overview.verdict() == Overview.Verdict.REACHABLE;
        if (overview.matrix().isEmpty()) {
            Matrix.Pair pair = entries().findFirst().orElseThrow().cell().example();
            return (isReachable ? "some" : "no") + " such packet gets from " + pair.from() + " to " + pair.to();
        }
        long passing = entries()
                .filter(entry -> !entry.cell().services().isEmpty())
                .mapToLong(entry -> entry.cell().pairs())
                .sum();
        return (isReachable ? passing + " of " : "none of ")
                + entries().mapToLong(entry -> entry.cell().pairs()).sum() + " pairs of ports";
    }

    /** With a grid, if there are several classes of senders and of receivers. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        overview.reasons().forEach(reason -> lines.add("  not decided for all pairs: " + reason));
        if (overview.verdict() == Overview.Verdict.UNDECIDED) {
            lines.replaceAll(line -> line.replace("not decided for all pairs: ", ""));
        } else if (overview.verdict() == Overview.Verdict.UNREACHABLE) {
            lines.addAll(deadEnds());
        } else if (overview.matrix().isEmpty()) {
            words.lines(overview.routes().get(0)).forEach(line -> lines.add("  " + line));
        } else if (rows().size() > 1 && columns().size() > 1) {
            lines.addAll(grid());
        } else {
            lines.addAll(list());
        }
        return lines;
    }

    /** The places of the classes that send. */
    public List<Integer> rows() {
        return overview.blocks().stream().map(Overview.Block::from).distinct().toList();
    }

    public List<Integer> columns() {
        return overview.blocks().stream()
                .map(Overview.Block::to)
                .distinct()
                .sorted()
                .toList();
    }

    /** A, B and so on, and AA after Z. */
    public static String label(int place) {
        return (place < 26 ? "" : label(place / 26 - 1)) + (char) ('A' + place % 26);
    }

    /** The numbers of a block's services; a dot for nothing, and a question mark where that is not certain. */
    private String mark(Overview.Block block) {
        return block.entries().stream().map(this::mark).distinct().collect(Collectors.joining("/"));
    }

    public Map<List<String>, Integer> legend() {
        return Collections.unmodifiableMap(numbers);
    }

    public Optional<Overview.Block> block(int from, int to) {
        return Optional.ofNullable(blocks.get(List.of(from, to)));
    }

    /** A class's label, its first port and its size. */
    public String heading(int place) {
        List<OutsidePort> ports = overview.classes().get(place);
        return label(place) + "  " + ports.get(0) + (ports.size() == 1 ? "" : "\nand " + (ports.size() - 1) + " more");
    }

    /** Whether all, some or none of a block's pairs pass something, or that is not known. */
    public String tone(Overview.Block block) {
        String mark = mark(block);
        return mark.contains("?") ? "unknown" : mark.equals(".") ? "closed" : mark.contains(".") ? "partly" : "open";
    }

    /** The services of a block's commonest pairs that pass any, or their number where the grid is large. */
    public String caption(Overview.Block block) {
        List<String> services = block.entries().stream()
                .map(entry -> entry.cell().services())
                .filter(list -> !list.isEmpty())
                .findFirst()
                .orElse(List.of());
        if (services.isEmpty() || overview.classes().size() > MOST_DETAILS) {
            return mark(block);
        }
        String more = services.size() > 3 ? "\n..." : block.entries().size() > 1 ? "\n(not all pairs alike)" : "";
        return services.stream().limit(3).collect(Collectors.joining("\n")) + more;
    }

    public String title(Overview.Entry entry) {
        List<String> services = entry.cell().services();
        String what =
                overview.matrix().isEmpty() ? verdict() : services.isEmpty() ? "nothing" : String.join("; ", services);
        Matrix.Pair pair = entry.cell().example();
        return what
                + (entry.cell().pairs() == 1
                        ? ""
                        : " (" + entry.cell().pairs() + " pairs, such as " + pair.from() + " to " + pair.to() + ")");
    }

    /** All that is known of an entry's first pair. */
    public List<String> evidence(Overview.Entry entry) {
        Reach reach = entry.evidence().orElse(null);
        if (reach instanceof Reach.Reachable reachable) {
            return words.lines(reachable.route());
        } else if (reach instanceof Reach.Undecided undecided) {
            return undecided.reasons().stream()
                    .map(reason -> "undecided: " + reason)
                    .toList();
        } else if (!entry.ends().isEmpty()) {
            return entry.ends().stream()
                    .limit(MOST_ENDS)
                    .flatMap(end -> words.lines(end).stream())
                    .toList();
        }
        return List.of("Ask with --from " + entry.cell().example().from() + " --to "
                + entry.cell().example().to() + " for a packet and its rules.");
    }

    public List<PortPlace> ports() {
        Map<OutsidePort, Integer> twins = new HashMap<>();
        List<List<OutsidePort>> exact = overview.matrix().map(Matrix::twins).orElse(List.of());
        IntStream.range(0, exact.size()).forEach(place -> exact.get(place).forEach(port -> twins.put(port, place)));
        return IntStream.range(0, overview.classes().size())
                .boxed()
                .flatMap(row -> overview.classes().get(row).stream()
                        .map(port -> new PortPlace(port.name(), row, twins.getOrDefault(port, -1))))
                .toList();
    }

    /** For each two classes of twins the number of their services, or 0. Commas part the cells, and semicolons the rows. */
    public String twinCells() {
        StringJoiner rows = new StringJoiner(";");
        overview.matrix().ifPresent(matrix -> {
            for (List<OutsidePort> from : matrix.twins()) {
                rows.add(matrix.twins().stream()
                        .map(to -> numbers.getOrDefault(matrix.services(from.get(0), to.get(to.size() - 1)), 0)
                                .toString())
                        .collect(Collectors.joining(",")));
            }
        });
        return rows.toString();
    }

    private List<String> deadEnds() {
        List<String> lines = new ArrayList<>();
        if (!overview.deadEnds().isEmpty()) {
            Matrix.Pair pair = entries().findFirst().orElseThrow().cell().example();
            lines.add("  The traffic from " + pair.from() + " for " + pair.to() + " ends here, the furthest first:");
        }
        overview.deadEnds().stream()
                .limit(MOST_ENDS)
                .flatMap(end -> words.lines(end).stream())
                .forEach(line -> lines.add("  " + line));
        if (overview.deadEnds().size() > MOST_ENDS) {
            lines.add("  and at " + (overview.deadEnds().size() - MOST_ENDS) + " more, which --json lists");
        }
        return lines;
    }

    private String mark(Overview.Entry entry) {
        boolean isOpen =
                entry.evidence().filter(Reach.Undecided.class::isInstance).isPresent();
        Integer number = numbers.get(entry.cell().services());
        return number == null ? (isOpen ? "?" : ".") : number + (isOpen ? "?" : "");
    }

    private List<String> grid() {
        if (overview.classes().size() > 2 * Overview.MOST_CLASSES) {
            return list();
        }
        Map<List<Integer>, String> marks = new HashMap<>();
        overview.blocks().forEach(block -> marks.put(List.of(block.from(), block.to()), mark(block)));
        String cell = "%-"
                + (2 + marks.values().stream().mapToInt(String::length).max().orElse(1)) + "s";
        List<String> lines = new ArrayList<>(List.of(""));
        lines.add(("  from \\ to  "
                        + columns().stream()
                                .map(to -> cell.formatted(label(to)))
                                .collect(Collectors.joining()))
                .stripTrailing());
        for (int from : rows()) {
            lines.add(("  %-11s".formatted(label(from))
                            + columns().stream()
                                    .map(to -> cell.formatted(marks.getOrDefault(List.of(from, to), "")))
                                    .collect(Collectors.joining()))
                    .stripTrailing());
        }
        lines.add("");
        for (int place = 0; place < overview.classes().size(); place++) {
            lines.add("  %-3s %s"
                    .formatted(label(place), RouteWords.names(overview.classes().get(place))));
        }
        lines.add("");
        numbers.forEach((services, number) -> lines.add("  %-3d %s".formatted(number, String.join("; ", services))));
        lines.add("  .   nothing");
        if (marks.values().stream().anyMatch(mark -> mark.contains("?"))) {
            lines.add("  ?   undecided");
        }
        if (marks.values().stream().anyMatch(mark -> mark.contains("/"))) {
            lines.add("  /   some pairs of the two classes pass the one, and some the other; the commonest is first");
        }
        lines.add("");
        lines.add(
                "A service may pass for only some addresses. Give --from and --to for those, a packet and its rules.");
        return lines;
    }

    private List<String> list() {
        List<String> lines = new ArrayList<>();
        List<String> closed = new ArrayList<>();
        int count = 0;
        for (Overview.Block block : overview.blocks()) {
            String ends = RouteWords.names(overview.classes().get(block.from())) + " -> "
                    + RouteWords.names(overview.classes().get(block.to()));
            for (Overview.Entry entry : block.entries()) {
                String title =
                        ends + (block.entries().size() > 1 ? " (" + entry.cell().pairs() + " of these pairs)" : "");
                if (entry.cell().services().isEmpty()) {
                    closed.add((mark(entry).equals("?") ? "undecided: " : "nothing: ") + title);
                } else if (++count <= MOST_ENTRIES) {
                    lines.addAll(List.of(
                            "", title + ": " + String.join("; ", entry.cell().services())));
                    if (count <= MOST_DETAILS) {
                        details(entry).forEach(line -> lines.add("  " + line));
                    }
                }
            }
        }
        if (count > MOST_ENTRIES) {
            lines.addAll(List.of("", "and " + (count - MOST_ENTRIES) + " more, which --html and --json have"));
        }
        if (!closed.isEmpty() && closed.size() <= MOST_ENTRIES) {
            lines.add("");
            lines.addAll(closed);
        }
        return lines;
    }

    /** In brief, without the rules. */
    private List<String> details(Overview.Entry entry) {
        if (!(entry.evidence().orElse(null) instanceof Reach.Reachable reachable)) {
            return List.of("not confirmed");
        }
        Route route = reachable.route();
        List<String> lines = new ArrayList<>(RouteWords.lines(
                entry.cell().pairs() == 1 ? "traffic" : "from " + route.from() + " to " + route.to(), route.traffic()));
        lines.add("for example " + words.packet(route.witness()));
        words.given(route.witness()).forEach(given -> lines.add("  given that " + given));
        words.reply(route).ifPresent(reply -> lines.add("  " + reply));
        return lines;
    }

    private Stream<Overview.Entry> entries() {
        return overview.blocks().stream().flatMap(block -> block.entries().stream());
    }
}
