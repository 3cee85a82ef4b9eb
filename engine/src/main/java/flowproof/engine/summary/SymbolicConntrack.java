package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Interner;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.summary.branching.CaseSplit;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.summary.branching.Widening;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Conntrack as a first packet finds it: empty but for what that packet has committed on its way. */
final class SymbolicConntrack {
    private static final int TYPE = 1;
    private static final int PROTOCOL = 2;
    /** The number of all zones that are no constants. */
    private static final int ANY_ZONE = 0;

    private final Space space;
    private final Diagrams dd;
    private final ChoiceVariables choices;
    private final Widening widening;

    private final Condition opens = new Condition.AnyOf(ConntrackModel.OPENING);
    private final Interner<Word> zones = new Interner<>();
    private final Map<List<Object>, CaseSplit<Optional<Lookup>>> lookups = new HashMap<>();

    /** The zone, Ethernet type and protocol, and the ends in the order of {@link Slots#ENDPOINTS}. */
    record Tuple(Word zone, Word type, Word protocol, List<Word> ends) {}

    /** What has been committed. */
    record Connection(Tuple original, List<Word> translated, Map<Slot, Word> stored, boolean hasSeenReply) {}

    /** A packet in hand, and the connection that it belongs to, if there is one. */
    record Lookup(Tuple tuple, Optional<Connection> found, boolean isReply, boolean isJustCommitted) {
        boolean isTranslated() {
            return found.filter(
                            each -> !each.translated().equals(each.original().ends()))
                    .isPresent();
        }
    }

    SymbolicConntrack(Space space, ChoiceVariables choices, Widening widening) {
        this.widening = widening;
        this.space = space;
        this.choices = choices;
        dd = space.dd();
        zones.id(Word.of(BigInteger.ZERO, 0));
    }

    /** The connections that a lookup in one of some zones could find. */
    List<Connection> in(BitSet looked, List<Connection> connections) {
        if (connections.isEmpty() || looked.isEmpty()) {
            return List.of();
        }
        return connections.stream()
                .filter(each -> {
                    int zone = number(each.original().zone());
                    return looked.get(zone) || looked.get(ANY_ZONE) || zone == ANY_ZONE;
                })
                .toList();
    }

    /** Shows a packet to conntrack. The paths of invalid packets end. */
    List<GuardedState> lookUp(Op.Store track, GuardedState path, CallFrame frame) {
        List<Word> values = frame.read(path, track.values());
        Tuple tuple = new Tuple(
                values.get(0),
                values.get(TYPE),
                values.get(PROTOCOL),
                values.subList(ConntrackModel.FIRST_ENDPOINT, values.size()));
        BitSet zone = new BitSet();
        zone.set(number(tuple.zone()));
        frame.zones().or(zone);
        List<Connection> known = in(zone, path.state().connections());
        CaseSplit<Optional<Lookup>> split =
                lookups.computeIfAbsent(List.of(values, known), unused -> split(tuple, known, path.store()));
        return frame.branch(path, split, (part, lookup) -> {
            if (lookup.isEmpty()) {
                frame.add(part, new Fate.Invalid());
                return List.of(part.with(PacketState.Status.EXITED));
            }
            Lookup found = lookup.get();
            return List.of(
                    found.isReply()
                            ? replace(
                                    part,
                                    found,
                                    each -> new Connection(each.original(), each.translated(), each.stored(), true))
                            : part.with(part.state().with(part.state().connections(), lookup)));
        });
    }

    GuardedState commit(Op.Store commit, GuardedState path, CallFrame frame) {
        Lookup lookup = path.state().tracked().orElseThrow();
        Connection before = lookup.found()
                .orElse(new Connection(lookup.tuple(), lookup.tuple().ends(), Map.of(), false));
        SymbolicPacket stored = space.arriving().with(before.stored());
        Map<Slot, Word> words = new HashMap<>(before.stored());
        for (Operand operand : commit.values()
                .subList(ConntrackModel.CONNECTION_VALUES, commit.values().size())) {
            stored = stored.write((Bits) operand, frame.read(path, operand));
            Slot slot = ((Bits) operand).runs().get(0).slot();
            words.put(slot, stored.get(slot));
        }
        return replace(
                path,
                new Lookup(
                        lookup.tuple(),
                        Optional.of(before),
                        lookup.isReply(),
                        lookup.found().isEmpty()),
                each -> new Connection(each.original(), each.translated(), words, each.hasSeenReply()));
    }

    /** What a switch that has just started answers. */
    Word fresh(Op.Ask ask, GuardedState path, CallFrame frame) {
        return ask.pool().isPresent() ? choices.fromPool(ask, ask.pool().get()) : frame.read(path, ask.fresh());
    }

    GuardedState answer(Op.Ask ask, GuardedState path, CallFrame frame) {
        Lookup lookup = path.state().tracked().orElseThrow();
        String question = ask.question().name();
        Word fresh = fresh(ask, path, frame);
        if (lookup.found().isEmpty()) {
            return path.write(ask.into(), fresh);
        }
        Connection found = lookup.found().get();
        for (int end = 0; end < Slots.ENDPOINTS.size(); end++) {
            Slots.Endpoint endpoint = Slots.ENDPOINTS.get(end);
            if (question.equals(endpoint.original().toString())) {
                return path.write(ask.into(), found.original().ends().get(end));
            } else if (ask.into().touches(endpoint.translated()) && lookup.isJustCommitted()) {
                List<Word> translated = new ArrayList<>(found.translated());
                translated.set(end, fresh);
                return replace(path, lookup, each -> new Connection(each.original(), translated, each.stored(), false))
                        .write(ask.into(), fresh);
            } else if (ask.into().touches(endpoint.translated())) {
                return path.write(
                        ask.into(),
                        (lookup.isReply()
                                        ? ConntrackModel.reversed(
                                                found.original().ends())
                                        : found.translated())
                                .get(end));
            }
        }
        return path.write(
                ask.into(),
                switch (question) {
                    case "ct_state" ->
                        Word.of(
                                BigInteger.valueOf(ConntrackModel.flagsOf(lookup.isReply(), found.hasSeenReply())),
                                fresh.width());
                    case "ct_mark" -> found.stored().getOrDefault(Slots.CT_MARK, fresh);
                    case "ct_label" -> found.stored().getOrDefault(Slots.CT_LABEL, fresh);
                    case "translated ends" ->
                        lookup.isJustCommitted() ? fresh : translatedEnds(found, lookup.isReply());
                    default -> fresh;
                });
    }

    private static GuardedState replace(GuardedState path, Lookup lookup, UnaryOperator<Connection> change) {
        Connection changed = change.apply(lookup.found().orElseThrow());
        List<Connection> connections = new ArrayList<>(path.state().connections());
        connections.add(changed);
        return path.with(path.state()
                .with(
                        connections,
                        Optional.of(new Lookup(
                                lookup.tuple(), Optional.of(changed), lookup.isReply(), lookup.isJustCommitted()))));
    }

    /** Nothing stands for an invalid packet. */
    private CaseSplit<Optional<Lookup>> split(Tuple tuple, List<Connection> known, SymbolicPacket store) {
        List<CaseSplit.Case<Optional<Lookup>>> cases = new ArrayList<>();
        int rest = Diagrams.TRUE;
        for (int place = known.size() - 1; place >= 0; place--) {
            Connection each = known.get(place);
            Tuple original = each.original();
            int kind = dd.and(
                    equal(tuple.zone(), original.zone()),
                    dd.and(equal(tuple.type(), original.type()), equal(tuple.protocol(), original.protocol())));
            for (boolean isReply : List.of(false, true)) {
                List<Word> ends = isReply ? ConntrackModel.reversed(tuple.ends()) : tuple.ends();
                int set = dd.and(
                        dd.and(rest, kind),
                        dd.or(sameEnds(ends, original.ends(), store), sameEnds(ends, each.translated(), store)));
                cases.add(new CaseSplit.Case<>(set, Optional.of(new Lookup(tuple, Optional.of(each), isReply, false))));
                rest = dd.minus(rest, set);
            }
        }
        int valid = space.holds(opens, store);
        cases.add(new CaseSplit.Case<>(
                dd.and(rest, valid), Optional.of(new Lookup(tuple, Optional.empty(), false, false))));
        cases.add(new CaseSplit.Case<>(dd.minus(rest, valid), Optional.empty()));
        return widening.of(new CaseSplit<>(cases), EndpointSlots.RECEIVER, store);
    }

    /** Only the addresses and ports that the packet has count. */
    private int sameEnds(List<Word> ours, List<Word> theirs, SymbolicPacket store) {
        int same = Diagrams.TRUE;
        for (int end = 0; end < ours.size(); end++) {
            Prerequisite needed =
                    Fields.get(Slots.ENDPOINTS.get(end).header().toString()).prerequisite();
            int has = space.holds(new Condition.AnyOf(needed.anyOf()), store);
            same = dd.and(same, dd.ite(has, equal(ours.get(end), theirs.get(end)), Diagrams.TRUE));
        }
        return same;
    }

    /** Two different fields of the arriving packet, such as its source and destination, are taken to differ. */
    private int equal(Word a, Word b) {
        return a.cheaplyEqualTo(dd, b);
    }

    /** One bit for the source, and one for the destination. */
    private Word translatedEnds(Connection connection, boolean isReply) {
        int[] ends = new int[2];
        for (int end = 0; end < Slots.ENDPOINTS.size(); end++) {
            int bit = Slots.ENDPOINTS.get(end).isSource() != isReply ? 0 : 1;
            ends[bit] = dd.or(
                    ends[bit],
                    dd.not(equal(
                            connection.original().ends().get(end),
                            connection.translated().get(end))));
        }
        return new Word(ends);
    }

    private int number(Word zone) {
        return zone.isConstant() ? zones.id(zone) : ANY_ZONE;
    }
}
