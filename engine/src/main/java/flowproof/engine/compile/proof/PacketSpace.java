package flowproof.engine.compile.proof;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.atoms.Ternary;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.classifier.Cube;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Registers;
import flowproof.engine.classifier.TableSemantics;
import flowproof.engine.compile.emit.Headers;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Diagrams over real packets, whose headers are cut into the atoms that a program and some flows tell apart. */
public final class PacketSpace {
    private static final Match UNTAGGED = Match.of(Slots.VLANS.get(0).present(), 0);
    private static final Match NO_TAG_BITS = Match.of(Slots.VLAN_TCI, 0);

    private final Map<String, Bits> bits = new LinkedHashMap<>();
    private final Map<String, MatchField> fields = new LinkedHashMap<>();
    private final Map<Slot, List<String>> keysOfSlot = new HashMap<>();
    private final List<Match> landmarks = new ArrayList<>(List.of(UNTAGGED, NO_TAG_BITS));
    private final Map<Integer, List<Entry>> tables = new TreeMap<>();
    private final ProgramSpace space;

    /**
     * @param others more matches that will be asked about
     * @param partitions more sets that will be asked about, by their fields' keys
     */
    public PacketSpace(
            ComputationalLoad load,
            Headers headers,
            List<Flow> flows,
            List<Match> others,
            Map<String, Set<Atoms>> partitions) {
        landmarks.addAll(others);
        for (Prerequisite kind :
                List.of(Prerequisite.IP, Prerequisite.TRANSPORT, Prerequisite.ARP, Prerequisite.VLAN)) {
            landmarks.addAll(kind.anyOf());
        }
        headers.all().forEach(header -> {
            landmarks.addAll(header.prerequisites());
            add(headers.field(header.key()), header.field().bits());
        });
        Stream.concat(landmarks.stream(), flows.stream().map(Flow::match))
                .flatMap(match -> match.terms().stream())
                .map(Match.Term::slot)
                .filter(slot -> slot.role() != Slot.Role.REGISTER)
                .distinct()
                .toList()
                .forEach(this::addRest);
        for (Flow flow : flows) {
            List<Entry> entries = tables.computeIfAbsent(flow.table(), unused -> new ArrayList<>());
            cube(flow.match()).ifPresent(cube -> entries.add(new Entry(flow.priority(), cube, flow.actions())));
        }
        List<List<Entry>> all = new ArrayList<>(tables.values());
        landmarks.forEach(match -> cube(match).ifPresent(cube -> all.add(List.of(new Entry(0, cube, match)))));
        Map<String, Atoms> atoms = new LinkedHashMap<>();
        Vertex result = load.program().function();
        Set<String> read = DataflowGraph.fields(result);
        fields.forEach((key, field) -> {
            Set<Atoms> known = new LinkedHashSet<>(
                    List.of(read.contains(key) ? load.atoms(key) : Atoms.of(load.diagrams(), field, List.of())));
            known.addAll(partitions.getOrDefault(key, Set.of()));
            atoms.put(key, Atoms.refining(known, TableSemantics.valueClasses(load.diagrams(), field, all)));
        });
        // What says whether a packet has a header comes before it.
        Stream<String> first = fields.keySet().stream()
                .filter(key -> !read.contains(key)
                        || Set.of(Slots.ETH_TYPE.bits(), Slots.IP_PROTO.bits()).contains(bits.get(key)));
        space = new ProgramSpace(
                atoms, Stream.concat(first, load.order().stream()).distinct().toList(), load.budget());
        headers.all().forEach(header -> space.confine(header.key(), set(header.prerequisites())));
    }

    private void add(MatchField field, Bits own) {
        fields.put(field.key(), field);
        bits.put(field.key(), own);
        keysOfSlot
                .computeIfAbsent(own.runs().get(0).slot(), unused -> new ArrayList<>())
                .add(field.key());
    }

    /** Each stretch of a slot that no field has becomes one. */
    private void addRest(Slot slot) {
        BigInteger free = Constant.ones(slot.width());
        for (String key : keysOfSlot.getOrDefault(slot, List.of())) {
            free = free.andNot(Match.of(requireNonNull(bits.get(key)), 0).mask(slot.bits()));
        }
        while (free.signum() != 0) {
            int start = free.getLowestSetBit();
            int width = free.shiftRight(start).not().getLowestSetBit();
            Bits rest = slot.bits(start, width);
            add(new MatchField(rest.toString(), rest.toString(), BigInteger.ONE.shiftLeft(width)), rest);
            free = free.shiftRight(start + width).shiftLeft(start + width);
        }
    }

    /** Nothing if the match needs a value that the program declares a field not to have. */
    private Optional<Cube> cube(Match match) {
        Cube cube = Cube.ANY;
        for (Match.Term term : match.terms()) {
            if (term.slot().role() == Slot.Role.REGISTER) {
                cube = cube.and(Registers.key(term.slot().toString()), new Ternary(term.value(), term.mask()));
            }
            for (String key : keysOfSlot.getOrDefault(term.slot(), List.of())) {
                Bits own = requireNonNull(bits.get(key));
                int width = requireNonNull(fields.get(key)).bits();
                BigInteger value = match.value(own);
                if (value.bitLength() > width) {
                    return Optional.empty();
                }
                cube = cube.and(key, new Ternary(value, match.mask(own).and(Constant.ones(width))));
            }
        }
        return Optional.of(cube);
    }

    public ProgramSpace space() {
        return space;
    }

    /** The flows by their tables, each with its actions as its outcome. */
    Map<Integer, List<Entry>> tables() {
        return tables;
    }

    /** The packets of any of some matches, which must have been foreseen. */
    public int set(List<Match> anyOf) {
        return space.dd()
                .or(anyOf.stream()
                        .flatMap(match -> cube(match).stream())
                        .mapToInt(cube -> TableSemantics.set(space, cube))
                        .toArray());
    }

    /** A packet without a tag has no ID or priority. */
    public int wellFormed() {
        return space.dd().or(space.dd().not(set(List.of(UNTAGGED))), set(List.of(NO_TAG_BITS)));
    }

    /** Any packet of a diagram's that is not 0. Its TTL and port are harmless, unless those were asked about. */
    public Packet draw(int diagram, Random random) {
        Packet packet = Packet.ZERO.with(Slots.IP_TTL, 64).with(Slots.IN_PORT, Ports.MAX - 1);
        for (Map.Entry<String, BigInteger> value : space.draw(diagram, random).entrySet()) {
            packet = packet.with(requireNonNull(bits.get(value.getKey())), value.getValue());
        }
        Slots.VlanTag tag = Slots.VLANS.get(0);
        return packet.isSet(tag.present()) ? packet.with(tag.tpid(), EtherTypes.VLAN) : packet;
    }
}
