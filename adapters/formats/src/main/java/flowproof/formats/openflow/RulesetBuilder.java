package flowproof.formats.openflow;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.openflow.syntax.RulesetAssembler;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Literals;
import flowproof.formats.openflow.controller.JsonEntries;
import flowproof.formats.openflow.controller.Pickles;
import flowproof.formats.openflow.controller.RyuReader;
import flowproof.formats.openflow.text.OfctlReader;
import flowproof.formats.openflow.text.PastedDump;
import flowproof.formats.openflow.text.SwitchSections;
import flowproof.formats.source.Json;
import flowproof.formats.source.SkippedLines;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Gathers one switch's flows, groups and ports from one or more files, each with the reader of its format. */
public final class RulesetBuilder {
    private final RulesetAssembler rules;
    private final MatchParser matches;
    private final Set<String> switches = new TreeSet<>();
    private final Optional<String> bridge;

    public RulesetBuilder(PortNames portNames, Consumer<String> warnings) {
        this(portNames, Optional.empty(), warnings);
    }

    /** The bridge is the switch to read from files that hold several. */
    public RulesetBuilder(PortNames portNames, Optional<String> bridge, Consumer<String> warnings) {
        rules = new RulesetAssembler(portNames, warnings);
        matches = rules.matches();
        this.bridge = bridge;
    }

    /** The names of the switches in a file, if it holds several. */
    public static List<String> switchesIn(Source source) throws IOException {
        Set<String> found =
                switch (Format.of(source)) {
                    case OFCTL ->
                        SwitchSections.of(PastedDump.read(source, warning -> {}))
                                .keySet();
                    case JSON ->
                        new JsonEntries(
                                        new RulesetAssembler(new PortNames(), warning -> {}),
                                        source.name(),
                                        Json.documentsWithNulls(source, new SkippedLines()))
                                .switches();
                    case PICKLE, FIB -> Set.of();
                };
        return found.size() > 1 ? List.copyOf(found) : List.of();
    }

    /** Reads a file of any OpenFlow format. Faults in its rules are reported by {@link #build}. */
    public void read(Source source, Format format) throws IOException {
        switch (format) {
            case OFCTL -> readText(source);
            case PICKLE -> new RyuReader(rules, source.name()).read(Pickles.load(source));
            case JSON -> readJson(source);
            case FIB ->
                rules.faults()
                        .add(Diagnostic.of(source.name(), "holds routes, where flows, groups or ports are needed"));
        }
    }

    /** Adds a port to the listing. Do so before reading rules that name it. */
    public void listPort(String name, long number) {
        rules.listPort(name, number);
    }

    /** The entry table is a number or a name. It is needed only if no flow is in table 0 and tables have names. */
    public Ruleset build(String name, Optional<String> entryTable) {
        rules.faults().check();
        if (!rules.hasFlowTable()) {
            throw new BadInput(
                    name,
                    "has no flows and no reply header: the capture failed. A switch without flows dumps a header alone");
        }
        if (switches.size() > 1) {
            throw new BadInput(
                    name, "and the files beside it are of several switches (" + String.join(", ", switches) + ")");
        }
        return rules.build(name, entryTable);
    }

    /** Builds from the lines of a text in the syntax of ovs-ofctl. A program that gives none means a switch without flows. */
    public Ruleset parse(String name, List<String> lines) {
        Source.readText(name, String.join("\n", lines) + "\n", source -> {
            readText(source);
            return this;
        });
        return rules.build(name, Optional.empty());
    }

    /** For a reader that runs no packet, and so needs no first table. */
    public Ruleset buildForListing(String name) {
        return build(name, rules.firstNamedTable());
    }

    /** A parser of matches, packets and values that knows this switch's port names. */
    public MatchParser matches() {
        return matches;
    }

    /** See {@link MatchParser#match}. */
    public Match match(String text, String label) {
        return matches.match(text, label);
    }

    /** See {@link MatchParser#packet}. */
    public Packet packet(String text, String label) {
        return matches.packet(text, label);
    }

    /** Whether some port is known only by its name. */
    public boolean hasUnlistedPorts() {
        return rules.names().usesUnlisted();
    }

    /** Refuses two rulesets of which one has only names for ports that the other numbers. */
    public static void checkComparable(RulesetBuilder a, RulesetBuilder b, String nameOfA, String nameOfB) {
        RulesetAssembler.checkComparable(a.rules, b.rules, nameOfA, nameOfB);
    }

    private void readText(Source source) throws IOException {
        Map<String, SwitchSections.Part> parts = SwitchSections.of(PastedDump.read(source, rules::warn));
        if (!parts.isEmpty()) {
            boolean areNamed = parts.values().stream().allMatch(SwitchSections.Part::isNamed);
            SwitchSections.Part chosen =
                    parts.get(SwitchChoice.choose(source.name(), parts.keySet(), areNamed, bridge));
            new OfctlReader(rules, source.name())
                    .read(Objects.requireNonNull(chosen).lines());
        }
    }

    private void readJson(Source source) throws IOException {
        SkippedLines skipped = new SkippedLines();
        JsonEntries entries = new JsonEntries(rules, source.name(), Json.documentsWithNulls(source, skipped));
        skipped.warnOfNoRule(source.name(), rules::warn);
        Set<String> found = entries.switches();
        // A bridge's name says nothing of a controller's id for it.
        boolean isId = bridge.filter(name -> name.contains(":") || Literals.isDecimal(name))
                .isPresent();
        String chosen = found.isEmpty() ? "" : SwitchChoice.choose(source.name(), found, isId, bridge);
        if (!chosen.isEmpty()) {
            switches.add(SwitchChoice.id(chosen));
        }
        entries.read(chosen);
    }
}
