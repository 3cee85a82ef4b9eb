package flowproof.kb.model;

import flowproof.engine.text.BadInput;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Turns the rows of {@code flow} back into flows, for a switch that the first release stored without its file. */
public final class FlowFacts {
    static final int NUMBER = 1;
    static final int MATCH = 4;

    private static final int TABLE = 2;
    private static final int PRIORITY = 3;
    private static final int ACTIONS = 5;
    private static final int LINE = 6;

    /** The numbers that stand for ports which a file only names. */
    private static final Pattern MADE_UP_PORT = Pattern.compile("in_port=(49[1-9]|[56]\\d\\d)\\d\\d\\b");

    private FlowFacts() {}

    /**
     * The flows in the syntax of ovs-ofctl, each on the line that it had. Throws {@link BadInput} if they need groups or
     * ports' names, which the rows lack.
     */
    public static String asFlowFile(String source, List<List<Object>> flows) {
        StringBuilder text = new StringBuilder();
        int lines = 0;
        for (List<Object> flow : flows.stream()
                .sorted(Comparator.comparing(row -> (Integer) row.get(NUMBER)))
                .toList()) {
            if (flow.get(ACTIONS).toString().contains("group")
                    || MADE_UP_PORT.matcher(flow.get(MATCH).toString()).find()) {
                throw new BadInput(
                        source,
                        "an earlier version stored it without its groups or its ports' names, and its file has changed or gone; add it again");
            }
            int blank = Math.max(0, (Integer) flow.get(LINE) - 1 - lines);
            lines += blank + 1;
            text.append("\n".repeat(blank))
                    .append("table=%s,priority=%s,%s actions=%s\n"
                            .formatted(flow.get(TABLE), flow.get(PRIORITY), flow.get(MATCH), flow.get(ACTIONS)));
        }
        return text.toString();
    }
}
