package flowproof.engine.compile.ttp;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.classifier.Cover;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Decision.Read;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Masks;
import flowproof.engine.classifier.TableWriter;
import flowproof.engine.classifier.Tabulation;
import flowproof.engine.compile.emit.FlowBuilder;
import flowproof.engine.compile.emit.HeaderMatches;
import flowproof.engine.compile.emit.Headers;
import flowproof.engine.compile.proof.FlowProof;
import flowproof.engine.compile.proof.ProvedFlows;
import flowproof.engine.compile.ttp.InstructionSearch.Need;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.program.Forward;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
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
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Fills a pattern's last table, which can overrule the others, for the packets that those treat wrongly. Its entries follow the
 * program's own tests, as far as wrong packets pass them, so an ACL in the program becomes an ACL in the switch.
 */
final class PatternFilter {
    /** The outcome that leaves a packet to the earlier tables. */
    private static final Decision.Leaf KEEP = new Decision.Leaf(PatternFilter.class);

    private final ComputationalLoad load;
    private final Headers headers;
    private final List<EntryForm> filters;
    private final InstructionSearch instructions;

    /** An action of the program's, with the VLAN that its packets are in, or 0. */
    private record Overruling(Object action, int vlan) {}

    PatternFilter(ComputationalLoad load, Headers headers, List<EntryForm> forms, InstructionSearch instructions) {
        this.load = load;
        this.headers = headers;
        this.instructions = instructions;
        filters = forms.stream().filter(EntryForm::isFilter).toList();
    }

    static List<Integer> targets(Flow flow) {
        return flow.actions().stream()
                .filter(Action.GotoTable.class::isInstance)
                .map(jump -> ((Action.GotoTable) jump).table())
                .toList();
    }

    /** The flows with the filter's, in each way that is worth a try. */
    Stream<Ruleset> completions(List<Flow> flows) {
        if (filters.isEmpty()
                || flows.stream().noneMatch(flow -> targets(flow)
                        .contains(filters.get(0).table().number()))) {
            return Stream.of(with(flows, ANYTHING));
        }
        Ruleset plain = with(flows, KEEP);
        Decision program = load.decisions().next();
        FlowProof proof = new FlowProof(load, headers, plain, Tabulation.atomsOf(List.of(program)));
        int wrong = proof.wrong(false);
        if (wrong == Diagrams.FALSE) {
            return Stream.of(plain);
        }
        // Packets that are dropped anyway mostly never get to the filter, so at first anything will do for them.
        return Stream.of(ANYTHING, KEEP)
                .map(dropped -> with(flows, corrections(program, proof.packets().space(), wrong, dropped)));
    }

    private Decision corrections(Decision program, ProgramSpace space, int wrong, Decision dropped) {
        Diagrams dd = space.dd();
        Tabulation sets = new Tabulation(space);
        Map<Decision, Integer> wrongAt = new HashMap<>(Map.of(program, wrong));
        Set<List<Decision>> taken = new HashSet<>();
        List<Read> reads = program.reads();
        for (Read read : reads) {
            int here = wrongAt.getOrDefault(read, Diagrams.FALSE);
            Map<Decision, Integer> ways = new LinkedHashMap<>();
            read.edges().forEach((atom, child) -> ways.merge(child, sets.set(read.atoms(), atom), dd::or));
            ways.put(read.otherwise(), dd.not(ways.values().stream().reduce(Diagrams.FALSE, dd::or)));
            ways.forEach((child, set) -> {
                if (dd.meet(here, set)) {
                    taken.add(List.of(read, child));
                    wrongAt.merge(child, dd.and(here, set), dd::or);
                }
            });
        }
        Map<Decision, Decision> done = new HashMap<>();
        UnaryOperator<Decision> overruled = leaf -> new Decision.Leaf(new Overruling(
                ((Decision.Leaf) leaf).outcome(), onlyVlan(space, wrongAt.getOrDefault(leaf, Diagrams.FALSE))));
        for (int i = reads.size() - 1; i >= 0; i--) {
            Read read = reads.get(i);
            done.put(
                    read,
                    withoutNeedlessRead(read.with(child -> taken.contains(List.of(read, child))
                                    || (child instanceof Read && wrongAt.containsKey(child))
                            ? done.computeIfAbsent(child, overruled)
                            : child.equals(new Decision.Leaf(RouteValues.Special.DROP)) ? dropped : KEEP)));
        }
        return done.computeIfAbsent(program, overruled);
    }

    private static Decision withoutNeedlessRead(Decision node) {
        List<Decision> ways = node.children().stream()
                .filter(child -> !child.equals(ANYTHING))
                .toList();
        return ways.size() == 1 ? ways.get(0) : node;
    }

    private int onlyVlan(ProgramSpace space, int set) {
        String key = MatchField.keyOf(Forward.VLAN);
        List<Object> vlans =
                headers.has(key) ? space.values(space.dd().ite(set, space.field(key), Diagrams.FALSE)) : List.of();
        return vlans.size() == 1 ? ((BigInteger) vlans.get(0)).intValue() : 0;
    }

    private Ruleset with(List<Flow> earlier, Decision filter) {
        List<Flow> flows = new ArrayList<>(earlier);
        List<Entry> entries = TableWriter.write(filter, Optional.empty(), Masks.USUAL, Cover.MOST_ENTRIES);
        List<List<HeaderMatches.Row>> bands =
                HeaderMatches.of(entries, headers, register -> Match.ANY, Match.ANY, load.budget());
        for (int band = 0; band < bands.size(); band++) {
            for (HeaderMatches.Row row : bands.get(band)) {
                flows.add(FlowBuilder.flow(
                        filters.get(0).table().number(), bands.size() - band, row.match(), actions(row.outcome())));
            }
        }
        flows.sort(Comparator.comparingInt(Flow::table).thenComparingInt(flow -> -flow.priority()));
        return ProvedFlows.ruleset(flows, instructions.groupsOf(flows));
    }

    private List<Action> actions(Object outcome) {
        Need need = outcome instanceof Overruling own ? Need.of(own.action(), own.vlan()) : Need.NOTHING;
        return filters.stream()
                .flatMap(
                        form -> instructions.of(form, Optional.empty(), need, !outcome.equals(KEEP.outcome())).stream())
                .findFirst()
                .orElseThrow(() -> new Obstacle(filters.get(0).table().name() + " would have to give some packets "
                        + (outcome instanceof Overruling own ? RouteValues.show(own.action()) : "their action")
                        + ", and no entry type there can"));
    }
}
