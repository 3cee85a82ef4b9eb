package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Condition;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Destination.Kind;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.operation.QuirkEvents;
import flowproof.engine.pipeline.setting.Setting;
import flowproof.engine.quirk.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** Lowers the actions that hand the packet to someone. */
final class OutputOps {
    private static final Bits IN_PORT = Slots.IN_PORT.bits();
    private static final Bits SCRATCH = Slots.SCRATCH.bits();

    private final FieldOps fields;
    private final Setting setting;
    private final Optional<PortModel> ports;
    private final Op turnedBack;

    private final Map<Long, Op> byPort = new HashMap<>();

    /** In a host, the ports decide what becomes of a frame. */
    OutputOps(FieldOps fields, Setting setting, Optional<PortModel> ports) {
        this.ports = ports;
        turnedBack = ports.map(PortModel::turnedBack).orElse(new Op.Ends(Ending.INGRESS_PORT, IN_PORT));
        this.fields = fields;
        this.setting = setting;
    }

    Op toPort(long port) {
        if ((port == Ports.FLOOD || port == Ports.ALL) && setting.ports().isKnown() && ports.isEmpty()) {
            return Op.seq(setting.ports().names().keySet().stream()
                    .filter(listed ->
                            port == Ports.ALL || !setting.ports().unflooded().contains(listed))
                    .map(this::toPort)
                    .toList());
        }
        return byPort.computeIfAbsent(port, this::lowerPort);
    }

    private Op lowerPort(long port) {
        if (Ports.isOrdinary(port) || port == Ports.LOCAL) {
            return Op.whenIs(IN_PORT, port, turnedBack, send(Constant.of(port, IN_PORT.width())));
        }
        if (port == Ports.IN_PORT) {
            return ifPortExists(IN_PORT, send(IN_PORT));
        }
        if (port == Ports.NORMAL || port == Ports.FLOOD || port == Ports.ALL) {
            return ports.map(known -> known.reserved(port))
                    .orElseGet(() -> emit(new Destination(Kind.RESERVED, Ports.name(port)), IN_PORT));
        }
        return port == Ports.CONTROLLER ? toController(Action.Controller.plain(Action.WHOLE_PACKET)) : Op.NOTHING;
    }

    /** A field can hold a reserved port too. A number beyond 16 bits is no port. */
    Op toField(Bits field, Op toFirstTable) {
        int width = Math.min(field.width(), 16);
        Op clear = Op.set(SCRATCH, 0);
        Op ordinary = Op.when(new Condition.Same(SCRATCH, IN_PORT), turnedBack, send(SCRATCH));
        Op send = Op.seq(ifPortExists(SCRATCH, ordinary), clear);
        for (long port = Ports.IN_PORT; port <= Ports.CONTROLLER && width == 16; port++) {
            send = Op.whenIs(SCRATCH, port, Op.seq(clear, port == Ports.TABLE ? toFirstTable : toPort(port)), send);
        }
        send = Op.seq(new Op.Assign(SCRATCH.sub(0, width), field.sub(0, width)), send);
        return field.width() > width
                ? Op.whenIs(
                        field.sub(width, field.width() - width),
                        0,
                        send,
                        new Op.Ends(Ending.NO_SUCH_PORT, field.sub(0, Math.min(field.width(), Integer.SIZE))))
                : send;
    }

    Op toController(Action.Controller to) {
        StringJoiner detail = new StringJoiner(",");
        if (!setting.gaps().contains(Ruleset.Gap.CONTROLLER_LENGTH) && to.maxLength() != Action.WHOLE_PACKET) {
            detail.add("max_len=" + to.maxLength());
        }
        if (!to.reason().equals("action")) {
            detail.add("reason=" + to.reason());
        }
        if (to.id() != 0) {
            detail.add("id=" + to.id());
        }
        if (to.meter() != 0) {
            detail.add("meter_id=" + to.meter());
        }
        if (!to.userData().isEmpty()) {
            detail.add("userdata=" + to.userData());
        }
        if (to.pause()) {
            detail.add("pause");
        }
        Kind kind = to.pause() || !to.userData().isEmpty() ? Kind.AGENT : Kind.CONTROLLER;
        Op send = emit(new Destination(kind, detail.toString()), IN_PORT);
        if (to.pause()) {
            return Op.seq(
                    send, Op.mark(Event.PAUSE), scramble(new Question(Question.Topic.RESUMED, detail.toString())));
        }
        Op reason = to.reason().equals("action") ? QuirkEvents.BY_ACTION : Op.NOTHING;
        return Op.seq(send, kind == Kind.CONTROLLER ? Op.mark(Event.PACKET_IN_FIELDS) : Op.NOTHING, reason);
    }

    /** The default controller hears of expired packets only if it has asked to, which is not in the ruleset. */
    Op reportExpiry(List<Integer> controllers) {
        List<Op> reports = new ArrayList<>();
        for (int id : controllers) {
            reports.add(toController(new Action.Controller(Action.WHOLE_PACKET, "invalid_ttl", id, "", false, 0)));
        }
        return Op.seq(reports);
    }

    Op meter(long id) {
        String bands =
                setting.meters().containsKey(id) ? " (" + setting.meters().get(id) + ")" : "";
        Bits passed = Slots.METERS.bits();
        Op note = Op.seq(
                new Op.Emit(new Destination(Kind.METER, id + bands), List.of()),
                new Op.Assign(passed.sub(32, 96), passed.sub(0, 96)),
                Op.set(passed.sub(0, 32), id));
        return Op.whenIs(passed.sub(96, 32), 0, note, new Op.GiveUp("a packet passes more than 4 meters", true));
    }

    Op opaque(Action.Opaque action) {
        String text = action.text() + setting.renumberingIn(action.text());
        List<Operand> reads =
                action.reads().stream().<Operand>map(Subfield::bits).toList();
        Kind kind =
                switch (action.reach()) {
                    case OBSERVES -> Kind.OBSERVER;
                    case FORWARDS -> Kind.FORWARDER;
                    case ANYTHING -> Kind.UNKNOWN;
                };
        Op apply = emit(new Destination(kind, text), IN_PORT, reads);
        Question result = new Question(Question.Topic.OPAQUE, text);
        if (action.writes().isPresent()) {
            Bits to = action.writes().get().bits();
            return Op.seq(
                    apply,
                    fields.writing(action.writes().get(), new Op.Ask(result, List.of(), to, to, action.results())));
        }
        if (kind != Kind.UNKNOWN) {
            return apply;
        }
        Bits stops = SCRATCH.sub(0, 1);
        Question stop = new Question(Question.Topic.OPAQUE, "whether the packet survives " + text);
        return Op.seq(
                apply,
                new Op.Ask(stop, List.of(), stops, Constant.of(0, 1)),
                Op.whenIs(stops, 1, Op.seq(Op.set(stops, 0), Op.Control.EXIT), scramble(result)));
    }

    private Op scramble(Question question) {
        return Op.seq(fields.reparse(), new Op.Scramble(question), fields.syncFrame());
    }

    private Op send(Operand port) {
        return ports.map(known -> known.send(port)).orElseGet(() -> emit(Destination.PORT, port));
    }

    private Op emit(Destination destination, Operand port) {
        return emit(destination, port, List.of());
    }

    private Op emit(Destination destination, Operand port, List<Operand> more) {
        List<Operand> values = new ArrayList<>(List.of(port));
        values.addAll(more);
        return fields.onWire(new Op.Emit(destination, List.copyOf(values)));
    }

    private static Op ifPortExists(Bits port, Op send) {
        List<Match> noPort = List.of(Match.of(port, 0), Match.of(port.sub(8, 24), Ports.MAX >> 8));
        return Op.whenIs(port, Ports.LOCAL, send, Op.when(noPort, new Op.Ends(Ending.NO_SUCH_PORT, port), send));
    }
}
