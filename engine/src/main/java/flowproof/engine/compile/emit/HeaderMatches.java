package flowproof.engine.compile.emit;

import flowproof.engine.atoms.Ternary;
import flowproof.engine.classifier.Cube;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Registers;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.program.RouteValues;
import flowproof.engine.tracetree.Header;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns a table's entries on fields into matches on headers. A program reads 0 from a header that a packet lacks, and no flow
 * can match on that. So an entry that takes 0 is written without the header, beneath a copy of what is left of the table for
 * the packets that do have it.
 */
public final class HeaderMatches {
    private final Match known;
    private final Budget budget;
    private final List<List<Row>> bands = new ArrayList<>();

    /** A match and its outcome. */
    public record Row(Match match, Object outcome) {}

    /** A test that a packet without the header passes too. */
    private record Open(Header header, Ternary test) {}

    private record Pending(int priority, Match match, List<Open> open, Object outcome) {}

    private HeaderMatches(Match known, Budget budget) {
        this.budget = budget;
        this.known = known;
    }

    /**
     * Bands of rows, the highest first. The rows of one band do not overlap, unless they have the same outcome. A miss drops.
     *
     * @param register gives the match of a test of a register
     * @param known what is true of all packets that come to the table
     */
    public static List<List<Row>> of(
            List<Entry> entries, Headers headers, Function<Cube.Term, Match> register, Match known, Budget budget) {
        HeaderMatches table = new HeaderMatches(known, budget);
        List<Pending> pending = new ArrayList<>();
        entries.forEach(entry -> pending.addAll(table.expand(entry, headers, register)));
        pending.add(new Pending(Integer.MIN_VALUE, Match.ANY, List.of(), RouteValues.Special.DROP));
        table.write(pending, Match.ANY);
        List<List<Row>> bands = table.bands;
        while (!bands.isEmpty()
                && bands.get(bands.size() - 1).stream().allMatch(row -> row.outcome() == RouteValues.Special.DROP)) {
            bands.remove(bands.size() - 1);
        }
        return bands;
    }

    private List<Pending> expand(Entry entry, Headers headers, Function<Cube.Term, Match> register) {
        budget.checkTime();
        List<Match> matches = List.of(Match.ANY);
        List<Open> open = new ArrayList<>(0);
        for (Cube.Term term : entry.match().terms()) {
            if (Registers.isRegister(term.key())) {
                matches = Header.both(matches, List.of(register.apply(term)));
                continue;
            }
            Header header = headers.get(term.key());
            Ternary test = headers.widened(term);
            if (test.value().signum() != 0) {
                matches = Header.both(matches, Header.both(header.masks(test), possible(header, Match.ANY)));
            } else if (header.field().prerequisite() == Prerequisite.NONE
                    && !header.field().name().equals("dl_vlan_pcp")) {
                // The ID of a missing tag can be matched as 0.
                matches = Header.both(matches, header.masks(test));
            } else {
                open.add(new Open(header, test));
            }
        }
        return matches.stream()
                .flatMap(match -> settled(new Pending(entry.priority(), match, open, entry.outcome())))
                .toList();
    }

    /** The kinds of packet that have a header, as far as they can come here within a match. */
    private List<Match> possible(Header header, Match match) {
        return header.prerequisites().stream()
                .filter(kind -> kind.overlaps(known) && kind.overlaps(match))
                .toList();
    }

    /** Closes the tests of headers that all packets of the match have, or none. */
    private Stream<Pending> settled(Pending row) {
        for (Open open : row.open()) {
            List<Match> kinds = possible(open.header(), row.match());
            Match within = row.match().and(known).orElse(row.match());
            boolean isPresent = kinds.stream().anyMatch(within::implies);
            if (kinds.isEmpty() || isPresent) {
                List<Match> matches = isPresent
                        ? Header.both(
                                Header.both(List.of(row.match()), kinds),
                                open.header().masks(open.test()))
                        : List.of(row.match());
                return matches.stream().flatMap(match -> settled(without(row, open, match)));
            }
        }
        return Stream.of(row);
    }

    private static Pending without(Pending row, Open open, Match match) {
        return new Pending(
                row.priority(),
                match,
                row.open().stream().filter(other -> !other.equals(open)).toList(),
                row.outcome());
    }

    /** All rows lie within the region. */
    private void write(List<Pending> all, Match region) {
        Deque<Pending> rows = all.stream()
                .sorted(Comparator.comparing(Pending::priority, Comparator.reverseOrder())
                        .thenComparing(row -> row.open().isEmpty()))
                .collect(Collectors.toCollection(ArrayDeque::new));
        while (!rows.isEmpty()) {
            Pending first = rows.element();
            if (!first.open().isEmpty()) {
                split(rows);
                continue;
            }
            List<Row> band = new ArrayList<>();
            while (!rows.isEmpty()
                    && rows.element().priority() == first.priority()
                    && rows.element().open().isEmpty()) {
                band.add(new Row(rows.element().match(), rows.remove().outcome()));
            }
            bands.add(band);
            if (band.stream().anyMatch(row -> region.implies(row.match()))) {
                return;
            }
        }
    }

    /** Writes the table for the packets that have the first row's open header, and then that row for the others. */
    private void split(Deque<Pending> rows) {
        budget.checkTime();
        Pending first = rows.element();
        Open open = first.open().get(0);
        boolean isLast = first.open().size() == 1;
        for (Match kind : possible(open.header(), first.match())) {
            Match region = first.match().and(kind).orElseThrow();
            List<Pending> inside = new ArrayList<>();
            for (Pending row : rows) {
                row.match().and(region).ifPresent(match -> settled(
                                new Pending(row.priority(), match, row.open(), row.outcome()))
                        .forEach(inside::add));
            }
            write(inside, region);
        }
        rows.remove();
        if (isLast) {
            bands.add(List.of(new Row(first.match(), first.outcome())));
            rows.removeIf(row -> row.match().implies(first.match()));
        } else {
            rows.addFirst(without(first, open, first.match()));
        }
    }
}
