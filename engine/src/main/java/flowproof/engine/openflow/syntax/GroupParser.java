package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.field.FieldValues;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads one line of {@code dump-groups} or {@code add-groups}. */
public final class GroupParser {
    public static final long NO_GROUP = 0xffffffffL;

    private final SwitchNames names;
    private final ActionParser actions;

    GroupParser(SwitchNames names, ActionParser actions) {
        this.names = names;
        this.actions = actions;
    }

    public static Group.Type type(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "all" -> Group.Type.ALL;
            case "select" -> Group.Type.SELECT;
            case "indirect" -> Group.Type.INDIRECT;
            case "ff", "fast_failover", "failover" -> Group.Type.FAST_FAILOVER;
            default -> throw new Misread("'" + name + "' is not a type of group");
        };
    }

    /** A bucket from the numbers that controllers use, in which ANY means that nothing is watched. */
    public static Group.Bucket bucket(long weight, long watchPort, long watchGroup, List<Action> actions) {
        return new Group.Bucket(
                (int) weight,
                watchPort == Ports.ANY ? OptionalLong.empty() : OptionalLong.of(watchPort),
                watchGroup == NO_GROUP ? OptionalLong.empty() : OptionalLong.of(watchGroup),
                actions);
    }

    Group parse(List<FlowToken> tokens, Origin origin) {
        Map<String, FlowToken> head = new HashMap<>();
        List<List<FlowToken>> buckets = new ArrayList<>();
        for (FlowToken token : tokens) {
            if (token.name().equals("bucket")) {
                buckets.add(new ArrayList<>(token.arguments()));
            } else if (!buckets.isEmpty()) {
                buckets.get(buckets.size() - 1).add(token);
            } else if (Set.of("group_id", "type", "selection_method", "selection_method_param", "fields")
                    .contains(token.name())) {
                head.put(token.name(), token);
            } else {
                throw new Misread(token.column(), "'" + token.name() + "' is not a part of a group");
            }
        }
        FlowToken id = head.get("group_id");
        FlowToken type = head.get("type");
        if (id == null || type == null) {
            throw new Misread("a group needs group_id= and type= before its buckets");
        }
        return new Group(
                origin,
                id.read(() -> Literals.longOf(id.value(), 32)),
                type.read(() -> type(type.value())),
                selection(head),
                IntStream.range(0, buckets.size())
                        .mapToObj(place -> bucket(buckets.get(place), place))
                        .toList(),
                hashed(head));
    }

    /** A field's value is its mask. */
    private Match hashed(Map<String, FlowToken> head) {
        Match hashed = Match.ANY;
        for (FlowToken token : Optional.ofNullable(head.get("fields"))
                .map(FlowToken::arguments)
                .orElse(List.of())) {
            Field field = token.read(() -> FieldValues.field(token.name()));
            BigInteger mask = token.value().isEmpty()
                    ? Constant.ones(field.width())
                    : token.read(() -> FieldValues.masked(field, token.value(), names::port)
                            .value());
            hashed = hashed.with(field.bits(), BigInteger.ZERO, mask);
        }
        return hashed;
    }

    private static String selection(Map<String, FlowToken> head) {
        StringJoiner text = new StringJoiner(",");
        Optional.ofNullable(head.get("selection_method")).ifPresent(method -> text.add(method.text()));
        Optional.ofNullable(head.get("selection_method_param"))
                .map(parameter -> parameter.read(() -> Literals.number(parameter.value(), 64)))
                .filter(parameter -> parameter.signum() != 0)
                .ifPresent(parameter -> text.add("selection_method_param=" + parameter));
        Optional.ofNullable(head.get("fields"))
                .ifPresent(fields -> text.add(fields.arguments().stream()
                        .map(field -> field.read(() -> FieldValues.field(field.name()))
                                + (field.value().isEmpty() ? "" : "=" + field.value()))
                        .sorted()
                        .collect(Collectors.joining(",", "fields(", ")"))));
        return text.toString();
    }

    private Group.Bucket bucket(List<FlowToken> tokens, int place) {
        long id = place;
        long weight = 1;
        long watchPort = Ports.ANY;
        long watchGroup = NO_GROUP;
        List<FlowToken> listed = new ArrayList<>();
        for (FlowToken token : tokens) {
            switch (token.name()) {
                case "bucket_id" -> id = token.read(() -> Literals.longOf(token.value(), 32));
                case "weight" -> weight = token.read(() -> Literals.longOf(token.value(), 16));
                case "watch_port" -> watchPort = token.read(() -> names.port(token.value()));
                case "watch_group" -> watchGroup = token.read(() -> Literals.longOf(token.value(), 32));
                case "actions", "action" -> listed.addAll(token.arguments());
                default -> listed.add(token);
            }
        }
        Group.Bucket bucket = bucket(weight, watchPort, watchGroup, actions.parse(listed));
        return id == place
                ? bucket
                : new Group.Bucket(
                        bucket.weight(),
                        bucket.watchPort(),
                        bucket.watchGroup(),
                        bucket.actions(),
                        OptionalLong.of(id));
    }
}
