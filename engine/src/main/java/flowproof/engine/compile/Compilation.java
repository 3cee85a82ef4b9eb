package flowproof.engine.compile;

import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.classifier.Decision;
import flowproof.engine.compile.emit.AbstractTables;
import flowproof.engine.compile.emit.FlowBuilder;
import flowproof.engine.compile.emit.Headers;
import flowproof.engine.compile.emit.OutputActions;
import flowproof.engine.compile.proof.ConcreteCheck;
import flowproof.engine.compile.proof.FlowProof;
import flowproof.engine.compile.proof.ProvedFlows;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Forward;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.tracetree.ProgramTracer;
import flowproof.engine.tracetree.Tracer;
import flowproof.engine.tracetree.TreeDecisions;
import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * A program's flows, in tables of the compiler's own choice.
 *
 * @param flows nothing if the switch is too small
 * @param shortfalls each limit of the switch that is passed, and by how much
 * @param before the decision as it was traced, which for a whole program is the one that was compiled
 */
public record Compilation(
        Optional<ProvedFlows> flows,
        List<String> shortfalls,
        int rules,
        int tables,
        int registerBits,
        Decision before,
        Decision after) {
    /** Open vSwitch keeps table 254 for itself. */
    public static final int MOST_TABLES = 254;

    static final int PRIORITIES = 1 << 16;

    /** How many flows a table must save. While the switch has too few tables or bits, it gets dearer. */
    private static final List<Double> TABLE_PRICES = List.of(8.0, 128.0, 4096.0, Double.POSITIVE_INFINITY);

    /** What a switch offers, and how it is to be used. The registers are OpenFlow's metadata, or Open vSwitch's own. */
    public record Target(Style style, int tables, boolean hasOvsRegisters, int registerBits) {
        public static final Target OPENFLOW = new Target(Style.SHARED, MOST_TABLES, false, Integer.MAX_VALUE);

        Bits room() {
            return hasOvsRegisters ? Bits.of(Slots.REGISTERS) : Slots.METADATA.bits();
        }

        private List<String> shortfalls(AbstractTables layout) {
            return Stream.of(
                            shortfall(layout.tables().size(), tables, "tables"),
                            shortfall(
                                    layout.registerBits(),
                                    Math.min(registerBits, room().width()),
                                    hasOvsRegisters ? "bits of registers" : "bits of metadata"))
                    .flatMap(Optional::stream)
                    .toList();
        }
    }

    /** "fits" or "does-not-fit". */
    public String verdict() {
        return flows.isPresent() ? "fits" : "does-not-fit";
    }

    /** Throws {@link BadInput} for a program that flows cannot stand for, and {@link LimitExceeded} for one that takes too many. */
    public static Compilation of(ComputationalLoad load, Target target) {
        Headers headers = Headers.of(load.program());
        Iterator<Decision> decisions = load.decisions();
        Decision best = decisions.next();
        AbstractTables layout = layOut(best, target);
        if (layout.size() > 2 * writtenSize(load.program()) && decisions.hasNext()) {
            Decision other = decisions.next();
            Optional<AbstractTables> smaller = tryLayOut(other, target, TABLE_PRICES.get(0), load.budget());
            if (smaller.isPresent()
                    && smaller.get().size() < layout.size()
                    && target.shortfalls(smaller.get()).isEmpty()) {
                best = other;
                layout = smaller.get();
            }
        }
        return finish(layout, headers, target, best, best, load.budget(), ruleset -> new FlowProof(
                        load, headers, ruleset, Map.of())
                .check(false));
    }

    /** Only what the packets of a file, given by their lines, show of the program. All others go to the controller. */
    public static Compilation of(ComputationalLoad load, String file, Map<Integer, Packet> packets, Target target) {
        ProgramTracer seen = new ProgramTracer(load.program(), load.diagrams());
        seen.observe(file, packets);
        Headers headers = Headers.of(load.program());
        return of(seen.tracer(), seen::action, load.diagrams(), target, ruleset -> new FlowProof(
                        load, headers, ruleset, Map.of())
                .check(true));
    }

    /** What a function has been seen to do, checked on the packets that it has seen. It gives a port, or 0 to drop. */
    public static Compilation of(Tracer tracer, Target target) {
        IntFunction<Object> action =
                port -> port == 0 ? RouteValues.Special.DROP : Forward.to(BigInteger.valueOf(port));
        return of(tracer, action, new FieldDiagrams(Budget.standard()), target, ruleset -> {});
    }

    private static Compilation of(
            Tracer tracer, IntFunction<Object> action, FieldDiagrams diagrams, Target target, Consumer<Ruleset> proof) {
        TreeDecisions tree = new TreeDecisions(tracer.converged(), action, diagrams);
        Decision traced = new TreeDecisions(tracer.traced(), action, diagrams).decision();
        Consumer<Ruleset> replay = ruleset -> {
            ConcreteCheck concrete = new ConcreteCheck(ruleset);
            tracer.observed().forEach((packet, leaf) -> {
                diagrams.dd().budget().checkTime();
                if (!concrete.gives(packet, action.apply(leaf))) {
                    throw new IllegalStateException("the flows do not forward " + packet + " as it was observed");
                }
            });
        };
        return finish(
                layOut(tree.decision(), target),
                new Headers(tree.headers().values()),
                target,
                traced,
                tree.decision(),
                diagrams.dd().budget(),
                proof.andThen(replay));
    }

    private static Compilation finish(
            AbstractTables layout,
            Headers headers,
            Target target,
            Decision before,
            Decision after,
            Budget budget,
            Consumer<Ruleset> proof) {
        List<String> shortfalls = target.shortfalls(layout);
        List<Flow> flows = shortfalls.isEmpty() ? FlowBuilder.of(layout, headers, target.room(), budget) : List.of();
        if (shortfalls.isEmpty()) {
            shortfalls =
                    shortfall(flows.stream().mapToInt(Flow::priority).max().orElse(0) + 1, PRIORITIES, "priorities")
                            .stream()
                            .toList();
        }
        budget.checkTime();
        Optional<ProvedFlows> proved = shortfalls.isEmpty()
                ? Optional.of(new ProvedFlows(ProvedFlows.ruleset(flows, Map.of()), proof))
                : Optional.empty();
        int rules = proved.map(ProvedFlows::flowCount).orElse(layout.size());
        return new Compilation(proved, shortfalls, rules, layout.tables().size(), layout.registerBits(), before, after);
    }

    /** Within the switch's limits if any price of a table gets it there. */
    private static AbstractTables layOut(Decision decision, Target target) {
        AbstractTables cheapest = TableLayout.of(expressible(decision), target.style(), TABLE_PRICES.get(0));
        if (target.style() != Style.SHARED || target.shortfalls(cheapest).isEmpty()) {
            return cheapest;
        }
        Budget budget = decision.reads().get(0).atoms().diagrams().dd().budget();
        for (double price : TABLE_PRICES.subList(1, TABLE_PRICES.size())) {
            Optional<AbstractTables> fewer = tryLayOut(decision, target, price, budget);
            if (fewer.isEmpty() || target.shortfalls(fewer.get()).isEmpty()) {
                return fewer.orElse(cheapest);
            }
        }
        return cheapest;
    }

    private static Optional<AbstractTables> tryLayOut(
            Decision decision, Target target, double tablePrice, Budget budget) {
        try {
            return Optional.of(TableLayout.of(expressible(decision), target.style(), tablePrice));
        } catch (LimitExceeded tooMany) {
            budget.checkTime();
            return Optional.empty();
        }
    }

    /** If a packet can get an action that OpenFlow lacks, the proof reports it. */
    private static Decision expressible(Decision decision) {
        return decision.then(
                action -> new Decision.Leaf(OutputActions.isExpressible(action) ? action : RouteValues.Special.DROP));
    }

    /** A program's tests and the keys of its maps: about the flows that its author would expect. */
    private static long writtenSize(RouteProgram program) {
        return DataflowGraph.ancestors(program.function(), false).stream()
                .mapToLong(
                        vertex -> vertex.map().map(map -> map.entries().size()).orElse(vertex.is("select") ? 1 : 0))
                .sum();
    }

    private static Optional<String> shortfall(int needed, int there, String what) {
        return Optional.of("it needs " + needed + " " + what + ", which is " + (needed - there)
                        + " more than the switch's " + there)
                .filter(unused -> needed > there);
    }
}
