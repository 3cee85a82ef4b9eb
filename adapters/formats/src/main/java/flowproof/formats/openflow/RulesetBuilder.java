package flowproof.formats.openflow;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Packets;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.site.Spelling;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import flowproof.formats.source.Json;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import flowproof.formats.source.Node;
import flowproof.formats.source.Source;
import flowproof.formats.source.Surroundings;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Gathers one switch's flows, groups and ports from one or more files. */
public final class RulesetBuilder implements Spelling {
    /** The target of the instruction, which runs later than a set-field action on the same bits. */
    static final Field WRITE_METADATA =
            new Field("metadata", Slots.METADATA.bits(), Prerequisite.NONE, Field.Notation.DECIMAL);

    /** The {@link #rank} of an action that is no instruction. */
    static final int APPLIED = 1;

    private final Names names;
    private final Consumer<String> warnings;
    private final Faults faults = new Faults();
    private final List<Flow> flows = new ArrayList<>();
    private final Map<Long, Group> groups = new HashMap<>();
    private final Set<Ruleset.Gap> gaps = new HashSet<>();
    private final Set<String> switches = new TreeSet<>();
    private final PortListing listing = new PortListing(new TreeMap<>(), new HashSet<>());
    private final Map<Long, String> meters = new HashMap<>();
    private final Optional<String> bridge;
    private boolean hasFlowTable;

    public RulesetBuilder(PortNames portNames, Consumer<String> warnings) {
        this(portNames, Optional.empty(), warnings);
    }

    /** The bridge is the switch to read from files that hold several. */
    public RulesetBuilder(PortNames portNames, Optional<String> bridge, Consumer<String> warnings) {
        names = new Names(portNames);
        this.bridge = bridge;
        this.warnings = warnings;
    }

    /** The names of the switches in a file, if it holds several. */
    public static List<String> switchesIn(Source source) throws IOException {
        Set<String> found =
                switch (Format.of(source)) {
                    case OFCTL -> Sections.of(Paste.read(source, warning -> {})).keySet();
                    case JSON ->
                        new JsonEntries(
                                        new RulesetBuilder(new PortNames(), warning -> {}),
                                        source.name(),
                                        Json.documentsWithNulls(source, new Surroundings()))
                                .switches();
                    case PICKLE, FIB -> Set.of();
                };
        return found.size() > 1 ? List.copyOf(found) : List.of();
    }

    /** Reads a file of any OpenFlow format. Faults in its rules are reported by {@link #build}. */
    public void read(Source source, Format format) throws IOException {
        switch (format) {
            case OFCTL -> readText(source);
            case PICKLE -> new RyuReader(this, source.name()).read(Pickles.load(source));
            case JSON -> readJson(source);
            case FIB ->
                faults.add(Diagnostic.of(source.name(), "holds routes, where flows, groups or ports are needed"));
        }
    }

    /** Adds a port to the listing. Do so before reading rules that name it. */
    public void listPort(String name, long number) {
        names.listPort(name, number);
        listing.names().put(number, name);
    }

    /** The entry table is a number or a name. It is needed only if no flow is in table 0 and tables have names. */
    public Ruleset build(String name, Optional<String> entryTable) {
        faults.check();
        if (!hasFlowTable) {
            throw new BadInput(
                    name,
                    "has no flows and no reply header: the capture failed. A switch without flows dumps a header alone");
        }
        if (switches.size() > 1) {
            throw new BadInput(
                    name, "and the files beside it are of several switches (" + String.join(", ", switches) + ")");
        }
        int entry = EntryTable.of(name, entryTable, names, flows, groups.values(), warnings);
        Ruleset ruleset = new Ruleset(name, flows, groups, entry, gaps, listing, meters, List.of());
        if (names.usesUnlisted()) {
            checkUnlisted(ruleset);
        }
        return ruleset;
    }

    /** For a reader that runs no packet, and so needs no first table. */
    public Ruleset buildForListing(String name) {
        return build(
                name,
                names.tableNames().stream()
                        .filter(table -> flows.stream().anyMatch(flow -> flow.table() == names.namedTable(table)))
                        .findFirst()
                        .map(table -> '"' + table + '"'));
    }

    /** Reads one value of a field, as a match would give it. */
    @Override
    public BigInteger value(String field, String text) {
        Field known = Fields.named(field).orElseThrow(() -> new BadInput(field, field + " is no field"));
        Match match = fields(field + "=" + text, field, false, names::port);
        if (text.contains(",") || text.contains("/")) {
            throw new BadInput(field, text + " is not one value");
        }
        return match.value(field.equals("vlan_vid") ? Fields.get("dl_vlan").bits() : known.bits());
    }

    /** Reads a value of a field that may have a prefix length or a mask. The field's prerequisite is not added. */
    @Override
    public Match masked(String field, String text) {
        if (text.contains(",")) {
            throw new BadInput(field, text + " is not one value");
        }
        return fields(field + "=" + text, field, false, names::port);
    }

    /** Whether some port is known only by its name. */
    public boolean hasUnlistedPorts() {
        return names.usesUnlisted();
    }

    /** Refuses two rulesets of which one has only names for ports that the other numbers. */
    public static void checkComparable(RulesetBuilder a, RulesetBuilder b, String nameOfA, String nameOfB) {
        if (a.names.usesUnlisted() != b.names.usesUnlisted() && (a.names.usesUnlisted() ? b : a).names.usesNumbers()) {
            throw new BadInput(
                    a.names.usesUnlisted() ? nameOfA : nameOfB,
                    "gives ports by name, and the other ruleset by number; add the output of ovs-ofctl show, or dump it with --no-names");
        }
        Predicate<Action> byName = action -> action instanceof Action.Output to && a.names.isUnlisted(to.port());
        Predicate<Action> byField = Action.OutputField.class::isInstance;
        if ((a.hasUnlistedPorts() || b.hasUnlistedPorts())
                && (a.has(byName) || b.has(byName))
                && (a.has(byField) || b.has(byField))) {
            a.warn(
                    "a port's number in a register is taken to be none of the ports that have only names, so a difference"
                            + " between the two may be none; add the output of ovs-ofctl show with --with");
        }
    }

    /** Reads a match in flow syntax, with this switch's port names. The label says where the text came from. */
    @Override
    public Match match(String text, String label) {
        return fields(text, label, true, port -> asked(port, label));
    }

    /** Reads a packet in flow syntax. Fields that it does not name are zero. */
    public Packet packet(String text, String label) {
        Match outer = fields(text, label, false, port -> asked(port, label));
        boolean hasPayload = Prerequisite.MPLS.holdsIn(outer) || Prerequisite.PBB.holdsIn(outer);
        Match fields = hasPayload ? outer : fields(text, label, true, names::knownPort);
        if (text.contains("/") || !fields.constrains(Slots.IN_PORT)) {
            throw new BadInput(
                    label, text.contains("/") ? "a packet's fields have no masks" : "a packet needs an in_port");
        }
        return Packets.of(fields);
    }

    private boolean has(Predicate<Action> kind) {
        Set<Boolean> found = new HashSet<>();
        Consumer<Action> visitor = action -> found.add(kind.test(action));
        flows.forEach(flow -> Action.visit(flow.actions(), visitor));
        groups.values().forEach(group -> group.buckets().forEach(bucket -> Action.visit(bucket.actions(), visitor)));
        return found.contains(true);
    }

    private long asked(String text, String label) {
        long port = names.knownPort(text);
        if (names.usesUnlisted() && Ports.isOrdinary(port) && Character.isDigit(text.charAt(0))) {
            warn(label + ": port " + text + " is taken to be none of the ports that the rules give by name");
        }
        return port;
    }

    /** A name stands for a number that is made up, so no rule may look at that number. */
    private void checkUnlisted(Ruleset ruleset) {
        Set<Slot> copies = new HashSet<>();
        ruleset.visitActions(action -> {
            if (action instanceof Action.Move move && move.from().bits().touches(Slots.IN_PORT)) {
                move.to().bits().runs().forEach(run -> copies.add(run.slot()));
            }
        });
        copies.remove(Slots.IN_PORT);
        if (names.confusesPorts()
                || flows.stream().anyMatch(flow -> copies.stream().anyMatch(flow.match()::constrains))) {
            throw new BadInput(
                    ruleset.name(),
                    "gives ports by name, and has a number that may be one of theirs; add the output of ovs-ofctl show, or dump it with --no-names");
        }
    }

    private Match fields(String text, String label, boolean checksPrerequisites, ToLongFunction<String> ports) {
        try {
            MatchBuilder match = new MatchBuilder(ports);
            for (Token token : Token.split(text, 1)) {
                token.read(() -> {
                    match.add(token.name(), token.value(), token.column());
                    return token;
                });
            }
            return match.build(checksPrerequisites);
        } catch (Misread fault) {
            throw new BadInput(List.of(new Diagnostic(label, 1, fault.column(), fault.reason(), text)));
        }
    }

    Names names() {
        return names;
    }

    PortListing listing() {
        return listing;
    }

    Faults faults() {
        return faults;
    }

    void warn(String warning) {
        warnings.accept(warning);
    }

    void sawFlowTable() {
        hasFlowTable = true;
    }

    void add(MeterParser.Meter meter) {
        if (!meters.computeIfAbsent(meter.id(), id -> meter.settings()).equals(meter.settings())) {
            throw new Misread("meter " + meter.id() + " is already defined otherwise");
        }
    }

    void add(Ruleset.Gap gap) {
        gaps.add(gap);
    }

    void add(Group group) {
        if (group.type() == Group.Type.INDIRECT && group.buckets().size() != 1) {
            throw new Misread("an indirect group has exactly one bucket");
        }
        group.buckets().forEach(bucket -> checkNoInstructions(bucket.actions(), "a bucket"));
        Group earlier = groups.putIfAbsent(group.id(), group);
        if (earlier != null
                && !(earlier.type() == group.type()
                        && earlier.selection().equals(group.selection())
                        && earlier.buckets().equals(group.buckets()))) {
            throw new Misread("group " + group.id() + " is already defined at "
                    + earlier.origin().place());
        }
    }

    void add(Flow flow) {
        hasFlowTable = true;
        List<Action> actions = flow.actions();
        boolean isClause = false;
        boolean acts = false;
        for (int i = 0; i < actions.size(); i++) {
            isClause |= actions.get(i) instanceof Action.Conjunction;
            acts |= !(actions.get(i) instanceof Action.Conjunction) && actions.get(i) != Action.Simple.NOTE;
            if (actions.get(i) instanceof Action.GotoTable jump) {
                checkJump(flow, jump, i == actions.size() - 1);
            } else if (actions.get(i) instanceof Action.WriteActions write) {
                checkNoInstructions(write.actions(), "write_actions");
            }
        }
        if (isClause && acts) {
            throw new Misread("conjunction cannot stand beside other actions");
        }
        flows.add(flow);
    }

    /** Adds a flow of a format that has no line to show. */
    void add(String file, int place, int table, int priority, Match match, List<Action> ordered, String cookie) {
        Flow flow = new Flow(new Origin(file, place, ""), table, priority, match, List.copyOf(ordered));
        add(new Flow(
                new Origin(file, place, () -> ActionText.of(flow)),
                table,
                priority,
                match,
                flow.actions(),
                FlowParser.cookieOf(cookie)));
    }

    void add(String file, int place, long id, Group.Type type, List<Group.Bucket> buckets) {
        Group group = new Group(new Origin(file, place, ""), id, type, "", buckets);
        add(new Group(new Origin(file, place, () -> ActionText.of(group)), id, type, "", buckets));
    }

    /** Runs the reading of one entry, and notes its fault so that the next can be read. */
    void attempt(String file, Node entry, int position, Runnable reading) {
        try {
            reading.run();
        } catch (Misread fault) {
            faults.add(new Diagnostic(
                    file, entry.line() > 0 ? entry.line() : position, entry.column(), fault.reason(), ""));
        }
    }

    /** Instructions, of a format in which a meter is never an action, in the order in which they run. */
    static List<Action> ordered(List<Action> instructions) {
        return instructions.stream()
                .sorted(Comparator.comparingInt(RulesetBuilder::rank))
                .toList();
    }

    /** An action set has no place for an instruction, which would be lost in it. */
    private static void checkNoInstructions(List<Action> actions, String place) {
        for (Action action : actions) {
            if (rank(action) > APPLIED || action instanceof Action.Conjunction) {
                throw new Misread(ActionText.of(action) + " is an instruction, and cannot stand in " + place);
            }
        }
    }

    /** Meter, applied actions, clear, write, metadata, jump: the order in which instructions run. */
    static int rank(Action action) {
        if (action instanceof Action.Meter) {
            return 0;
        } else if (action == Action.Simple.CLEAR_ACTIONS) {
            return 2;
        } else if (action instanceof Action.WriteActions) {
            return 3;
        } else if (action instanceof Action.SetField set && set.field().equals(WRITE_METADATA)) {
            return 4;
        }
        return action instanceof Action.GotoTable ? 5 : APPLIED;
    }

    private static void checkJump(Flow flow, Action.GotoTable jump, boolean isLast) {
        if (!isLast) {
            throw new Misread("goto_table must come last");
        }
        if (jump.table() <= flow.table() && flow.table() <= Names.LAST_TABLE) {
            throw new Misread("goto_table must name a later table than " + flow.table());
        }
    }

    private void readText(Source source) throws IOException {
        Map<String, Sections.Part> parts = Sections.of(Paste.read(source, warnings));
        if (!parts.isEmpty()) {
            boolean areNamed = parts.values().stream().allMatch(Sections.Part::isNamed);
            Sections.Part chosen = parts.get(Switches.choose(source.name(), parts.keySet(), areNamed, bridge));
            new OfctlReader(this, source.name())
                    .read(Objects.requireNonNull(chosen).lines());
        }
    }

    private void readJson(Source source) throws IOException {
        Surroundings skipped = new Surroundings();
        JsonEntries entries = new JsonEntries(this, source.name(), Json.documentsWithNulls(source, skipped));
        skipped.report(source.name(), warnings);
        Set<String> found = entries.switches();
        // A bridge's name says nothing of a controller's id for it.
        boolean isId = bridge.filter(name -> name.contains(":") || Literals.isDecimal(name))
                .isPresent();
        String chosen = found.isEmpty() ? "" : Switches.choose(source.name(), found, isId, bridge);
        if (!chosen.isEmpty()) {
            switches.add(Switches.id(chosen));
        }
        entries.read(chosen);
    }
}
