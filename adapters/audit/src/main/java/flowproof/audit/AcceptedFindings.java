package flowproof.audit;

import flowproof.audit.job.JsonCodec;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.formats.source.Globs;
import flowproof.formats.source.Yaml;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Findings that someone has seen and accepted. They are still reported, but do not fail the audit. */
public final class AcceptedFindings {
    public static final AcceptedFindings NONE = new AcceptedFindings(Map.of());

    /** By check and finding. */
    private final Map<List<String>, List<Item>> items;

    /** The switch may be a glob. The reason is for people. */
    private record Item(String glob, java.util.regex.Pattern switches, String check, String finding, String reason) {
        boolean covers(String name) {
            return glob.equals(name) || switches.matcher(name).matches();
        }
    }

    private AcceptedFindings(Map<List<String>, List<Item>> items) {
        this.items = items;
    }

    public static AcceptedFindings parse(String file, String text) {
        if (text.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
            return NONE;
        }
        if (!(Yaml.parse(file, text) instanceof List<?> list)
                || !list.stream().allMatch(flowproof.formats.source.Node.class::isInstance)) {
            throw new BadInput(
                    file,
                    "must be a list of findings, each with a switch, a check and a finding, as --accept-all writes it");
        }
        Map<List<String>, List<Item>> items = new LinkedHashMap<>();
        Faults faults = new Faults();
        for (Object each : list) {
            var node = (flowproof.formats.source.Node) each;
            node.located(file, faults, () -> {
                node.allowOnly(Set.of("switch", "check", "finding", "reason"));
                Item item = new Item(
                        node.text("switch"),
                        Globs.regex(node.text("switch")),
                        node.text("check"),
                        node.text("finding"),
                        node.text("reason", ""));
                items.computeIfAbsent(List.of(item.check(), item.finding()), unused -> new ArrayList<>())
                        .add(item);
            });
        }
        faults.check();
        return new AcceptedFindings(items);
    }

    boolean has(String name, String check, String finding) {
        return find(name, check, finding).isPresent();
    }

    private Optional<Item> find(String name, String check, String finding) {
        return items.getOrDefault(List.of(check, finding), List.of()).stream()
                .filter(item -> item.covers(name))
                .findFirst();
    }

    /** Those that the audit no longer finds. */
    List<String> stale(List<Report.Entry> switches) {
        Set<Item> used = new HashSet<>();
        switches.forEach(
                entry -> entry.concerns().forEach(concern -> find(concern.name(), concern.check(), concern.key())
                        .ifPresent(used::add)));
        return items.values().stream()
                .flatMap(List::stream)
                .filter(item -> !used.contains(item))
                .map(item -> item.glob() + ": " + item.finding())
                .toList();
    }

    /** Writes the file that accepts all of a report's findings. Items that are here already stay as they are. */
    public void writeAll(Report report, Writer out) throws IOException {
        Set<String> lines = new LinkedHashSet<>();
        for (Report.Entry entry : report.switches()) {
            // The next audit takes a change for the new normal anyway.
            entry.concerns().stream()
                    .filter(concern -> !concern.check().equals("history"))
                    .forEach(concern -> {
                        Optional<Item> known = find(concern.name(), concern.check(), concern.key());
                        lines.add("- switch: "
                                + JsonCodec.write(known.map(Item::glob).orElse(concern.name()))
                                + "\n  check: " + concern.check()
                                + "\n  finding: " + JsonCodec.write(concern.key())
                                + "\n  reason: "
                                + JsonCodec.write(known.map(Item::reason).orElse("")) + "\n");
                    });
        }
        out.write("# Accepted findings of flowproof audit.\n" + String.join("", lines));
    }
}
