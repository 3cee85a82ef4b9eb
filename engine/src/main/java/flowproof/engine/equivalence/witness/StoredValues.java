package flowproof.engine.equivalence.witness;

import flowproof.engine.interpreter.Effect;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.ConntrackModel;
import flowproof.engine.pipeline.operation.Op;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts what a commit or a learned flow stores into flow syntax. */
final class StoredValues {
    static final String COMMIT = "commit";
    static final String LEARNED = "a flow in ";

    private static final Pattern BITS = Pattern.compile("(\\w+)\\[(\\d*)(?:\\.\\.(\\d+))?]");

    private StoredValues() {}

    /** The packet's earlier commits in the zone, which the effect carries too, are effects of their own. */
    static String commit(Effect effect) {
        List<String> options = new ArrayList<>();
        List<String> stored = new ArrayList<>();
        for (String part : own(effect).split(",", -1)) {
            if (part.startsWith("ct_mark[") || part.startsWith("ct_label[")) {
                stored.add(value(part, effect.values().get(ConntrackModel.CONNECTION_VALUES + stored.size())));
            } else if (!part.isEmpty()) {
                options.add(part);
            }
        }
        return COMMIT + (options.isEmpty() ? "" : "(" + String.join(",", options) + ")")
                + " in zone " + effect.values().get(0)
                + (stored.isEmpty() ? "" : " storing " + String.join(",", stored));
    }

    /** The addresses and ports in which the connection is not the arriving packet's. */
    static List<String> connection(Effect effect, Packet arrival) {
        List<String> changes = new ArrayList<>();
        int at = ConntrackModel.FIRST_ENDPOINT;
        for (Slots.Endpoint endpoint : Slots.ENDPOINTS) {
            BigInteger value = effect.values().get(at++);
            if (!value.equals(arrival.get(endpoint.header()))) {
                changes.add(value(endpoint.header().toString(), value));
            }
        }
        return changes;
    }

    static String learned(Effect effect) {
        String detail = own(effect);
        int open = detail.indexOf('(');
        int close = detail.lastIndexOf(')');
        List<String> parts = new ArrayList<>();
        for (String part : open + 1 == close
                ? new String[0]
                : detail.substring(open + 1, close).split(",", -1)) {
            BigInteger value = effect.values().get(1 + parts.size());
            parts.add(
                    part.equals("output")
                            ? "output:" + Ports.name(value.longValue())
                            : part.startsWith("load:")
                                    ? "load:" + value(part.substring("load:".length()), value)
                                    : value(part, value));
        }
        return LEARNED + detail.substring(0, open + 1) + String.join(",", parts) + detail.substring(close);
    }

    private static String own(Effect effect) {
        return effect.destination().detail().split(Op.Store.AFTER, 2)[0];
    }

    private static String value(String name, BigInteger value) {
        Matcher part = BITS.matcher(name);
        boolean isPart = part.matches() && part.group(3) != null;
        Optional<Field> field = Fields.named(part.matches() ? part.group(1) : name);
        if (field.isEmpty()) {
            return name + "=" + FlowText.hex(value);
        }
        int from = isPart ? Integer.parseInt(part.group(2)) : 0;
        int width = isPart
                ? Integer.parseInt(part.group(3)) + 1 - from
                : field.get().width();
        return field.get() + "="
                + FlowText.value(
                        field.get(), value.shiftLeft(from), Constant.ones(width).shiftLeft(from));
    }
}
