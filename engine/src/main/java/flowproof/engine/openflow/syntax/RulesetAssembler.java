package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Collects one switch's flows, groups, meters and ports, from whatever format, and refuses those that a switch would refuse.
 * The {@code add} methods throw {@link Misread}. Their caller knows the place, and notes it in {@link #faults}.
 */
public final class RulesetAssembler {
    private final SwitchNames names;
    private final Consumer<String> warnings;
    private final Faults faults = new Faults();
    private final List<Flow> flows = new ArrayList<>();
    private final Map<Long, Group> groups = new HashMap<>();
    private final Set<Ruleset.Gap> gaps = new HashSet<>();
    private final PortListing listing = new PortListing(new TreeMap<>(), new HashSet<>());
    private final Map<Long, String> meters = new HashMap<>();
    private boolean hasFlowTable;

    public RulesetAssembler(PortNames portNames, Consumer<String> warnings) {
        names = new SwitchNames(portNames);
        this.warnings = warnings;
    }

    public SwitchNames names() {
        return names;
    }

    /** A parser that knows the port names of these rules. */
    public MatchParser matches() {
        return new MatchParser(names, warnings);
    }

    public Faults faults() {
        return faults;
    }

    public void warn(String warning) {
        warnings.accept(warning);
    }

    /** Notes that the input has listed the switch's flows, even if there were none. */
    public void sawFlowTable() {
        hasFlowTable = true;
    }

    public boolean hasFlowTable() {
        return hasFlowTable;
    }

    /** Adds a port to the listing. Do so before reading rules that name it. */
    public void listPort(String name, long number) {
        names.listPort(name, number);
        listing.names().put(number, name);
    }

    /** Notes that FLOOD leaves a port out. */
    public void excludeFromFlood(long port) {
        listing.unflooded().add(port);
    }

    /** Adds a meter as {@code dump-meters} prints it, with its bands on the same line. */
    public void addMeter(String text) {
        MeterParser.Meter meter = MeterParser.parse(text);
        if (!meters.computeIfAbsent(meter.id(), id -> meter.settings()).equals(meter.settings())) {
            throw new Misread("meter " + meter.id() + " is already defined otherwise");
        }
    }

    public void add(Ruleset.Gap gap) {
        gaps.add(gap);
    }

    public void add(Group group) {
        if (group.type() == Group.Type.INDIRECT && group.buckets().size() != 1) {
            throw new Misread("an indirect group has exactly one bucket");
        }
        group.buckets().forEach(bucket -> InstructionOrder.checkAbsent(bucket.actions(), "a bucket"));
        Group earlier = groups.putIfAbsent(group.id(), group);
        if (earlier != null
                && !(earlier.type() == group.type()
                        && earlier.selection().equals(group.selection())
                        && earlier.buckets().equals(group.buckets()))) {
            throw new Misread("group " + group.id() + " is already defined at "
                    + earlier.origin().place());
        }
    }

    public void add(Flow flow) {
        hasFlowTable = true;
        InstructionOrder.check(flow);
        flows.add(flow);
    }

    /** Adds a flow of a format that has no line to show. */
    public void add(String file, int place, int table, int priority, Match match, List<Action> ordered, String cookie) {
        Flow flow = new Flow(new Origin(file, place, ""), table, priority, match, List.copyOf(ordered));
        add(new Flow(
                new Origin(file, place, () -> ActionText.of(flow)),
                table,
                priority,
                match,
                flow.actions(),
                FlowParser.cookieOf(cookie)));
    }

    /** Adds a group of a format that has no line to show. */
    public void add(String file, int place, long id, Group.Type type, List<Group.Bucket> buckets) {
        Group group = new Group(new Origin(file, place, ""), id, type, "", buckets);
        add(new Group(new Origin(file, place, () -> ActionText.of(group)), id, type, "", buckets));
    }

    /**
     * The entry table is a number or a name. It is needed only if no flow is in table 0 and tables have names.
     *
     * @throws BadInput with every fault that was noted
     */
    public Ruleset build(String name, Optional<String> entryTable) {
        faults.check();
        int entry = EntryTable.of(name, entryTable, names, flows, groups.values(), warnings);
        Ruleset ruleset = new Ruleset(name, flows, groups, entry, gaps, listing, meters, List.of());
        if (names.usesUnlisted()) {
            checkUnlisted(ruleset);
        }
        return ruleset;
    }

    /** The first table that has a name and flows, in quotes, as {@link #build} takes it. */
    public Optional<String> firstNamedTable() {
        return names.tableNames().stream()
                .filter(table -> flows.stream().anyMatch(flow -> flow.table() == names.namedTable(table)))
                .findFirst()
                .map(table -> '"' + table + '"');
    }

    /** Refuses two rulesets of which one has only names for ports that the other numbers. */
    public static void checkComparable(RulesetAssembler a, RulesetAssembler b, String nameOfA, String nameOfB) {
        if (a.names.usesUnlisted() != b.names.usesUnlisted() && (a.names.usesUnlisted() ? b : a).names.usesNumbers()) {
            throw new BadInput(
                    a.names.usesUnlisted() ? nameOfA : nameOfB,
                    "gives ports by name, and the other ruleset by number; add the output of ovs-ofctl show, or dump it with --no-names");
        }
        Predicate<Action> byName = action -> action instanceof Action.Output to && a.names.isUnlisted(to.port());
        Predicate<Action> byField = Action.OutputField.class::isInstance;
        if ((a.names.usesUnlisted() || b.names.usesUnlisted())
                && (a.has(byName) || b.has(byName))
                && (a.has(byField) || b.has(byField))) {
            a.warn(
                    "a port's number in a register is taken to be none of the ports that have only names, so a difference"
                            + " between the two may be none; add the output of ovs-ofctl show with --with");
        }
    }

    private boolean has(Predicate<Action> kind) {
        Set<Boolean> found = new HashSet<>();
        Consumer<Action> visitor = action -> found.add(kind.test(action));
        flows.forEach(flow -> Action.visit(flow.actions(), visitor));
        groups.values().forEach(group -> group.buckets().forEach(bucket -> Action.visit(bucket.actions(), visitor)));
        return found.contains(true);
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
}
