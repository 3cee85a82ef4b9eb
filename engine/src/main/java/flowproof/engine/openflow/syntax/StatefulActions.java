package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Action.LearnKind;
import flowproof.engine.openflow.Action.LearnPart;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.Subfield;
import flowproof.engine.openflow.field.FieldValues;
import flowproof.engine.openflow.field.FieldWrites;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code ct} and {@code learn}. */
final class StatefulActions {
    private static final Pattern NAT_RANGE =
            Pattern.compile("([\\d.]+|\\[[^]]+])(?:-([\\d.]+|\\[[^]]+]))?(?::(\\d+)(?:-(\\d+))?)?");

    /** These concern only what a controller does or hears when flows are removed. */
    private static final Set<String> LEARN_BOOKKEEPING = Set.of("send_flow_rem", "delete_learned");

    private StatefulActions() {}

    static Action conntrack(FlowToken token, SwitchNames names, Function<FlowToken, List<Action>> nested) {
        Set<String> flags = new HashSet<>();
        Action.Source zone = Action.Source.of(BigInteger.ZERO);
        OptionalInt table = OptionalInt.empty();
        Optional<Action.Nat> nat = Optional.empty();
        List<Action> exec = new ArrayList<>();
        String helper = "";
        for (FlowToken argument : token.arguments()) {
            switch (argument.name()) {
                case "commit", "force" -> flags.add(argument.name());
                case "table" -> table = OptionalInt.of(names.table(argument.value()));
                case "zone" -> zone = source(argument.value(), 16);
                case "nat" -> nat = Optional.of(argument.read(() -> nat(argument)));
                case "exec" -> exec.addAll(nested.apply(argument));
                case "alg" -> helper = argument.value();
                default -> throw new Misread(argument.column(), "'" + argument.name() + "' is not an argument of ct");
            }
        }
        for (Action action : exec) {
            Field written = action instanceof Action.SetField set
                    ? set.field()
                    : action instanceof Action.Move move ? move.to().field() : null;
            if (written == null
                    || !(written.bits().touches(Slots.CT_MARK) || written.bits().touches(Slots.CT_LABEL))) {
                throw new Misread("exec may only write ct_mark and ct_label");
            }
        }
        boolean commit = flags.contains("commit");
        if (!commit && (!exec.isEmpty() || flags.contains("force"))) {
            throw new Misread("exec and force need commit");
        }
        // Without a commit, no new translation is made.
        nat = commit
                ? nat
                : nat.map(any ->
                        new Action.Nat(Action.Side.NONE, Optional.empty(), false, Optional.empty(), new TreeSet<>()));
        return new Action.Conntrack(commit, flags.contains("force"), zone, table, nat, List.copyOf(exec), helper);
    }

    private static Action.Nat nat(FlowToken token) {
        Action.Side side = Action.Side.NONE;
        String range = "";
        SortedSet<String> flags = new TreeSet<>();
        for (FlowToken argument : token.arguments()) {
            switch (argument.name()) {
                case "src", "dst" -> {
                    side = argument.name().equals("src") ? Action.Side.SOURCE : Action.Side.DESTINATION;
                    range = argument.value();
                }
                case "persistent", "hash", "random" -> flags.add(argument.name());
                default -> throw new Misread(argument.column(), "'" + argument.name() + "' is not an argument of nat");
            }
        }
        if (range.isEmpty() || range.equals("0.0.0.0")) {
            return new Action.Nat(side, Optional.empty(), false, Optional.empty(), flags);
        }
        boolean ipv6 = range.startsWith("[") || range.indexOf(':') != range.lastIndexOf(':');
        Matcher parts =
                NAT_RANGE.matcher(ipv6 && !range.startsWith("[") ? "[" + range.replace("-", "]-[") + "]" : range);
        if (!parts.matches()) {
            throw new Misread("'" + range + "' is not a range of addresses and ports");
        }
        Function<String, BigInteger> address =
                text -> ipv6 ? Literals.ipv6(text.replaceAll("[\\[\\]]", "")) : Literals.ipv4(text);
        return new Action.Nat(
                side,
                range(parts.group(1), parts.group(2), address),
                ipv6,
                range(parts.group(3), parts.group(4), port -> Literals.number(port, 16)),
                flags);
    }

    private static Optional<Action.Range> range(
            @Nullable String first, @Nullable String last, Function<String, BigInteger> parse) {
        return first == null
                ? Optional.empty()
                : Optional.of(new Action.Range(parse.apply(first), parse.apply(last == null ? first : last)));
    }

    static Action learn(FlowToken token, SwitchNames names) {
        int table = 1;
        int priority = 0x8000;
        int limit = 0;
        BigInteger cookie = BigInteger.ZERO;
        SortedMap<String, Integer> timeouts = new TreeMap<>();
        Optional<Subfield> result = Optional.empty();
        List<LearnPart> parts = new ArrayList<>();
        for (FlowToken argument : token.arguments()) {
            switch (argument.name()) {
                case "table" -> table = names.table(argument.value());
                case "priority" -> priority = Literals.intOf(argument.value(), 16);
                case "limit" -> limit = Literals.intOf(argument.value(), 31);
                case "cookie" -> cookie = Literals.number(argument.value(), 64);
                case "idle_timeout", "hard_timeout", "fin_idle_timeout", "fin_hard_timeout" ->
                    timeouts.put(argument.name(), Literals.intOf(argument.value(), 16));
                case "result_dst" -> result = Optional.of(FieldWrites.plain(argument.value(), true));
                default -> {
                    if (!LEARN_BOOKKEEPING.contains(argument.name())) {
                        parts.add(argument.read(() -> learnPart(argument, names)));
                    }
                }
            }
        }
        timeouts.values().removeIf(seconds -> seconds == 0);
        return new Action.Learn(table, priority, List.copyOf(parts), limit, result, timeouts, cookie);
    }

    private static LearnPart learnPart(FlowToken token, SwitchNames names) {
        if (token.name().equals("output")) {
            return new LearnPart(
                    LearnKind.OUTPUT, Optional.empty(), Action.Source.of(FieldWrites.plain(token.value(), false)));
        }
        if (token.name().equals("load")) {
            Subfield to = FieldWrites.plain(ActionParser.afterArrow(token), true);
            return new LearnPart(LearnKind.LOAD, Optional.of(to), source(ActionParser.beforeArrow(token), to.width()));
        }
        Subfield target = FieldWrites.plain(token.name(), false);
        String value = token.value().isEmpty() ? token.name() : token.value();
        if (value.contains("/")) {
            throw new Misread("a learned match takes no mask; name a range of the field's bits");
        }
        boolean isAddress = value.contains(":") || value.contains(".");
        boolean isPart = target.width() < target.field().width();
        boolean isNumber =
                FieldValues.isSubfield(value) || isPart || (token.name().contains("[") && !isAddress);
        Action.Source source = isNumber
                ? source(value, target.width())
                : Action.Source.of(
                        FieldValues.masked(target.field(), value, names::port).value());
        return new LearnPart(LearnKind.MATCH, Optional.of(target), source);
    }

    private static Action.Source source(String text, int width) {
        if (!FieldValues.isSubfield(text)) {
            return Action.Source.of(Literals.number(text, width));
        }
        Subfield field = FieldWrites.plain(text, false);
        if (field.width() != width) {
            throw new Misread(text + " has " + field.width() + " bits where " + width + " are needed");
        }
        return Action.Source.of(field);
    }
}
