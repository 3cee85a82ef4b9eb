package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.field.MatchBuilder;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads one line of {@code dump-flows} or {@code add-flows}. */
final class FlowParser {
    static final int DEFAULT_PRIORITY = 0x8000;

    /** What a switch counts or keeps for a flow, none of which changes what the flow does to a packet. */
    static final Set<String> COUNTERS = Set.of(
            "cookie",
            "duration",
            "n_packets",
            "n_bytes",
            "n_offload_packets",
            "n_offload_bytes",
            "idle_age",
            "hard_age",
            "idle_timeout",
            "hard_timeout",
            "importance");

    private static final Set<String> FLAGS =
            Set.of("send_flow_rem", "check_overlap", "reset_counts", "no_packet_counts", "no_byte_counts");

    private final SwitchNames names;
    private final ActionParser actions;
    private final MatchCache matchCache;

    /** Large rulesets repeat a few lists of actions many times. */
    private final Map<String, List<Action>> knownActions = new HashMap<>();

    /** What stands before a flow's actions. */
    record Head(int table, int priority, Match match) {}

    FlowParser(SwitchNames names, ActionParser actions) {
        matchCache = new MatchCache(names);
        this.names = names;
        this.actions = actions;
    }

    /** The text starts at a column of its line. */
    Flow parse(String text, int column, String file, int line) {
        int split = text.indexOf("actions=");
        split = split < 0 ? text.indexOf("action=") : split;
        if (split < 0) {
            throw new Misread(
                    column, "this is not a flow, since it has no 'actions='; it may be cut off, or the line wrapped");
        }
        String head = text.substring(0, split);
        Head read = matchCache.join(head).orElseGet(() -> readHead(head, column));
        int start = text.indexOf('=', split) + 1;
        String listed = text.substring(start);
        List<Action> parsed = knownActions.get(listed);
        if (parsed == null) {
            parsed = actions.parse(FlowToken.split(listed, column + start));
            knownActions.put(listed, parsed);
        }
        return new Flow(
                new Origin(file, line, () -> shown(text, head.length())),
                read.table(),
                read.priority(),
                read.match(),
                parsed,
                cookie(head));
    }

    private static long cookie(String head) {
        int at = head.indexOf("cookie=");
        if (at < 0) {
            return 0;
        }
        int start = at + "cookie=".length();
        int end = start;
        while (end < head.length() && isCounterDigit(head.charAt(end))) {
            end++;
        }
        return cookieOf(head.substring(start, end));
    }

    /** A cookie that a log has blanked counts as none. */
    static long cookieOf(String text) {
        try {
            return Literals.number(text, Long.SIZE).longValue();
        } catch (Misread blanked) {
            return 0;
        }
    }

    private Head readHead(String head, int column) {
        int table = 0;
        int priority = DEFAULT_PRIORITY;
        MatchBuilder match = new MatchBuilder(names::port);
        List<FlowToken> tokens = FlowToken.split(head, column);
        for (FlowToken token : tokens) {
            if (COUNTERS.contains(token.name())) {
                checkCounter(token);
            } else if (!FLAGS.contains(token.text())) {
                try {
                    switch (token.name()) {
                        case "table", "table_id" -> table = names.table(token.value());
                        case "priority" -> priority = Literals.intOf(token.value(), 16);
                        default -> match.add(token.name(), token.value(), token.column());
                    }
                } catch (Misread fault) {
                    throw fault.at(token.column());
                }
            }
        }
        return new Head(table, priority, match.build(true));
    }

    /** The flow without what a switch counts or keeps for it. */
    private static String shown(String text, int split) {
        String head = FlowToken.split(text.substring(0, split), 1).stream()
                .filter(token -> !COUNTERS.contains(token.name()) && !FLAGS.contains(token.text()))
                .map(FlowToken::text)
                .collect(Collectors.joining(","));
        return (head.isEmpty() ? "" : head + " ") + text.substring(split);
    }

    static boolean isCounterDigit(char c) {
        return HexFormat.isHexDigit(c) || c == '.' || c == 's' || c == 'x' || c == 'X' || c == '?';
    }

    /** The value is not used, but a field that is glued to it would be lost. An unknown count prints as "?", and test logs have "<cleared>". */
    private static void checkCounter(FlowToken token) {
        String value = token.value();
        boolean isValid = !value.isEmpty();
        for (int i = 0; isValid && i < value.length(); i++) {
            isValid = isCounterDigit(value.charAt(i));
        }
        if (!isValid && !value.matches("<\\w+>")) {
            throw new Misread(token.valueColumn(), "'" + value + "' is not a value for " + token.name());
        }
    }
}
