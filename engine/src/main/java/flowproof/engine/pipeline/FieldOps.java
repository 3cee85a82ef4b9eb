package flowproof.engine.pipeline;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Lowers reads and writes of fields. */
final class FieldOps {
    private static final Bits HEADERS =
            Bits.of(Slots.ENDPOINTS.stream().map(Slots.Endpoint::header).toList());
    private static final Bits TRANSLATED =
            Bits.of(Slots.ENDPOINTS.stream().map(Slots.Endpoint::translated).toList());

    private final Usage usage;

    FieldOps(Usage usage) {
        this.usage = usage;
    }

    Op set(Action.SetField set) {
        List<Op> writes = new ArrayList<>();
        for (Subfield part : runsOf(set.field(), set.mask())) {
            writes.add(write(
                    part.bits(),
                    new Constant(Constant.extract(set.value(), part.offset(), part.width()), part.width())));
        }
        return ifPresent(set.field(), Op.seq(writes), Op.NOTHING);
    }

    Op move(Action.Move move) {
        Op copy = write(move.to().bits(), move.from().bits());
        return ifPresent(move.from().field(), ifPresent(move.to().field(), copy, Op.NOTHING), Op.NOTHING);
    }

    Op push(Subfield from) {
        return ifPresent(from.field(), new Op.Push(from.bits()), new Op.Push(Constant.of(0, from.width())));
    }

    Op pop(Subfield to) {
        Bits scratch = Slots.SCRATCH.bits();
        return ifPresent(
                to.field(),
                Op.seq(new Op.Pop(to.bits()), afterWrite(to.bits())),
                Op.seq(new Op.Pop(scratch), Op.set(scratch, 0)));
    }

    /** Runs an operation that writes the subfield, if the packet has it. */
    Op writing(Subfield to, Op write) {
        return ifPresent(to.field(), Op.seq(write, afterWrite(to.bits())), Op.NOTHING);
    }

    /** Runs an operation that reads the frame. It sees what would be on the wire, which rules do not always see. */
    Op onWire(Op reader) {
        if (!usage.nat() && !usage.rawVlanWrites()) {
            return reader;
        }
        return new Op.Copy(Op.CopyKind.CLONE, Op.seq(reparse(), reader));
    }

    /** Makes the fields say what the frame holds. */
    Op reparse() {
        Op translate = usage.nat() ? new Op.Assign(HEADERS, TRANSLATED) : Op.NOTHING;
        return Op.seq(translate, usage.rawVlanWrites() ? TagOps.dropUnmarkedVlans() : Op.NOTHING);
    }

    /** Makes the frame hold what the fields say. */
    Op syncFrame() {
        return usage.nat() ? new Op.Assign(TRANSLATED, HEADERS) : Op.NOTHING;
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
        Op mirror = mirror(to);
        Op write = Op.seq(new Op.Assign(to, from), afterWrite(to));
        // Open vSwitch sends the datapath no write that seems to change nothing, so a translation survives it.
        boolean mayBeSkipped = from instanceof Constant && !mirror.equals(Op.NOTHING);
        return mayBeSkipped ? Op.when(new Condition.Same(to, from), Op.NOTHING, write) : write;
    }

    private Op afterWrite(Bits written) {
        return written.touches(Slots.VLAN_TCI) ? TagOps.defaultTpid() : mirror(written);
    }

    private Op mirror(Bits written) {
        for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
            if (usage.nat() && written.touches(endpoint.header())) {
                return new Op.Assign(
                        endpoint.translated().bits(), endpoint.header().bits());
            }
        }
        return Op.NOTHING;
    }

    private static Op ifPresent(Field field, Op then, Op otherwise) {
        List<Match> present = field.prerequisite().anyOf();
        if (field.prerequisite().isAboveIp()) {
            present = present.stream()
                    .map(match -> match.with(Slots.IP_FRAG.bits(1, 1), 0))
                    .toList();
        }
        return Op.when(present, then, otherwise);
    }
}
