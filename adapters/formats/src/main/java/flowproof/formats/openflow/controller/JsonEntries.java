package flowproof.formats.openflow.controller;

import flowproof.engine.openflow.syntax.RulesetAssembler;
import flowproof.engine.text.Literals;
import flowproof.formats.source.Node;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Takes the JSON of controllers apart into entries, each with its switch and its reader. */
public final class JsonEntries {
    private final RulesetAssembler ruleset;
    private final String file;
    private final OnosReader onos;
    private final List<Entry> entries = new ArrayList<>();

    /** The switch is empty if the entry names none. */
    private record Entry(String owner, Node place, Runnable reading) {}

    public JsonEntries(RulesetAssembler ruleset, String file, List<Object> documents) {
        this.ruleset = ruleset;
        this.file = file;
        onos = new OnosReader(ruleset, file);
        for (Object document : documents) {
            boolean isList = document instanceof List<?> items
                    && !items.isEmpty()
                    && items.stream().allMatch(item -> item instanceof Node node && isEntry(node));
            for (Object item : isList ? Node.listOf(document, "the file") : List.of(document)) {
                Node top = item instanceof Node node ? node : new Node("", 1, 1);
                EntryFaults.attempt(ruleset.faults(), file, top, 1, () -> add(top, item));
            }
        }
    }

    public Set<String> switches() {
        Set<String> owners = new LinkedHashSet<>();
        entries.forEach(entry -> owners.add(entry.owner()));
        owners.remove("");
        return owners;
    }

    public void read(String chosen) {
        boolean hasOthers = switches().size() > 1;
        for (Entry entry : entries) {
            if (entry.owner().isEmpty() && hasOthers) {
                ruleset.faults()
                        .add(file, entry.place().line(), "this entry does not say which of the switches it is for");
            } else if (entry.owner().isEmpty() || entry.owner().equals(chosen)) {
                EntryFaults.attempt(ruleset.faults(), file, entry.place(), 1, entry.reading());
            }
        }
        onos.checkMetadata();
    }

    private static boolean isEntry(Node node) {
        return List.of("dpid", "flows", "selector", "deviceId").stream().anyMatch(node::has) || isRestAnswer(node);
    }

    private static boolean isRestAnswer(Node node) {
        return !node.keys().isEmpty() && node.keys().stream().allMatch(Literals::isDecimal);
    }

    private void add(Node top, Object document) {
        if (top.has("flows") || top.has("groups")) {
            addOnos(top);
        } else if (top.has("selector") || top.has("deviceId")) {
            entries.add(new Entry(top.text("deviceId", ""), top, () -> onos.readEntry(top, !top.has("buckets"))));
        } else if (top.has("dpid")) {
            entries.add(new Entry(
                    Literals.number(top.text("dpid").replaceFirst("^0+(?=\\d)", ""), 64)
                            .toString(),
                    top,
                    () -> new RestRequests(ruleset, file).read(top)));
        } else if (isRestAnswer(top)) {
            top.keys()
                    .forEach(id ->
                            entries.add(new Entry(id, top, () -> new RestReader(ruleset, file).read(top.list(id)))));
        } else {
            entries.add(new Entry("", top, () -> new RyuReader(ruleset, file).read(document)));
        }
    }

    private void addOnos(Node top) {
        top.allowOnly(Set.of("flows", "groups", "device", "flowCount"));
        String device = top.text("device", "");
        if (top.has("flows") && top.list("flows").isEmpty()) {
            entries.add(new Entry(device, top, onos::readEmptyTable));
        }
        for (String kind : List.of("flows", "groups")) {
            for (Node entry : top.nodes(kind)) {
                entries.add(new Entry(
                        entry.text("deviceId", device), entry, () -> onos.readEntry(entry, kind.equals("flows"))));
            }
        }
    }
}
