package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.number.Permutations;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.quirk.Event;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Lowers reads and writes of fields. */
public final class FieldOps {
    private static final Bits HEADERS =
            Bits.of(Slots.ENDPOINTS.stream().map(Slots.Endpoint::header).toList());
    private static final Bits TRANSLATED =
            Bits.of(Slots.ENDPOINTS.stream().map(Slots.Endpoint::translated).toList());

    private static final Bits SCRATCH = Slots.SCRATCH.bits();
    private static final Map<Slot, Slot> IN_ICMP = Map.of(Slots.TP_SRC, Slots.ICMP_TYPE, Slots.TP_DST, Slots.ICMP_CODE);
    private static final Set<Slot> DISCOVERY = Set.of(Slots.ND_TARGET, Slots.ND_SLL, Slots.ND_TLL);

    private static final Op KEEP_IP_HEADER = new Op.Revert(
            Prerequisite.IP.anyOf().stream()
                    .map(ip -> ip.with(Slots.IP_PROTO.bits(), 0))
                    .toList(),
            List.of(
                    Slots.IPV4_SRC,
                    Slots.IPV4_DST,
                    Slots.IPV6_SRC,
                    Slots.IPV6_DST,
                    Slots.IPV6_LABEL,
                    Slots.IP_TOS,
                    Slots.IP_TTL));

    /** A field of 32 bits gives reserved ports the numbers of OpenFlow 1.1. */
    private static final Map<BigInteger, BigInteger> WIDE_PORTS = LongStream.rangeClosed(Ports.UNSET, Ports.ANY)
            .boxed()
            .collect(Collectors.toMap(BigInteger::valueOf, port -> BigInteger.valueOf(Ports.fromWide(port))));

    private final UsedFeatures features;
    private final Dialect dialect;

    public FieldOps(UsedFeatures features, Dialect dialect) {
        this.features = features;
        this.dialect = dialect;
    }

    Op set(Action.SetField set) {
        List<Op> writes = new ArrayList<>();
        for (Subfield part : runsOf(set.field(), set.mask())) {
            writes.add(write(
                    part.bits(),
                    new Constant(Constant.extract(set.value(), part.offset(), part.width()), part.width())));
        }
        Slot icmp = IN_ICMP.get(set.field().bits().runs().get(0).slot());
        boolean reachesIcmp = icmp != null
                && dialect.portsStandForIcmp()
                && set.field().prerequisite() == Prerequisite.TRANSPORT
                && set.mask().bitCount() == set.field().width();
        Op otherwise = icmp != null && reachesIcmp
                ? ifPresent(
                        Fields.get(icmp.toString()),
                        Op.set(icmp.bits(), set.value().byteValue() & 0xff),
                        Op.NOTHING)
                : Op.NOTHING;
        return ifPresent(set.field(), Op.seq(writes), otherwise);
    }

    Op move(Action.Move move) {
        Op copy = reading(move.from(), from -> write(move.to().bits(), from));
        return ifPresent(move.from().field(), ifPresent(move.to().field(), copy, Op.NOTHING), Op.NOTHING);
    }

    private static Op reading(Subfield from, Function<Bits, Op> reader) {
        if (!isWidePort(from.field().bits())) {
            return reader.apply(from.bits());
        }
        return Op.seq(
                new Op.Assign(SCRATCH, from.field().bits()),
                new Op.Translate(SCRATCH, WIDE_PORTS),
                reader.apply(SCRATCH.sub(from.offset(), from.width())),
                Op.set(SCRATCH, 0));
    }

    private static boolean isWidePort(Bits bits) {
        return bits.equals(Slots.IN_PORT.bits()) || bits.equals(Slots.ACTSET_OUTPUT.bits());
    }

    Op push(Subfield from) {
        return ifPresent(from.field(), reading(from, Op.Push::new), new Op.Push(Constant.of(0, from.width())));
    }

    Op pop(Subfield to) {

        return ifPresent(
                to.field(),
                Op.seq(new Op.Pop(to.bits()), afterWrite(to.bits())),
                Op.seq(new Op.Pop(SCRATCH), Op.set(SCRATCH, 0)));
    }

    /** Runs an operation that writes the subfield, if the packet has it. */
    Op writing(Subfield to, Op write) {
        return ifPresent(to.field(), Op.seq(write, afterWrite(to.bits())), Op.NOTHING);
    }

    /** Runs an operation that reads the frame. It sees what would be on the wire, which rules do not always see. */
    public Op onWire(Op reader) {
        Op reparse = reparse();
        return reparse.equals(Op.NOTHING) ? reader : Op.scoped(Op.seq(reparse, reader));
    }

    /** Makes the fields say what the frame holds. */
    Op reparse() {
        Op translate = features.nat() ? new Op.Assign(HEADERS, TRANSLATED) : Op.NOTHING;
        return Op.seq(translate, settleVlans(), dialect.protocolZeroIsFixed() ? KEEP_IP_HEADER : Op.NOTHING);
    }

    /** Makes the VLAN fields say what the frame holds. */
    public Op settleVlans() {
        return features.rawVlanWrites() ? TagOps.dropUnmarkedVlans() : Op.NOTHING;
    }

    /** Makes the frame hold what the fields say. */
    Op syncFrame() {
        return features.nat() ? new Op.Assign(TRANSLATED, HEADERS) : Op.NOTHING;
    }

    /** The stretches of 1s in a mask. */
    static List<Subfield> runsOf(Field field, BigInteger mask) {
        List<Subfield> runs = new ArrayList<>();
        int end = 0;
        while (end < mask.bitLength()) {
            int start = end + mask.shiftRight(end).getLowestSetBit();
            end = start + mask.shiftRight(start).not().getLowestSetBit();
            runs.add(new Subfield(field, start, end - start));
        }
        return runs;
    }

    private Op write(Bits to, Operand from) {
        Op write = new Op.Assign(to, from);
        return from instanceof Constant && isWidePort(to) ? write : Op.seq(write, afterWrite(to));
    }

    private Op afterWrite(Bits written) {
        Optional<Bits> option = Slots.optionPresent(written.runs().get(0).slot());
        if (option.isPresent()) {
            return Op.set(option.get(), 1);
        } else if (isWidePort(written)) {
            return new Op.Translate(written, Permutations.inverse(WIDE_PORTS));
        }
        return written.touches(Slots.VLAN_TCI) ? TagOps.defaultTpid() : mirror(written);
    }

    private Op mirror(Bits written) {
        for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
            if (features.nat() && written.touches(endpoint.header())) {
                return Op.seq(
                        new Op.Assign(
                                endpoint.translated().bits(), endpoint.header().bits()),
                        Op.mark(Event.ADDRESS_WRITE));
            }
        }
        return Op.NOTHING;
    }

    private Op ifPresent(Field field, Op then, Op otherwise) {
        List<Match> present = field.prerequisite().anyOf();
        if (field.prerequisite().isAboveIp()) {
            present = present.stream()
                    .map(match -> match.with(Slots.IP_FRAG.bits(1, 1), 0))
                    .toList();
        }
        if (dialect.discoveryNeedsCodeZero() && DISCOVERY.stream().anyMatch(field.bits()::touches)) {
            present = present.stream()
                    .map(match -> match.with(Slots.ICMP_CODE.bits(), 0))
                    .toList();
        }
        return Op.when(present, then, otherwise);
    }
}
