package flowproof.engine.delivery.traffic;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Addresses;
import flowproof.engine.openflow.number.EtherTypes;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.symbolic.ExamplePicker;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.WellFormedPackets;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * Covers a set of packets with a few boxes, each a set of values for every field. A box starts as one ordinary packet that is not
 * yet covered, and grows field by field as long as it stays inside the set, as a prime implicant does.
 */
public final class BoxCover {
    private static final int MOST_BOXES = 6;
    private static final int MOST_SERVICES = 12;
    /** A wider field is a tunnel option, whose parts mean different things. */
    private static final int WIDEST_NUMBER = 128;

    /** The fields that say which others a packet has. */
    private static final Set<Slot> KINDS = Set.of(Slots.ETH_TYPE, Slots.IP_PROTO, Slots.ICMP_TYPE, Slots.VLAN_TCI);

    private static final Set<Slot> DEEP = deepSlots();

    private final Space space;
    private final Diagrams dd;
    private final int set;
    private final List<Slot> slots;

    private BoxCover(Space space, int set, List<Slot> slots) {
        this.space = space;
        this.set = set;
        this.slots = slots;
        dd = space.dd();
    }

    /** Malformed packets, and those that cannot open a connection, may be in a box or not. */
    public static Traffic cover(WorkingDiagrams working, int packets) {
        Space space = working.space();
        Diagrams dd = space.dd();
        int variables = space.layout().variableCount();
        int whole = Rewrites.exists(dd, packets, variable -> variable >= variables);
        // Stacks of tags have most of the variables and few of the rules, so they are left out where they make no
        // difference.
        IntPredicate isDeep = variable -> DEEP.contains(space.layout().slotOf(variable));
        int shallow = Rewrites.exists(dd, whole, isDeep);
        boolean isShallow = dd.and(shallow, working.arrivals()) == whole;
        int set = isShallow ? shallow : whole;
        int possible = isShallow ? Rewrites.exists(dd, working.arrivals(), isDeep) : working.arrivals();
        BoxCover boxes = new BoxCover(space, set, space.layout().slots());
        List<Map<Slot, Integer>> found = new ArrayList<>();
        int rest = set;
        while (rest != Diagrams.FALSE && found.size() < MOST_BOXES) {
            BitSet seed = working.pick(rest);
            if (!found.isEmpty() && hasRareTags(space.packetAt(seed))) {
                break;
            }
            boolean opens = dd.evaluate(working.firstOfConnection(), seed::get) == 1;
            Map<Slot, Integer> box =
                    boxes.grow(seed, dd.minus(opens ? dd.and(possible, working.firstOfConnection()) : possible, set));
            found.add(box);
            rest = dd.minus(rest, boxes.product(box));
        }
        return new Traffic(
                boxes.irredundant(found).stream()
                        .map(new ValueText(space)::terms)
                        .toList(),
                rest == Diagrams.FALSE);
    }

    private static Set<Slot> deepSlots() {
        List<Bits> deep = new ArrayList<>(
                List.of(Bits.of(Slots.MPLS), Slots.VLANS.get(0).tpid().bits()));
        Slots.VLANS.subList(1, Slots.VLANS.size()).forEach(tag -> deep.add(tag.bits()));
        Slots.PBB.forEach(tag -> deep.add(tag.bits()));
        return deep.stream()
                .flatMap(bits -> bits.runs().stream())
                .map(Bits.Run::slot)
                .collect(Collectors.toSet());
    }

    /** Such variants of a box would crowd out the boxes that someone wants to read. */
    private static boolean hasRareTags(Packet packet) {
        return packet.isSet(Slots.VLANS.get(1).present())
                || packet.get(Slots.VLAN_TCI.bits(0, 13)).intValue() == 0x1000;
    }

    /** A set over the fields of a service alone. */
    public static List<String> services(Space space, int set) {
        Diagrams dd = space.dd();
        // IPv6's extension headers are no services.
        int extensions = dd.or(WellFormedPackets.EXTENSION_HEADERS.stream()
                .mapToInt(header -> space.set(Slots.IP_PROTO.bits(), header))
                .toArray());
        int possible = dd.not(dd.or(
                space.below(Slots.ETH_TYPE.bits(), EtherTypes.NONE),
                dd.and(space.set(Prerequisite.IPV6.anyOf()), extensions)));
        BoxCover boxes = new BoxCover(space, set, EndpointSlots.SERVICE);
        ExamplePicker examples = new ExamplePicker(space, List.of());
        int outside = dd.minus(possible, set);
        List<String> found = new ArrayList<>();
        int rest = dd.meet(set, possible) ? dd.and(set, possible) : set;
        while (rest != Diagrams.FALSE && found.size() < MOST_SERVICES) {
            Map<Slot, Integer> box = boxes.grow(examples.pick(rest), outside);
            found.addAll(new Traffic(List.of(new ValueText(space).terms(box)), true).matches());
            rest = dd.minus(rest, boxes.product(box));
        }
        if (rest != Diagrams.FALSE) {
            found.add("more");
        }
        return found;
    }

    /** Without the boxes that later ones have come to cover. */
    private List<Map<Slot, Integer>> irredundant(List<Map<Slot, Integer>> cover) {
        List<Map<Slot, Integer>> kept = new ArrayList<>(cover);
        for (Map<Slot, Integer> box : cover.subList(0, Math.max(0, cover.size() - 1))) {
            int own = dd.and(set, product(box));
            for (Map<Slot, Integer> other : kept) {
                own = other.equals(box) ? own : dd.minus(own, product(other));
            }
            if (own == Diagrams.FALSE) {
                kept.remove(box);
            }
        }
        return kept;
    }

    /** The values of each field that is not free. */
    private Map<Slot, Integer> grow(BitSet seed, int outside) {
        BitSet tested = Inspection.support(dd, outside);
        Map<Slot, Integer> box = new LinkedHashMap<>();
        for (Slot slot : slots) {
            int first = tested.nextSetBit(space.layout().variable(slot, slot.width() - 1));
            if (first >= 0 && first <= space.layout().variable(slot, 0)) {
                BigInteger value = maskOf(slot, seed);
                box.put(
                        slot,
                        space.set(Match.ANY.with(
                                slot.bits(),
                                value,
                                slot.width() > WIDEST_NUMBER ? maskOf(slot, tested) : Constant.ones(slot.width()))));
            }
        }
        List<Slot> lastFirst = new ArrayList<>(box.keySet());
        Collections.reverse(lastFirst);
        for (boolean isKind : List.of(false, true)) {
            for (Slot slot : lastFirst) {
                if (box.containsKey(slot)
                        && KINDS.contains(slot) == isKind
                        && !isKindOfOthers(slot, box)
                        && !dd.meet(productWithout(box, slot), outside)) {
                    box.remove(slot);
                }
            }
        }
        for (Slot slot : lastFirst) {
            if (box.containsKey(slot) && !isKindOfOthers(slot, box)) {
                int others = productWithout(box, slot);
                int values = dd.minus(valuesOf(slot, dd.and(others, set)), valuesOf(slot, dd.and(others, outside)));
                box.put(
                        slot,
                        slot.width() > WIDEST_NUMBER || isPriorityTagged(slot, values)
                                ? cubeIn(values, seed)
                                : sameCast(slot, values, seed));
            }
        }
        box.values().removeIf(values -> values == Diagrams.TRUE);
        return box;
    }

    /** Whether the values of a VLAN tag take in the tags that have only a priority. */
    private boolean isPriorityTagged(Slot slot, int values) {
        return Slots.VLANS.stream().anyMatch(tag -> tag.tci().equals(slot))
                && dd.meet(values, space.set(slot.bits(0, 13), 0x1000));
    }

    private BigInteger maskOf(Slot slot, BitSet variables) {
        BigInteger mask = BigInteger.ZERO;
        for (int bit = 0; bit < slot.width(); bit++) {
            mask = variables.get(space.layout().variable(slot, bit)) ? mask.setBit(bit) : mask;
        }
        return mask;
    }

    /** A cube around the seed that is as large as it can be inside a set. */
    private int cubeIn(int values, BitSet seed) {
        List<Integer> literals = Inspection.support(dd, values).stream()
                .mapToObj(variable -> Cubes.literal(variable, seed.get(variable)))
                .collect(Collectors.toCollection(ArrayList::new));
        for (int place = literals.size() - 1; place >= 0; place--) {
            Integer literal = literals.remove(place);
            if (dd.minus(space.set(space.layout().match(literals)), values) != Diagrams.FALSE) {
                literals.add(place, literal);
            }
        }
        return space.set(space.layout().match(literals));
    }

    /** Unicast and multicast addresses together would make no match that can be read. */
    private int sameCast(Slot slot, int values, BitSet seed) {
        if (!slot.equals(Slots.ETH_DST)
                || new ValueText(space).count(slot, dd.not(values)).bitLength() < Integer.SIZE) {
            return values;
        }
        boolean isMulticast = seed.get(space.layout().variable(slot, Addresses.MULTICAST_BIT));
        return dd.and(values, space.set(slot.bits(Addresses.MULTICAST_BIT, 1), isMulticast ? 1 : 0));
    }

    /** A type or protocol stays one value while fields that only it has are in the box. */
    private static boolean isKindOfOthers(Slot slot, Map<Slot, Integer> box) {
        return box.keySet().stream()
                .flatMap(other -> Fields.named(other.toString()).stream())
                .anyMatch(field -> field.prerequisite().anyOf().get(0).constrains(slot));
    }

    private int valuesOf(Slot slot, int packets) {
        VariableLayout layout = space.layout();
        return Rewrites.exists(dd, packets, variable -> !layout.slotOf(variable).equals(slot));
    }

    private int productWithout(Map<Slot, Integer> box, Slot left) {
        Map<Slot, Integer> others = new HashMap<>(box);
        others.remove(left);
        return product(others);
    }

    private int product(Map<Slot, Integer> box) {
        List<Slot> order = new ArrayList<>(box.keySet());
        order.sort(Comparator.comparingInt(slot -> -space.layout().index(slot)));
        int product = Diagrams.TRUE;
        for (Slot slot : order) {
            product = dd.and(box.getOrDefault(slot, Diagrams.TRUE), product);
        }
        return product;
    }
}
