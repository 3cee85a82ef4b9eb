package flowproof.engine.product;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.CallGraph;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.diff.TableDiffs;
import flowproof.engine.pipeline.operation.ActionEquality;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.alignment.LogicalDatapaths;
import flowproof.engine.product.alignment.LookupCases;
import flowproof.engine.product.alignment.TableCorrespondence;
import flowproof.engine.product.dataflow.TableDataflow;
import flowproof.engine.product.state.InitialStates;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.SwitchStates;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Two pipelines that process a packet together, with all that their graphs share: variables, liveness, alignment, and a
 * count of the work done. For a question on one pipeline, it stands on both sides.
 *
 * <p>Work is counted in diagram nodes and not in time, so that a verdict does not depend on the machine. An instance
 * serves one thread.
 */
public final class Product {
    private static final Set<Slot> DESTINATION =
            Set.of(Slots.ETH_DST, Slots.IPV4_DST, Slots.IPV6_DST, Slots.ARP_OP, Slots.ICMP_TYPE);

    /** The cost of a search step and of an edge, in diagram nodes that take as long. */
    private static final int WORK_PER_STEP = 30;

    private static final int WORK_PER_EDGE = 300;

    /** The memory of an edge in diagram nodes, and the most that a question may use, however large the heap. */
    private static final int NODES_PER_EDGE = 20;

    private static final int MOST_NODES = 30_000_000;

    private static final long UNLIMITED = Long.MAX_VALUE / 2;

    private final StateVariables variables;
    final ActionEquality equality;
    final List<Pipeline> pipelines;
    final List<TableDataflow> dataflows;
    final TableCorrespondence correspondence;
    final List<TableDiagrams> tables;
    final LogicalDatapaths datapaths;
    final LookupCases cases;

    private final Map<SwitchStates, ProductGraph> graphs = new EnumMap<>(SwitchStates.class);
    private final InitialStates initial;
    private final BitSet matched = new BitSet();
    private final BitSet selectors;
    private final BitSet coarse;
    private Optional<ExcusedOutputs> excused = Optional.empty();
    private long steps;
    private long edges;
    private long mostWork = UNLIMITED;

    /** Ends {@link #runWithin} at a point where the graphs are consistent. */
    private static final class OutOfWork extends RuntimeException {
        private static final long serialVersionUID = 1L;

        OutOfWork() {
            super(null, null, false, false);
        }
    }

    private Product(List<Pipeline> pipelines, Match scope, Set<Slot> moreCoarse, TableDiffs diffs, Theory theory) {
        Pipeline first = pipelines.get(0);
        Pipeline second = pipelines.get(pipelines.size() - 1);
        boolean isAlone = pipelines.size() == 1;
        equality = diffs.equality();
        this.pipelines = List.of(first, second);
        variables = new StateVariables(pipelines, scope, theory.budget());

        TableDataflow dataflow = new TableDataflow(first, variables, theory);
        dataflows = List.of(dataflow, isAlone ? dataflow : new TableDataflow(second, variables, theory));
        correspondence = new TableCorrespondence(first, second, diffs, dataflow);
        TableDiagrams own = new TableDiagrams(variables.space(), first);
        tables = List.of(own, isAlone ? own : new TableDiagrams(variables.space(), second));
        datapaths = new LogicalDatapaths(variables, tables);
        initial = new InitialStates(variables.space(), pipelines, scope);

        for (int side = 0; side < pipelines.size(); side++) {
            for (int table : pipelines.get(side).tables().keySet()) {
                matched.or(dataflows.get(side).matched(table));
            }
        }
        selectors = variables.mask(slot -> slot.equals(Slots.ETH_TYPE)
                || slot.equals(Slots.IP_PROTO)
                || ((slot.role() == Slot.Role.REGISTER || variables.isFlags(slot))
                        && variables.touches(matched, slot)));
        coarse = variables.mask(slot -> variables.touches(selectors, slot) || moreCoarse.contains(slot));
        cases = new LookupCases(variables, tables, correspondence, slot -> variables.touches(coarse, slot), !isAlone);
    }

    /** A tie that both have is taken to have the same winner in both. */
    public static Product of(Pipeline first, Pipeline second, Match scope, TableDiffs diffs, Theory theory) {
        return new Product(List.of(first, second), scope, Set.of(), diffs, theory);
    }

    /**
     * One pipeline on both sides, which diverge only within some overlaps of tied rules, where each takes its own
     * winner.
     */
    public static Product withItselfApartAt(Map<Integer, List<Match>> ties, Pipeline pipeline, Theory theory) {
        Product product = new Product(List.of(pipeline), Match.ANY, Set.of(), new TableDiffs(), theory);
        ties.forEach((table, overlaps) -> product.correspondence.pairWithItself(table, overlaps));
        return product;
    }

    /**
     * One pipeline on both sides, which never diverge. Loops depend on a packet's destination, so even a coarse search
     * keeps that.
     */
    public static Product withItself(Pipeline pipeline, Theory theory) {
        Product product = new Product(List.of(pipeline), Match.ANY, DESTINATION, new TableDiffs(), theory);
        pipeline.tables().keySet().forEach(table -> product.correspondence.pairWithItself(table, List.of()));
        return product;
    }

    /**
     * Lets the sides stay in lockstep past outputs that count as the same. Call it before any graph is made, with a
     * monotone judge.
     */
    public void judgeOutputsBy(Judge judge) {
        excused = Optional.of(new ExcusedOutputs(variables, judge));
    }

    public ProductGraph graph(SwitchStates states) {
        return graphs.computeIfAbsent(states, unused -> {
            // A graph is made whole or not at all, so its work counts against no question.
            long left = mostWork - work();
            mostWork = UNLIMITED;
            ProductGraph graph = new ProductGraph(this, states);
            mostWork = work() + left;
            return graph;
        });
    }

    public StateVariables variables() {
        return variables;
    }

    public Space space() {
        return variables.space();
    }

    /** The ties met so far that were taken to have one winner: for each, the first side's rules and the second's. */
    public Set<List<List<Rule>>> sharedTies() {
        return Collections.unmodifiableSet(cases.sharedTies());
    }

    /** Whether the call graphs alone show that no packet comes near Open vSwitch's limits on lookups. */
    public boolean staysWithinLimits() {
        return IntStream.range(0, pipelines.size()).allMatch(side -> {
            Pipeline pipeline = pipelines.get(side);
            // Lookups nest no deeper than their number, so the lower limit serves for both.
            return pipeline.tables().keySet().stream().noneMatch(dataflows.get(side)::isRecursive)
                    && !new CallGraph(pipeline, Pipeline.MAX_DEPTH)
                            .mayReachCap(pipeline.ruleset().entryTable());
        });
    }

    public TableCorrespondence correspondence() {
        return correspondence;
    }

    /** Runs some questions, and returns false if they were stopped for needing more work on diagrams than this. */
    public boolean runWithin(long work, Runnable questions) {
        mostWork = work() + work;
        try {
            questions.run();
            return true;
        } catch (OutOfWork enough) {
            return false;
        } finally {
            mostWork = UNLIMITED;
        }
    }

    /** What has been done so far, in diagram nodes made or found. It does not depend on the machine. */
    public long work() {
        return variables.dd().work() + WORK_PER_STEP * steps + WORK_PER_EDGE * edges;
    }

    void addEdge() {
        edges++;
    }

    /** Throws if the work or the budget is spent. Call it only where the graphs are consistent. */
    public void checkLimits() {
        steps++;
        if (variables.dd().nodeCount() + NODES_PER_EDGE * edges > MOST_NODES) {
            throw new LimitExceeded("the analysis has outgrown about 2 GB; --match can narrow the question");
        }
        variables.dd().budget().checkTime();
        if (work() > mostWork) {
            throw new OutOfWork();
        }
    }

    Optional<ExcusedOutputs> excused() {
        return excused;
    }

    public InitialStates initial() {
        return initial;
    }

    /** The few bits that every analysis starts with: the kind of packet, and the registers that rules match on. */
    BitSet selectors() {
        return (BitSet) selectors.clone();
    }

    /** The bits that a coarse search keeps. */
    public BitSet coarse() {
        return coarse;
    }

    /** The bits that some rule matches on. */
    BitSet matched() {
        return matched;
    }

    boolean hasExits() {
        return hasActionSets() || dataflows.stream().anyMatch(TableDataflow::hasExits);
    }

    boolean sendsPacketIns() {
        return dataflows.stream().anyMatch(TableDataflow::sendsPacketIns);
    }

    boolean hasActionSets() {
        return dataflows.stream().anyMatch(TableDataflow::hasActionSets);
    }
}
