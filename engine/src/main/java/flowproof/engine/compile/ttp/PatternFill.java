package flowproof.engine.compile.ttp;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.classifier.Cover;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.KeyedTable;
import flowproof.engine.classifier.Tabulation;
import flowproof.engine.compile.emit.FlowBuilder;
import flowproof.engine.compile.emit.Headers;
import flowproof.engine.compile.emit.OutputActions;
import flowproof.engine.compile.proof.PacketSpace;
import flowproof.engine.compile.ttp.InstructionSearch.Need;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.pattern.TypePattern.Range;
import flowproof.engine.program.Forward;
import flowproof.engine.program.Place;
import flowproof.engine.tracetree.Header;
import flowproof.engine.tracetree.TreeDecisions;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds flows and groups of a pattern's own types for a program. Each packet that is sent on takes the first route whose
 * entries can match it and give its action, and each entry type gets the entries for its packets. That may send on too much,
 * as past an ACL, which {@link PatternFilter} then corrects. Nothing here is trusted: the result is proved and checked.
 */
public final class PatternFill {
    /** So many values are listed even where one mask would have done, as for all VLANs. */
    private static final int FEW_VALUES = 4096;

    /** Above any prefix, for types that state no priority. */
    private static final int EXACT_PRIORITY = 200;

    private final ComputationalLoad load;
    private final TypePattern pattern;
    private final Headers headers;
    private final InstructionSearch instructions;
    private final List<EntryForm> forms;
    private final PacketSpace packets;
    private final ProgramSpace space;
    private final Diagrams dd;
    private final Map<EntryForm, Integer> wanted = new LinkedHashMap<>();
    private final Map<EntryForm, Integer> admitted = new HashMap<>();

    public PatternFill(ComputationalLoad load, TypePattern pattern, Place place) {
        this.load = load;
        this.pattern = pattern;
        headers = Headers.of(load.program());
        instructions = new InstructionSearch(pattern);
        List<EntryForm> all = pattern.tables().stream()
                .flatMap(table -> EntryForm.of(table, place).stream())
                .toList();
        Header vlan = Header.of(Forward.VLAN, place);
        Stream.concat(Stream.of(vlan), all.stream().flatMap(form -> form.headers().stream()))
                .forEach(headers::add);
        forms = all.stream()
                .filter(form -> form.headers().stream().map(Header::key).allMatch(headers::has))
                .toList();
        Map<String, Set<Atoms>> eachVlan = headers.has(vlan.key())
                ? Map.of(vlan.key(), Set.of(Atoms.ofEachValue(load.diagrams(), headers.field(vlan.key()))))
                : Map.of();
        packets = new PacketSpace(
                load,
                headers,
                List.of(),
                forms.stream().flatMap(form -> form.matches().stream()).toList(),
                eachVlan);
        space = packets.space();
        dd = space.dd();
        int actions = dd.ite(packets.wellFormed(), space.of(load.program().function()), Diagrams.FALSE);
        int sent = space.where(
                space.map(actions, action -> OutputActions.checked(action, load.program())), Forward.class::isInstance);
        int vlans = eachVlan.isEmpty() ? space.terminal(BigInteger.ZERO) : space.field(vlan.key());
        int needs = space.combine(
                List.of(actions, vlans), pair -> Need.of(pair.get(0), ((BigInteger) pair.get(1)).intValue()));
        assign(dd.ite(sent, needs, Diagrams.FALSE));
    }

    /** The rulesets to try, the plainest first. */
    public Stream<Ruleset> candidates() {
        return Stream.of(false, true).flatMap(listsOptional -> {
            List<Flow> flows = new ArrayList<>();
            wanted.forEach((form, moves) -> flows.addAll(flows(form, moves, listsOptional)));
            addBuiltIn(flows);
            return new PatternFilter(load, headers, forms, instructions).completions(flows);
        });
    }

    private void assign(int needs) {
        int left = needs;
        List<PatternRoute> routes = PatternRoute.all(pattern, forms, instructions);
        for (PatternRoute route : routes) {
            int matched = route.forms().mapToInt(this::admits).reduce(Diagrams.TRUE, dd::and);
            int moves = space.map(
                    dd.ite(
                            space.where(left, need -> true),
                            usual(route, dd.ite(matched, needs, Diagrams.FALSE)),
                            Diagrams.FALSE),
                    need -> giving(route.last(), (Need) need));
            int taken = space.where(moves, move -> ((Optional<?>) move).isPresent());
            route.hops()
                    .forEach(hop -> want(
                            hop.form(), dd.ite(taken, space.terminal(Optional.of(hop.actions())), Diagrams.FALSE)));
            want(route.last(), dd.ite(taken, moves, Diagrams.FALSE));
            left = dd.ite(taken, Diagrams.FALSE, left);
        }
        if (left != Diagrams.FALSE) {
            throw new Obstacle(explain(left, routes));
        }
    }

    /** Of the packets that a route's entries cannot tell apart, those whose need is that of the first. The others are exceptions. */
    private int usual(PatternRoute route, int needs) {
        if (route.last().isFilter()) {
            return needs;
        }
        int first = byKeys(needs, route.forms().flatMap(form -> form.headers().stream()));
        return dd.apply(dd.operator((own, usual) -> own == usual ? own : 0), needs, first);
    }

    private int byKeys(int diagram, Stream<Header> keys) {
        IntPredicate isKey = space.variablesOf(keys.map(Header::key).toList());
        return Rewrites.mergeOver(dd, diagram, isKey.negate(), dd.neutralOnZero((first, second) -> first));
    }

    private void want(EntryForm form, int moves) {
        if (moves != Diagrams.FALSE && !form.isBuiltIn() && !form.isFilter()) {
            wanted.merge(form, moves, dd::orElse);
        }
    }

    /** It goes on if it can, so that a filter sees the packet. */
    private Optional<List<Action>> giving(EntryForm form, Need need) {
        return Stream.concat(form.targets().stream().map(Optional::of), Stream.of(Optional.<String>empty()))
                .flatMap(next ->
                        instructions.of(form, next, need, form.isFilter() || need.equals(Need.NOTHING)).stream())
                .findFirst();
    }

    /** The packets for which an entry of the form can be written. */
    private int admits(EntryForm form) {
        return admitted.computeIfAbsent(form, unused -> form.exact().entrySet().stream()
                .mapToInt(key -> listable(key.getKey(), key.getValue()))
                .reduce(packets.set(form.matches()), dd::and));
    }

    private int listable(Header header, Range range) {
        Atoms atoms = space.atoms(header.key());
        return space.over(header.key(), atom -> {
            boolean isFew =
                    atoms.size(atom, atom + 1).doubleValue() <= Math.max(FEW_VALUES, 2 * atoms.masks(atom, atom + 1));
            return isFew && range.contains(atoms.firsts().get(atom)) ? Diagrams.TRUE : Diagrams.FALSE;
        });
    }

    /** Why some packets have no route. */
    private String explain(int left, List<PatternRoute> routes) {
        Need need = (Need) space.values(left).get(0);
        int these = space.where(left, need::equals);
        Forward action = new Forward(need.ports(), new TreeMap<>(need.rewrites()), need.decrementsTtl());
        // A group may be unusable only because the VLAN is not known, which is then the better reason.
        Need inSomeVlan = Need.of(action, 1);
        for (PatternRoute route : routes.stream()
                .filter(each -> giving(each.last(), inSomeVlan).isPresent())
                .toList()) {
            for (EntryForm form : route.forms()
                    .filter(each -> dd.minus(these, admits(each)) != Diagrams.FALSE)
                    .toList()) {
                String start = "on the way to " + action + ", the entry type "
                        + form.type().name() + " of " + form.table().name();
                return form.exact().entrySet().stream()
                        .filter(key -> dd.minus(these, listable(key.getKey(), key.getValue())) != Diagrams.FALSE)
                        .map(key -> start + " must list each " + key.getKey().name()
                                + (key.getValue().equals(Range.ANY)
                                        ? ""
                                        : ", from " + key.getValue().first() + " to "
                                                + key.getValue().last())
                                + ", and the program does not limit it so")
                        .findFirst()
                        .orElse(start + " takes only "
                                + form.matches().stream().map(Match::toString).collect(Collectors.joining(" or ")));
            }
        }
        return "no entry type that a packet can reach, with its groups, does " + action;
    }

    private List<Flow> flows(EntryForm form, int moves, boolean listsOptional) {
        int own = space.where(moves, move -> true);
        List<Header> exact = Stream.concat(
                        form.exact().keySet().stream(),
                        form.optional().stream()
                                .filter(header -> listsOptional
                                        && dd.minus(
                                                        own,
                                                        dd.and(
                                                                listable(header, Range.ANY),
                                                                packets.set(header.prerequisites())))
                                                == Diagrams.FALSE))
                .toList();
        int byKey = byKeys(moves, Stream.concat(exact.stream(), form.prefix().stream()));
        Decision decision = new Tabulation(space)
                .decision(byKey)
                .cut(node -> false, leaf -> leaf.equals(ANYTHING) ? new Decision.Leaf(Optional.empty()) : leaf);
        KeyedTable table = new KeyedTable(
                decision,
                exact.stream().map(header -> headers.field(header.key())).toList(),
                form.prefix().map(header -> headers.field(header.key())),
                load.budget());
        if (table.count(Optional.empty()).compareTo(BigInteger.valueOf(Cover.MOST_ENTRIES)) > 0) {
            throw new Obstacle(form.table().name() + " would take " + table.count(Optional.empty()) + " entries");
        }
        List<Match> kinds = exact.stream().map(Header::prerequisites).reduce(form.matches(), Header::both);
        int priority = form.type()
                .priority()
                .orElse(
                        form.prefix().isPresent()
                                ? 1
                                : EXACT_PRIORITY + (form.targets().isEmpty() ? 1 : 0));
        List<Flow> flows = new ArrayList<>();
        for (Entry entry : table.entries(Optional.empty())) {
            List<Match> matches = entry.match().terms().stream()
                    .map(term -> headers.get(term.key()).masks(headers.widened(term)))
                    .reduce(kinds, Header::both);
            // A prefix that leads nowhere lies within one that does.
            List<?> actions = ((Optional<?>) entry.outcome())
                    .<List<?>>map(List.class::cast)
                    .or(() -> giving(form, Need.NOTHING))
                    .orElse(List.of());
            matches.forEach(match -> flows.add(FlowBuilder.flow(
                    form.table().number(),
                    priority + entry.priority(),
                    match,
                    actions.stream().map(Action.class::cast).toList())));
        }
        return flows;
    }

    /** The built-in entries of the tables in use, so that the flows run alike in a switch that has none. */
    private void addBuiltIn(List<Flow> flows) {
        Set<Integer> reached = new HashSet<>(Set.of(pattern.tables().get(0).number()));
        flows.forEach(flow -> reached.addAll(PatternFilter.targets(flow)));
        List<EntryForm> builtIn = forms.stream()
                .filter(EntryForm::isBuiltIn)
                .sorted(Comparator.comparingInt(form -> form.table().number()))
                .toList();
        for (EntryForm form : builtIn) {
            Optional<List<Action>> actions =
                    giving(form, Need.NOTHING).or(() -> giving(form, Need.of(TreeDecisions.ASK, 0)));
            if (reached.contains(form.table().number()) && actions.isPresent() && form.keyCount() == 0) {
                for (Match match : form.matches()) {
                    flows.add(new Flow(
                            new Origin("", 0, "built in"),
                            form.table().number(),
                            form.type().priority().orElse(0),
                            match,
                            actions.get()));
                    reached.addAll(PatternFilter.targets(flows.get(flows.size() - 1)));
                }
            }
        }
        for (TypePattern.Table table : pattern.tables().stream()
                .filter(each -> reached.contains(each.number()))
                .toList()) {
            long printed = flows.stream()
                    .filter(flow -> flow.table() == table.number()
                            && !flow.origin().text().isEmpty())
                    .count();
            if (printed < table.builtIn().size()) {
                throw new Obstacle(
                        "a built-in entry of " + table.name() + " has fields or actions that are not modelled");
            }
        }
    }
}
