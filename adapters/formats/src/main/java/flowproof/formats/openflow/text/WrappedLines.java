package flowproof.formats.openflow.text;

import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.syntax.RuleParser;
import flowproof.formats.openflow.text.DumpLine.Kind;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells whether a line may be a piece of a rule, and joins pieces where there is only one way to. */
final class WrappedLines {
    private static final int NARROWEST = 40;
    private static final Pattern SETTING = Pattern.compile("(\\w++)(?:\\[[\\d.]*+])?=");
    private static final Set<String> KEYS = Set.of(
            "actions",
            "action",
            "table",
            "table_id",
            "priority",
            "bucket",
            "group_id",
            "type",
            "meter",
            "bands",
            "rate",
            "selector",
            "treatment",
            "immediate",
            "deferred",
            "zone");

    /** A setting, known or misspelt, or a command of a file for add-flows. */
    private static final Pattern START = Pattern.compile(
            "[a-z]\\w*+=|(?:flow |group )?(?:modify|delete|add_or_mod|insert_bucket|remove_bucket)(?:_strict)?(?:[ ,]|$)");

    private static final Pattern ACTION = Pattern.compile("\\b(?:output|group|meter|load|move|note|resubmit|enqueue"
            + "|goto_table|(?:set|mod|push|pop|write)_\\w++|(?i:controller)):[^\\s/]|\\w->\\w|\\bNXM_|\\bOXM_"
            + "|\\b(?:resubmit|ct|learn|nat|exec|clone|conjunction|controller|write_actions)\\(");

    /** No blank, and the punctuation of a rule between its words, or a number or bracket alone. */
    private static final Pattern DENSE = Pattern.compile("(?=.*(?:\\w[,:=(]\\S|^[\\d,)\\]]))[\\w,:=()\\[\\]./+\"|-]++");

    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*|https?://.*");
    private static final List<String> ONCE = List.of("cookie=", "duration=", "table=", "n_packets=", "priority=");

    private WrappedLines() {}

    /** Whether a line has words of the flow syntax, wherever it stands. */
    static boolean hasSyntax(String line) {
        if (line.startsWith("http") && DATE.matcher(line).matches()) {
            return false;
        }
        return START.matcher(line).lookingAt()
                || FlowText.PROTOCOLS.containsKey(line.split(",", 2)[0])
                || ACTION.matcher(line).find()
                || SETTING.matcher(line)
                        .results()
                        .map(setting -> setting.group(1))
                        .anyMatch(name -> KEYS.contains(name)
                                || RuleParser.isCounter(name)
                                || Fields.named(name).isPresent());
    }

    /** Whether a line without such words could still be the end of the rule above it. */
    static boolean mayEnd(DumpLine above, String line) {
        return (DENSE.matcher(line).matches() && !DATE.matcher(line).matches())
                || (above.kind() != Kind.ONOS
                        && !line.matches("[A-Z][a-z]+[,.!:]?|.* .*|\\W*")
                        && (RuleParser.isRule(above.text() + line) || RuleParser.isRule(above.text() + "," + line)));
    }

    /** Whether a line may be the end of a rule whose start the paste lacks. */
    static boolean isOrphan(String line) {
        return DENSE.matcher(line).matches() && !DATE.matcher(line).matches() && !line.matches("[\\d:.]+");
    }

    /** Whether a word could as well be prose, since the rule above it is whole without it. */
    static boolean isDoubtful(DumpLine above, String word) {
        return word.matches("[A-Za-z][\\w.-]*")
                && above.text().matches(".*output:[A-Za-z]\\w*")
                && RuleParser.isRule(above.text());
    }

    /** Whether a rule cannot end where its line does. */
    static boolean isOpen(DumpLine line) {
        String text = line.text();
        return switch (line.kind()) {
            case FLOW -> !text.contains("actions=") && !text.contains("action=");
            case GROUP -> text.endsWith("=") || text.endsWith(",");
            case ONOS -> !text.startsWith("deviceId=") && !OnosText.isWhole(text);
            default -> false;
        };
    }

    /** An open rule with the line that goes on with it. One that a person wrote without actions stays a fault. */
    static Optional<String> continued(DumpLine open, String line) {
        String head = open.text();
        if (open.kind() == Kind.ONOS) {
            return Optional.of(head + (head.endsWith(",") ? " " : "") + line).filter(joined -> !OnosText.starts(line));
        }
        if (line.startsWith("actions=")) {
            return Optional.of(head + (open.kind() == Kind.FLOW ? " " : "") + line);
        }
        String ownHead = line.contains("actions=") ? line.substring(0, line.indexOf("actions=")) : line;
        boolean repeats = ONCE.stream().anyMatch(key -> head.contains(key) && ownHead.contains(key));
        if (repeats
                || open.kind() == Kind.GROUP
                || !isPrinted(open)
                || line.contains("group_id=")
                || line.contains("(xid=")) {
            return Optional.empty();
        }
        return Optional.of(head + (head.matches(".*(_flow_rem|_counts|_overlap)") ? " " : "") + line);
    }

    /**
     * A rule that could end, with a piece that follows it: after a comma, or where a terminal broke it.
     *
     * @param length of the line above the piece
     * @param width of the longest line of a rule
     */
    static Optional<String> extended(DumpLine above, String piece, int length, int width) {
        boolean isAtComma = above.text().endsWith(",") || piece.startsWith(",");
        boolean isAtEdge = isPrinted(above) && length >= NARROWEST && length >= width - 1;
        return Optional.of(above.text() + piece).filter(joined -> above.kind() != Kind.ONOS && (isAtComma || isAtEdge));
    }

    /** Whether a line with actions is more of the group above it, and no flow. */
    static boolean isMoreBuckets(String line) {
        return !line.contains("group_id=")
                && (line.contains("bucket=") || line.startsWith(",") || !RuleParser.isRule(line))
                && ONCE.stream().noneMatch(line::startsWith);
    }

    private static boolean isPrinted(DumpLine line) {
        return line.kind() == Kind.GROUP
                || (line.text().contains(", ")
                        && Stream.of("cookie=", "duration=", "table=", "table_id=")
                                .anyMatch(line.text()::startsWith));
    }
}
