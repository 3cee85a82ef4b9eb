package flowproof.formats.openflow.text;

import flowproof.formats.openflow.text.DumpLine.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sorts the lines of a text by switch. Another switch begins where a heading names another bridge, or where a new reply
 * holds a table again, or gives a port, group or meter otherwise.
 */
public final class SwitchSections {
    private static final Pattern TABLE = Pattern.compile("(?<![\\w(])table(?:_id|Id)?=([^, ]+)");
    private static final Pattern COUNTER = Pattern.compile("\\b(?:cookie|duration|n_\\w+|\\w+_age)=[^, ]*+,? ?");
    private static final Pattern SUBJECT = Pattern.compile("^(?:group_id|meter)=\\d+|^\\w+(?=\\()|dpid:");

    /** The output of one command. */
    private static final class Reply {
        final List<DumpLine> lines = new ArrayList<>();
        final Set<String> keys = new HashSet<>();
        int keyed;
        String bridge = "";
        String title = "";
        String header = "";
        String command = "";
        boolean hasFlows;

        boolean hasFailed() {
            return !lines.isEmpty()
                    && lines.stream().allMatch(line -> line.text().startsWith("this is an error"));
        }
    }

    /** One switch. */
    private static final class Section {
        final List<Reply> replies = new ArrayList<>();
        final Set<String> tables = new HashSet<>();
        final Map<String, String> subjects = new HashMap<>();
        String bridge = "";
    }

    /** A switch's lines, and whether the text names it for certain. */
    public record Part(List<DumpLine> lines, boolean isNamed) {}

    private SwitchSections() {}

    /** A switch without a name is called by its place, and a name that recurs gets @2, @3 and so on. */
    public static Map<String, Part> of(List<DumpLine> lines) {
        List<Section> sections = new ArrayList<>();
        List<Reply> replies = replies(lines);
        boolean canRecur = replies.stream().filter(reply -> reply.hasFlows).count() > 1;
        for (Reply reply : replies) {
            place(reply, sections, canRecur || !reply.hasFlows);
        }
        Map<String, Part> parts = new LinkedHashMap<>();
        Map<String, Integer> uses = new HashMap<>();
        for (Section section : sections) {
            String title = section.bridge.isEmpty() ? section.replies.get(0).title : section.bridge;
            String name = title.isEmpty() ? String.valueOf(parts.size() + 1) : title;
            int use = uses.merge(name, 1, Integer::sum);
            List<DumpLine> own = new ArrayList<>();
            section.replies.forEach(reply -> own.addAll(reply.lines));
            parts.put(use == 1 ? name : name + "@" + use, new Part(own, !section.bridge.isEmpty()));
        }
        return parts;
    }

    private static List<Reply> replies(List<DumpLine> lines) {
        List<Reply> replies = new ArrayList<>();
        Reply reply = new Reply();
        boolean goesOn = false;
        for (int at = 0; at < lines.size(); at++) {
            DumpLine line = lines.get(at);
            Kind kind = line.kind();
            if (kind == Kind.GAP) {
                if (startsOver(reply, lines.subList(at + 1, lines.size()))) {
                    replies.add(reply);
                    reply = new Reply();
                }
                continue;
            }
            boolean isDevice = kind == Kind.ONOS && line.text().startsWith("deviceId=");
            boolean isHeading = kind == Kind.FLOWS_OF || kind == Kind.BRIDGE || kind == Kind.TITLE;
            boolean isOtherBridge = kind == Kind.FLOWS_OF && reply.hasFlows && !reply.bridge.isEmpty();
            if (((isHeading || isDevice || (kind == Kind.HEADER && !goesOn)) && !reply.lines.isEmpty())
                    || isOtherBridge) {
                replies.add(reply);
                reply = new Reply();
            }
            if (kind == Kind.TITLE) {
                reply.title = line.text();
            } else if (isHeading) {
                reply.bridge = line.text().isEmpty() ? reply.bridge : line.text();
                reply.hasFlows = kind == Kind.FLOWS_OF;
                reply.command = line.shown()
                        .replaceAll("^.*?(?=dump-|show)|\\s(-O ?\\S+|--\\S+)", "")
                        .strip();
            } else {
                reply.lines.add(line);
                reply.hasFlows |=
                        kind == Kind.FLOW || (kind == Kind.ONOS && line.text().contains("selector="));
                if (isDevice) {
                    reply.bridge = OnosText.device(line.text());
                } else if (kind == Kind.HEADER) {
                    goesOn = line.text().endsWith("flags=[more]");
                    reply.header = line.text().split(" ", 2)[0];
                    reply.hasFlows = reply.header.endsWith("_FLOW");
                }
            }
        }
        if (!reply.lines.isEmpty() || (reply.hasFlows && !reply.bridge.isEmpty())) {
            replies.add(reply);
        }
        return replies;
    }

    /** Prose may interrupt one dump. But a switch prints no flow twice, and prints its tables in order. */
    private static boolean startsOver(Reply reply, List<DumpLine> rest) {
        List<DumpLine> next =
                rest.stream().takeWhile(line -> line.kind() == Kind.FLOW).toList();
        if (next.isEmpty() || reply.lines.isEmpty()) {
            return false;
        }
        for (; reply.keyed < reply.lines.size(); reply.keyed++) {
            reply.keys.add(key(reply.lines.get(reply.keyed).text()));
        }
        String first = next.get(0).text();
        boolean isBackAtTheStart = first.contains("duration=")
                && table(first).equals("0")
                && !table(reply.lines.get(reply.lines.size() - 1).text()).equals("0");
        return isBackAtTheStart || next.stream().anyMatch(line -> reply.keys.contains(key(line.text())));
    }

    private static String key(String flow) {
        int actions = flow.indexOf("actions=");
        return COUNTER.matcher(actions < 0 ? flow : flow.substring(0, actions)).replaceAll("");
    }

    private static void place(Reply reply, List<Section> sections, boolean canClash) {
        Set<String> tables = new HashSet<>();
        Map<String, String> subjects = new HashMap<>();
        if (canClash) {
            reply.lines.forEach(line -> note(line, tables, subjects));
        }
        Section known = sections.isEmpty() ? null : sections.get(sections.size() - 1);
        if (known != null && !reply.bridge.isEmpty() && !known.bridge.isEmpty()) {
            known = sections.stream()
                    .filter(section -> section.bridge.equals(reply.bridge))
                    .reduce((earlier, later) -> later)
                    .orElse(null);
        }
        Section section = known;
        if (section == null || clashes(section, tables, subjects)) {
            section = new Section();
            sections.add(section);
            if (known != null && !known.replies.get(0).hasFlows) {
                moveListings(known, section);
            }
        }
        // A command that failed and was given again, as with another version of OpenFlow, has lost nothing.
        section.replies.removeIf(earlier -> !reply.command.isEmpty()
                && !reply.lines.isEmpty()
                && earlier.command.equals(reply.command)
                && earlier.hasFailed());
        section.bridge = reply.bridge.isEmpty() ? section.bridge : reply.bridge;
        section.replies.add(reply);
        section.tables.addAll(tables);
        section.subjects.putAll(subjects);
    }

    private static boolean clashes(Section section, Set<String> tables, Map<String, String> subjects) {
        return tables.stream().anyMatch(section.tables::contains)
                || subjects.entrySet().stream().anyMatch(subject -> !section.subjects
                        .getOrDefault(subject.getKey(), subject.getValue())
                        .equals(subject.getValue()));
    }

    /** Where listings come before flows, a second one of a kind after the flows belongs to the next switch. */
    private static void moveListings(Section from, Section to) {
        while (from.replies.size() > 1) {
            List<Reply> earlier = from.replies.subList(0, from.replies.size() - 1);
            Reply last = from.replies.get(earlier.size());
            if (last.hasFlows
                    || last.header.isEmpty()
                    || earlier.stream().noneMatch(reply -> reply.header.equals(last.header))) {
                return;
            }
            to.replies.add(0, from.replies.remove(earlier.size()));
        }
    }

    private static String table(String flow) {
        int actions = flow.indexOf("actions=");
        int start = flow.indexOf("table");
        Matcher table = TABLE.matcher(flow).useTransparentBounds(true);
        int end = actions < 0 ? flow.length() : actions;
        return start >= 0 && start < end && table.region(start, end).find() ? table.group(1) : "0";
    }

    private static void note(DumpLine line, Set<String> tables, Map<String, String> subjects) {
        String text = line.text();
        if (line.kind() == Kind.FLOW || (line.kind() == Kind.ONOS && text.contains("selector="))) {
            tables.add(table(text));
        } else if (line.kind() != Kind.FAULT) {
            Matcher subject = SUBJECT.matcher(text);
            if (subject.find()) {
                // Versions of OpenFlow print one group and one header differently.
                String said = line.kind() == Kind.HEADER ? text.substring(subject.end()) : text;
                subjects.put(subject.group(), said.replaceAll("bucket_id:\\d+,", ""));
            }
        }
    }
}
