package flowproof.engine.equivalence;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Shapes;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.site.Judge;
import flowproof.engine.symbolic.Arrivals;
import flowproof.engine.symbolic.Examples;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The two pipelines of a comparison, and what all its steps share. The costly parts are made when first needed. */
final class Sides {
    private final SiteTerms site;
    private final Theory theory;
    private final Consumer<String> progress;
    private final Space space;
    private final TableDiagrams a;
    private final TableDiagrams b;
    private final Shapes shapes;
    private int wellFormed = -1;
    private @Nullable Examples examples;
    private @Nullable Evidence evidence;
    private @Nullable Blame blame;

    /** A match around a set, and whether it has no other packets. */
    record Summary(Match match, boolean exact) {}

    Sides(
            Pipeline first,
            Pipeline second,
            SiteTerms site,
            Match scope,
            Shapes shapes,
            Theory theory,
            Consumer<String> progress) {
        this.site = site;
        this.shapes = shapes;
        this.progress = progress;
        this.theory = theory;
        space = new Space(Layout.of(List.of(first, second), scope), theory.budget());
        a = new TableDiagrams(space, first);
        b = new TableDiagrams(space, second);
    }

    void progress(String stage) {
        progress.accept(stage);
    }

    /** The part of a match that is about headers. */
    static Match headersOf(Match match) {
        return readable(new Match(match.terms().stream()
                .filter(term -> term.slot().role() == Slot.Role.HEADER)
                .toList()));
    }

    /** The same pipelines with diagrams of their own, under another budget. */
    Sides afresh(Match scope, Budget budget) {
        return new Sides(
                a.pipeline(), b.pipeline(), site, scope, shapes, new Theory(theory.engine(), budget), progress);
    }

    /** The words for a quirk that is taken not to matter. */
    String assumption(Quirk quirk) {
        SortedSet<Integer> empty = new TreeSet<>();
        for (TableDiagrams side : quirk == Quirk.EMPTY_TABLE ? List.of(a, b) : List.<TableDiagrams>of()) {
            side.pipeline().visitOps(op -> {
                if (op instanceof Op.Mark mark && mark.event() == Event.EMPTY_TABLE) {
                    empty.add(Integer.parseInt(mark.detail()));
                }
            });
        }
        return quirk.assumption() + (empty.isEmpty() ? "" : " (" + Narration.tables(empty) + ")");
    }

    SiteTerms site() {
        return site;
    }

    Judge judge() {
        return site.judge();
    }

    Theory theory() {
        return theory;
    }

    Space space() {
        return space;
    }

    TableDiagrams a() {
        return a;
    }

    TableDiagrams b() {
        return b;
    }

    Shapes shapes() {
        return shapes;
    }

    int wellFormed() {
        if (wellFormed < 0) {
            wellFormed = Arrivals.of(space, List.of(a.pipeline(), b.pipeline()));
        }
        return wellFormed;
    }

    Examples examples() {
        if (examples == null) {
            examples = new Examples(
                    space, List.of(a.pipeline().ruleset(), b.pipeline().ruleset()));
        }
        return examples;
    }

    Evidence evidence() {
        if (evidence == null) {
            evidence = new Evidence(a.pipeline(), b.pipeline(), site);
        }
        return evidence;
    }

    Blame blame() {
        if (blame == null) {
            blame = new Blame(shapes, a.pipeline(), b.pipeline());
        }
        return blame;
    }

    /** Without the stray bits that several values happen to share: whole fields, prefixes and flags are left. */
    private static Match readable(Match match) {
        Match result = Match.ANY;
        for (Match.Term term : match.terms()) {
            int width = term.slot().width();
            BigInteger mask = term.mask();
            if (term.slot().equals(Slots.VLAN_TCI)) {
                mask = mask.bitCount() == width || (mask.intValue() & 0x1fff) == 0x1fff
                        ? mask
                        : mask.and(BigInteger.valueOf(0x1000));
            } else if (width <= Short.SIZE
                    && !term.slot().equals(Slots.TCP_FLAGS)
                    && !term.slot().equals(Slots.IP_TOS)) {
                mask = mask.bitCount() == width ? mask : BigInteger.ZERO;
            } else if (width > Short.SIZE && mask.testBit(width - 1)) {
                mask = Addresses.prefixMask(
                        width - Constant.ones(width).andNot(mask).bitLength(), width);
            }
            result = result.with(term.slot().bits(), term.value(), mask);
        }
        return result;
    }

    /** The shortest match that says as much about well-formed packets as the smallest one around the set does. */
    Summary summarise(int set) {
        Diagrams dd = space.dd();
        int packets =
                Rewrites.exists(dd, set, variable -> variable >= space.layout().variableCount());
        Match match = space.around(packets);
        int covered = dd.and(space.set(match), wellFormed());
        List<Match.Term> terms = new ArrayList<>(match.terms());
        Collections.reverse(terms);
        for (Match.Term term : terms) {
            Match shorter = match.without(term.slot().bits());
            boolean isWholeType = term.slot().equals(Slots.ETH_TYPE)
                    && term.mask().bitCount() == term.slot().width();
            if (!isWholeType && dd.and(space.set(shorter), wellFormed()) == covered) {
                match = shorter;
            }
        }
        // A rule cannot match on only some bits of these.
        for (Slot slot : List.of(Slots.ENTRY_TABLE, Slots.IN_PORT, Slots.ETH_TYPE, Slots.IP_PROTO, Slots.IP_TTL)) {
            match = match.mask(slot.bits()).bitCount() == slot.width() ? match : match.without(slot.bits());
        }
        boolean exact = dd.and(space.set(match), wellFormed()) == packets;
        match = exact ? match : readable(match);
        return new Summary(withoutImplied(match), exact);
    }

    /** A match on ports takes no fragments, which need not be said. */
    static Match withoutImplied(Match match) {
        boolean hasPorts =
                match.constrains(Slots.TP_SRC) || match.constrains(Slots.TP_DST) || match.constrains(Slots.ICMP_TYPE);
        return hasPorts && match.value(Slots.IP_FRAG.bits()).signum() == 0
                ? match.without(Slots.IP_FRAG.bits())
                : match;
    }
}
