package flowproof.engine.tracetree;

import flowproof.engine.atoms.Ternary;
import flowproof.engine.capacity.Contents.Block;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Place;
import flowproof.engine.program.Vertex;
import flowproof.engine.program.frontend.RouteProgram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A header as a program reads it: it is 0 in a packet that lacks it. The place is where the program names it. */
public record Header(String name, Field field, Place place) {
    /** A field without masks takes a flow for each value of a block. */
    private static final int MOST_LISTED_BITS = 16;

    private static final Set<Slot> HIDDEN_IN_FRAGMENTS =
            Set.of(Slots.TP_SRC, Slots.TP_DST, Slots.ICMP_TYPE, Slots.ICMP_CODE);

    /** Throws {@link BadInput} unless flows can match on a field of this name as packets arrive. */
    public static Header of(String name, Place place) {
        Field field = MatchField.header(name.equalsIgnoreCase("vlan_vid") ? "dl_vlan" : name)
                .filter(Header::isHeader)
                .orElseThrow(() -> place.fault(name + " is no header, so no flow can match on it"));
        return new Header(name, field, place);
    }

    /**
     * The headers that a program reads, by their keys. Throws {@link BadInput} unless flows could stand for it: each field must
     * be a header, and each map must have its contents.
     */
    public static Map<String, Header> of(RouteProgram program) {
        for (Vertex vertex : DataflowGraph.ancestors(program.result(), true)) {
            if (vertex.map().filter(Lookup::isOpen).isPresent()) {
                throw vertex.place()
                        .fault("this map is open, and flows need its contents; give it a file or a literal");
            }
        }
        Map<String, Header> headers = new LinkedHashMap<>();
        for (MatchField field : program.fields()) {
            Header header = of(field.name(), program.place(field));
            if (field.bits() > header.field.width()) {
                throw header.place.fault(field.name() + " has only " + header.field.width() + " bits in a packet");
            }
            headers.put(field.key(), header);
        }
        headers.keySet().retainAll(DataflowGraph.fields(program.result()));
        return headers;
    }

    /** Whether a packet brings a value for a field that has a model. */
    public static boolean isHeader(Field field) {
        return field.bits().runs().stream()
                .allMatch(run -> run.slot().role().isInput() && run.slot().role() != Slot.Role.UNMODELLED);
    }

    /** The same for every spelling. */
    public String key() {
        return field.bits().toString();
    }

    public BigInteger valueIn(Packet packet) {
        return carriers().stream().anyMatch(match -> match.matches(packet))
                ? packet.get(field.bits())
                : BigInteger.ZERO;
    }

    /** What a flow must also match in order to match on it. */
    public List<Match> prerequisites() {
        return field.name().equals("dl_vlan") || field.name().equals("dl_vlan_pcp")
                ? Prerequisite.VLAN.anyOf()
                : field.prerequisite().anyOf();
    }

    /** The packets that have it. A switch sees no ports in a fragment. */
    public List<Match> carriers() {
        return HIDDEN_IN_FRAGMENTS.contains(field.bits().runs().get(0).slot())
                ? both(prerequisites(), List.of(Match.of(Slots.IP_FRAG.bits(0, 1), 0)))
                : prerequisites();
    }

    public boolean takesMask() {
        return MatchField.takesMask(field);
    }

    /** The matches of a block of values, with their prerequisites. */
    public List<Match> matching(Block block) {
        return both(masks(Ternary.prefix(block.start(), block.freeBits(), field.width())), prerequisites());
    }

    /** The matches of the values that pass a test, without their prerequisites. */
    public List<Match> masks(Ternary test) {
        if (takesMask()) {
            return List.of(Match.ANY.with(field.bits(), test.value(), test.mask()));
        } else if (field.width() - test.mask().bitCount() > MOST_LISTED_BITS) {
            throw place.fault("no flow can match " + field + " on " + FlowText.value(field, test.value(), test.mask()));
        }
        List<Match> matches = new ArrayList<>();
        test.forEachValue(
                field.width(), value -> matches.add(Match.ANY.with(field.bits(), value, Constant.ones(field.width()))));
        return matches;
    }

    /** The packets that are in one of each. */
    public static List<Match> both(List<Match> some, List<Match> others) {
        return some.stream()
                .flatMap(match -> others.stream().flatMap(other -> match.and(other).stream()))
                .toList();
    }

    public String show(Block block) {
        return FlowText.value(
                field, block.start(), Constant.ones(field.width()).andNot(Constant.ones(block.freeBits())));
    }
}
