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
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import flowproof.formats.source.Json;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import flowproof.formats.source.Node;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Gathers one switch's flows, groups and ports from one or more files. */
public final class RulesetBuilder {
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
    private boolean hasFlowTable;

    public RulesetBuilder(PortNames portNames, Consumer<String> warnings) {
        names = new Names(portNames);
        this.warnings = warnings;
    }

    /** Reads a file of any OpenFlow format. Its faults are reported by {@link #build}. */
    public void read(Source source, Format format) throws IOException {
        switch (format) {
            case OFCTL -> new OfctlReader(this, source).read();
            case PICKLE -> new RyuReader(this, source.name()).read(Pickles.load(source));
            case JSON -> Json.documentsWithNulls(source).forEach(document -> readJson(document, source.name()));
            case FIB ->
                faults.add(Diagnostic.of(source.name(), "holds routes, where flows, groups or ports are needed"));
        }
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
                    name,
                    "holds the flows of several switches (" + String.join(", ", switches)
                            + "); save each to a file of its own");
        }
        Ruleset ruleset = new Ruleset(name, flows, groups, entry(name, entryTable), gaps, listing);
        if (names.usesUnlisted()) {
            ruleset.visitActions(action -> {
                if (action instanceof Action.OutputField || names.confusesPorts()) {
                    throw new BadInput(
                            name,
                            "gives ports by name and also by number or in a field; add the output of ovs-ofctl show, or dump it with --no-names");
                }
            });
        }
        return ruleset;
    }

    /** For a reader that runs no packet, and so needs no first table. */
    public Ruleset buildForListing(String name) {
        return build(name, names.tableNames().stream().findFirst());
    }

    /** Reads one value of a field, as a match would give it. */
    public BigInteger value(String field, String text) {
        Field known = Fields.named(field).orElseThrow(() -> new BadInput(field, field + " is no field"));
        Match match = fields(field + "=" + text, field, false);
        if (text.contains(",") || text.contains("/")) {
            throw new BadInput(field, text + " is not one value");
        }
        return match.value(field.equals("vlan_vid") ? Fields.get("dl_vlan").bits() : known.bits());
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
    }

    /** Reads a match in flow syntax, with this switch's port names. The label says where the text came from. */
    public Match match(String text, String label) {
        return fields(text, label, true);
    }

    /** Reads a packet in flow syntax. Fields that it does not name are zero. */
    public Packet packet(String text, String label) {
        Match outer = fields(text, label, false);
        boolean hasPayload = Prerequisite.MPLS.holdsIn(outer) || Prerequisite.PBB.holdsIn(outer);
        Match fields = hasPayload ? outer : fields(text, label, true);
        if (text.contains("/") || !fields.constrains(Slots.IN_PORT)) {
            throw new BadInput(
                    label, text.contains("/") ? "a packet's fields have no masks" : "a packet needs an in_port");
        }
        return Packets.of(fields);
    }

    private Match fields(String text, String label, boolean checksPrerequisites) {
        try {
            MatchBuilder match = new MatchBuilder(names::port);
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

    void sawSwitch(String id) {
        switches.add(id);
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
    void add(String file, int place, int table, int priority, Match match, List<Action> ordered) {
        Flow flow = new Flow(new Origin(file, place, ""), table, priority, match, List.copyOf(ordered));
        add(new Flow(new Origin(file, place, () -> ActionText.of(flow)), table, priority, match, flow.actions()));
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

    private void readJson(Object document, String file) {
        Node top = document instanceof Node node ? node : new Node("", 1, 1);
        attempt(file, top, 1, () -> {
            if (top.has("flows") || top.has("groups")) {
                new OnosReader(this, file).read(top);
            } else if (!top.keys().isEmpty() && top.keys().stream().allMatch(Literals::isDecimal)) {
                new RestReader(this, file).read(top);
            } else {
                new RyuReader(this, file).read(document);
            }
        });
    }

    private int entry(String name, Optional<String> entryTable) {
        if (entryTable.isPresent()
                && (Literals.isDecimal(entryTable.get()) || !names.tableNames().isEmpty())) {
            try {
                int table = names.table(entryTable.get());
                if (flows.stream().noneMatch(flow -> flow.table() == table)) {
                    throw new Misread("it has no flows");
                }
                return table;
            } catch (Misread fault) {
                throw new BadInput(name, "cannot start at table " + entryTable.get() + ": " + fault.reason());
            }
        }
        if (!names.tableNames().isEmpty() && flows.stream().noneMatch(flow -> flow.table() == 0)) {
            throw new BadInput(
                    name,
                    "its tables have only names, so name the first with --entry-table: "
                            + String.join(", ", names.tableNames()));
        }
        return 0;
    }
}
