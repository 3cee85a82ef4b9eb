package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.setting.FieldPermutation;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Scope;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.IntFunction;

/** Lowers {@code ct}: an unknown function of zone and connection, and what a commit stores. */
public final class ConntrackOps {

    public static final Op CLEAR = clear();

    private final FieldOps fields;
    private final UsedFeatures features;
    private final FieldPermutation permutation;

    ConntrackOps(FieldOps fields, UsedFeatures features, FieldPermutation permutation) {
        this.permutation = permutation;
        this.fields = fields;
        this.features = features;
    }

    Op track(Action.Conntrack ct, Op exec, IntFunction<Op> lookup) {
        List<Operand> connection = new ArrayList<>(List.of(ct.zone().operand(16)));
        for (Slot slot : List.of(
                Slots.ETH_TYPE, Slots.IP_PROTO, Slots.IP_FRAG, Slots.TCP_FLAGS, Slots.ICMP_TYPE, Slots.ICMP_CODE)) {
            connection.add(slot.bits());
        }
        Slots.ENDPOINTS.forEach(endpoint -> connection.add(inFrame(endpoint)));
        Match written = written(ct);
        Optional<Action.Nat> translation = ct.nat().map(permutation::outward);
        Operand zone = connection.get(0);
        boolean recalls = ct.table().isPresent();
        List<Op> ops =
                new ArrayList<>(List.of(exec, new Op.Store(new Destination(Destination.Kind.TRACK, ""), connection)));
        ops.add(recalls ? Op.mark(Event.RECALL, zone) : Op.NOTHING);
        if (recalls || ct.commit() || ct.nat().isPresent()) {
            ops.add(new Op.Ask(
                    question("ct_state"),
                    connection,
                    ConntrackModel.FLAGS,
                    Constant.of(ConntrackModel.TRACKED | ConntrackModel.NEW, ConntrackModel.FLAGS.width()),
                    ConntrackModel.CONSISTENT));
            ops.add(Op.set(ConntrackModel.TRANSLATED_ENDS, 0));
        }
        if (ct.commit() || ct.nat().isPresent()) {
            // An invalid packet has no connection in which anything could be stored.
            ops.add(Op.whenIs(
                    ConntrackModel.FLAGS,
                    ConntrackModel.TRACKED | ConntrackModel.INVALID,
                    recalls ? recall(connection, Match.ANY) : Op.NOTHING,
                    Op.seq(
                            recalls ? recall(connection, written) : Op.NOTHING,
                            ct.commit() ? commit(ct, translation, connection, written) : Op.NOTHING,
                            translation.map(nat -> translate(nat, connection)).orElse(Op.NOTHING))));
        } else if (recalls) {
            ops.add(recall(connection, Match.ANY));
        }
        if (recalls) {
            ops.add(features.natFlags() && ct.nat().isEmpty() ? Op.mark(Event.RECALL_FLAGS, zone) : Op.NOTHING);
            ops.add(new Op.Copy(
                    Op.CopyKind.RECIRCULATION,
                    Scope.RECIRCULATION,
                    Op.seq(
                            new Op.Assign(Slots.CT_ZONE.bits(), zone),
                            fields.reparse(),
                            lookup.apply(ct.table().getAsInt()),
                            Op.Control.RUN_SET)));
        }
        ops.add(CLEAR);
        return Op.seq(ops);
    }

    /** The bits that a commit stores. Open vSwitch takes those that exec has touched, even if it only read them. */
    private static Match written(Action.Conntrack ct) {
        Match written = Match.ANY;
        for (Action action : ct.exec()) {
            if (action instanceof Action.SetField set) {
                written = written.with(set.field().bits(), BigInteger.ZERO, set.mask());
            } else if (action instanceof Action.Move move) {
                written = written.with(move.to().bits(), 0).with(move.from().bits(), 0);
            }
        }
        return written;
    }

    /** Puts the fields of the connection's first packet in the place of this packet's. */
    static Op asOriginal() {
        List<Op> ops = new ArrayList<>(List.of(new Op.Assign(Slots.IP_PROTO.bits(), Slots.CT_PROTO.bits())));
        for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
            ops.add(new Op.Assign(endpoint.header().bits(), endpoint.original().bits()));
        }
        ops.add(new Op.Assign(
                Slots.ICMP_TYPE.bits(), Fields.get("ct_tp_src").bits().sub(0, 8)));
        ops.add(new Op.Assign(
                Slots.ICMP_CODE.bits(), Fields.get("ct_tp_dst").bits().sub(0, 8)));
        return Op.seq(ops);
    }

    /** Reads what the connection has stored, but for the bits that this action writes. */
    private Op recall(List<Operand> connection, Match written) {
        List<Op> ops = new ArrayList<>();
        for (Slot staged : List.of(Slots.STAGED_MARK, Slots.STAGED_LABEL)) {
            Field field = Fields.get(staged.equals(Slots.STAGED_MARK) ? "ct_mark" : "ct_label");
            ops.add(new Op.Ask(question(field.name()), connection, staged.bits(), Constant.of(0, field.width())));
            for (Subfield kept :
                    FieldOps.runsOf(field, Constant.ones(field.width()).andNot(written.mask(field.bits())))) {
                ops.add(new Op.Assign(kept.bits(), staged.bits(kept.offset(), kept.width())));
            }
            ops.add(Op.set(staged.bits(), 0));
        }
        if (features.originalTuple()) {
            ops.add(new Op.Ask(question("ct_nw_proto"), connection, Slots.CT_PROTO.bits(), Slots.IP_PROTO.bits()));
            for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
                ops.add(new Op.Ask(
                        question(endpoint.original().toString()),
                        connection,
                        endpoint.original().bits(),
                        inFrame(endpoint)));
            }
        }
        return Op.seq(ops);
    }

    private static Op commit(
            Action.Conntrack ct, Optional<Action.Nat> translation, List<Operand> connection, Match written) {
        List<Operand> values = new ArrayList<>(connection);
        StringJoiner detail = new StringJoiner(",");
        if (ct.force()) {
            detail.add("force");
        }
        if (!ct.helper().isEmpty()) {
            detail.add("alg=" + ct.helper());
        }
        translation.filter(nat -> nat.side() != Action.Side.NONE).ifPresent(nat -> detail.add(ActionText.of(nat)));
        for (Field field : List.of(Fields.get("ct_mark"), Fields.get("ct_label"))) {
            for (Subfield part : FieldOps.runsOf(field, written.mask(field.bits()))) {
                detail.add(part.toString());
                values.add(part.bits());
            }
        }
        return new Op.Store(new Destination(Destination.Kind.COMMIT, detail.toString()), values);
    }

    private static Op translate(Action.Nat nat, List<Operand> connection) {
        int freshEnds = nat.addresses().isEmpty() ? 0 : nat.side() == Action.Side.SOURCE ? 1 : 2;
        Op rewrite = Op.NOTHING;
        for (boolean ipv6 : List.of(false, true)) {
            Op byEnds = Op.NOTHING;
            for (int ends = 1; ends <= 3; ends++) {
                Op withPorts = askAddresses(nat, connection, ipv6, ends, true);
                byEnds = Op.whenIs(
                        ConntrackModel.TRANSLATED_ENDS,
                        ends,
                        Op.when(
                                Prerequisite.TRANSPORT.anyOf(),
                                withPorts,
                                askAddresses(nat, connection, ipv6, ends, false)),
                        byEnds);
            }
            rewrite = Op.when((ipv6 ? Prerequisite.IPV6 : Prerequisite.IPV4).anyOf(), byEnds, rewrite);
        }
        return Op.seq(
                new Op.Ask(
                        question("translated ends"),
                        connection,
                        ConntrackModel.TRANSLATED_ENDS,
                        Constant.of(freshEnds, 2)),
                Op.whenIs(ConntrackModel.TRANSLATED_ENDS, 0, Op.NOTHING, Op.mark(Event.NAT, connection.get(0))),
                rewrite);
    }

    /** Later questions see the earlier answers in their key, which keeps them a function of the connection. */
    private static Op askAddresses(Action.Nat nat, List<Operand> connection, boolean ipv6, int ends, boolean ports) {
        List<Op> asks = new ArrayList<>();
        for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
            int width = endpoint.header().width();
            boolean isPort = width == 16;
            if ((ends & (endpoint.isSource() ? 1 : 2)) == 0 || (isPort ? !ports : ipv6 != (width == 128))) {
                continue;
            }
            Bits into = endpoint.translated().bits();
            boolean isNamed = nat.side() == (endpoint.isSource() ? Action.Side.SOURCE : Action.Side.DESTINATION)
                    && nat.ipv6() == ipv6;
            Optional<Action.Range> range = isPort ? nat.ports() : nat.addresses();
            Operand fresh =
                    isNamed && range.isPresent() ? new Constant(range.get().first(), width) : into;
            Optional<Action.Range> pool =
                    range.filter(given -> isNamed && !given.first().equals(given.last()));
            asks.add(new Op.Ask(question("translated " + endpoint.header()), connection, into, fresh, List.of(), pool));
        }
        return Op.seq(asks);
    }

    private Bits inFrame(Slots.Endpoint endpoint) {
        return (features.nat() ? endpoint.translated() : endpoint.header()).bits();
    }

    private static Question question(String name) {
        return new Question(Question.Topic.CONNECTION, name);
    }

    private static Op clear() {
        List<Slot> slots =
                new ArrayList<>(List.of(Slots.CT_STATE, Slots.CT_ZONE, Slots.CT_MARK, Slots.CT_LABEL, Slots.CT_PROTO));
        Slots.ENDPOINTS.forEach(endpoint -> slots.add(endpoint.original()));
        return Op.set(Bits.of(slots), 0);
    }
}
