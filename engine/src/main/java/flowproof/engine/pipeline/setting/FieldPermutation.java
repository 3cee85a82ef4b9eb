package flowproof.engine.pipeline.setting;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Permutations;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Op;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * For some slots, a permutation between a switch's own values (ports, VLANs, addresses) and those outside it. The
 * copies of an address that conntrack and NAT keep are permuted as the address is.
 */
public final class FieldPermutation {
    private static final int SHORT_PORT = 16;

    private final Map<Slot, List<Step>> steps = new LinkedHashMap<>();

    /** A permutation of some bits of a slot. Two steps of one slot never move the same value, so they commute. */
    private record Step(
            int offset, int width, Map<BigInteger, BigInteger> inward, Map<BigInteger, BigInteger> outward) {
        Step from(int start) {
            return new Step(offset - start, width, inward, outward);
        }

        boolean liesIn(Bits.Run run) {
            return offset >= run.offset() && offset + width <= run.offset() + run.width();
        }

        boolean meets(Bits.Run run) {
            return offset < run.offset() + run.width() && run.offset() < offset + width;
        }
    }

    public FieldPermutation(Map<Bits, Map<BigInteger, BigInteger>> inward, Ruleset ruleset) {
        inward.forEach((bits, values) -> {
            Bits.Run run = bits.runs().get(0);
            // Flows save and restore the ingress port as 16 bits.
            boolean isShort = run.slot().equals(Slots.IN_PORT) && !namesWidePort(ruleset, values.keySet());
            Step step =
                    new Step(run.offset(), isShort ? SHORT_PORT : run.width(), values, Permutations.inverse(values));
            for (Slot slot : values.isEmpty() ? List.<Slot>of() : withCopies(run.slot())) {
                steps.computeIfAbsent(slot, unused -> new ArrayList<>()).add(step);
            }
        });
    }

    public Set<Slot> slots() {
        return steps.keySet();
    }

    /** Whether some of an operand's bits are renumbered. */
    public boolean touches(Operand operand) {
        return operand instanceof Bits bits
                && bits.runs().stream().anyMatch(run -> !meeting(run).isEmpty());
    }

    /** Whether each permutation that touches the bits lies within them, so that their value can be translated alone. */
    public boolean isClosed(Bits bits) {
        return bits.runs().stream().allMatch(run -> meeting(run).stream().allMatch(step -> step.liesIn(run)));
    }

    /** Whether a copy from the one to the other is the same copy in either numbering. */
    public boolean areAlike(Bits a, Bits b) {
        return isClosed(a) && isClosed(b) && stepsIn(a).equals(stepsIn(b));
    }

    /** The outside's number for the switch's own value of some closed bits. */
    public BigInteger outward(Bits bits, BigInteger own) {
        BigInteger value = own;
        for (Step step : stepsIn(bits)) {
            BigInteger part = Constant.extract(value, step.offset(), step.width());
            value = value.xor(part.xor(step.outward().getOrDefault(part, part)).shiftLeft(step.offset()));
        }
        return value;
    }

    /** A translation of connections, with its ranges in the outside's numbers. */
    public Action.Nat outward(Action.Nat nat) {
        boolean isSource = nat.side() == Action.Side.SOURCE;
        Slot address = nat.ipv6()
                ? (isSource ? Slots.IPV6_SRC : Slots.IPV6_DST)
                : (isSource ? Slots.IPV4_SRC : Slots.IPV4_DST);
        SortedSet<String> flags = new TreeSet<>(nat.flags());
        BiFunction<Action.Range, Slot, Action.Range> translated = (range, slot) -> {
            if (!keepsTogether(slot.bits(), range)) {
                flags.add("over a range that is partly renumbered");
            }
            return new Action.Range(outward(slot.bits(), range.first()), outward(slot.bits(), range.last()));
        };
        return new Action.Nat(
                nat.side(),
                nat.addresses().map(range -> translated.apply(range, address)),
                nat.ipv6(),
                nat.ports().map(range -> translated.apply(range, isSource ? Slots.TP_SRC : Slots.TP_DST)),
                flags);
    }

    /** Whether the values of a range stay a range outside: no renumbered block has an end inside it. */
    private boolean keepsTogether(Bits bits, Action.Range range) {
        return stepsIn(bits).stream().allMatch(step -> {
            BigInteger first = range.first().shiftRight(step.offset());
            BigInteger last = range.last().shiftRight(step.offset());
            return first.equals(last)
                    || step.inward().keySet().stream()
                            .noneMatch(block -> first.compareTo(block) <= 0 && block.compareTo(last) <= 0);
        });
    }

    /** Gives some slots the switch's own numbers, or the outside's again. */
    public Op translate(Collection<Slot> slots, boolean toOwn) {
        List<Op> ops = new ArrayList<>();
        for (Slot slot : slots) {
            for (Step step : steps.getOrDefault(slot, List.of())) {
                ops.add(new Op.Translate(
                        slot.bits(step.offset(), step.width()), toOwn ? step.inward() : step.outward()));
            }
        }
        return Op.seq(ops);
    }

    /** Gives the port that some bits hold the outside's number. */
    public Op translatePort(Bits port) {
        return Op.seq(stepsIn(Slots.IN_PORT.bits()).stream()
                .<Op>map(step -> new Op.Translate(port.sub(0, step.width()), step.outward()))
                .toList());
    }

    /** The packets, in the outside's numbers, that the switch sees as one of some matches. */
    public List<Match> preimage(List<Match> anyOf) {
        List<Match> found = anyOf;
        for (Map.Entry<Slot, List<Step>> slot : steps.entrySet()) {
            for (Step step : slot.getValue()) {
                Bits bits = slot.getKey().bits(step.offset(), step.width());
                found = found.stream()
                        .flatMap(match -> preimage(match, bits, step).stream())
                        .toList();
            }
        }
        return found;
    }

    private static List<Match> preimage(Match match, Bits bits, Step step) {
        BigInteger mask = match.mask(bits);
        BigInteger value = match.value(bits);
        BigInteger all = Constant.ones(step.width());
        if (mask.signum() == 0) {
            return List.of(match);
        } else if (mask.equals(all)) {
            return List.of(match.with(bits, step.outward().getOrDefault(value, value), all));
        }
        List<Match> kept = List.of(match);
        List<Match> gained = new ArrayList<>();
        for (Map.Entry<BigInteger, BigInteger> moved : step.inward().entrySet()) {
            boolean wasIn = moved.getKey().and(mask).equals(value);
            boolean isIn = moved.getValue().and(mask).equals(value);
            if (isIn && !wasIn) {
                gained.add(match.with(bits, moved.getKey(), all));
            } else if (wasIn && !isIn) {
                kept = kept.stream()
                        .flatMap(cube -> without(cube, bits, moved.getKey()).stream())
                        .toList();
            }
        }
        return Stream.concat(kept.stream(), gained.stream()).toList();
    }

    /** A match less one value of some bits, as one match for each bit at which a packet can first differ from that. */
    private static List<Match> without(Match match, Bits bits, BigInteger value) {
        BigInteger mask = match.mask(bits);
        if (!value.and(mask).equals(match.value(bits))) {
            return List.of(match);
        }
        List<Match> parts = new ArrayList<>();
        Match agreeing = match;
        for (int bit = bits.width() - 1; bit >= 0; bit--) {
            if (!mask.testBit(bit)) {
                parts.add(agreeing.with(bits.sub(bit, 1), value.testBit(bit) ? 0 : 1));
                agreeing = agreeing.with(bits.sub(bit, 1), value.testBit(bit) ? 1 : 0);
            }
        }
        return parts;
    }

    private List<Step> meeting(Bits.Run run) {
        return steps.getOrDefault(run.slot(), List.of()).stream()
                .filter(step -> step.meets(run))
                .toList();
    }

    /** With offsets that count from the start of the bits. */
    private List<Step> stepsIn(Bits bits) {
        List<Step> found = new ArrayList<>();
        int start = 0;
        for (Bits.Run run : bits.runs()) {
            for (Step step : meeting(run)) {
                found.add(step.from(run.offset() - start));
            }
            start += run.width();
        }
        found.sort(Comparator.comparingInt(Step::offset));
        return found;
    }

    private static List<Slot> withCopies(Slot slot) {
        return Slots.ENDPOINTS.stream()
                .filter(endpoint -> endpoint.header().equals(slot))
                .map(endpoint -> List.of(slot, endpoint.original(), endpoint.translated()))
                .findAny()
                .orElse(List.of(slot));
    }

    private static boolean namesWidePort(Ruleset ruleset, Set<BigInteger> renumbered) {
        return Stream.concat(renumbered.stream().map(BigInteger::longValue), ruleset.namedPorts().stream())
                .anyMatch(port -> port > Ports.ANY);
    }
}
