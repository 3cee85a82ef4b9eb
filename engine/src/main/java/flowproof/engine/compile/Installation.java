package flowproof.engine.compile;

import flowproof.engine.atoms.Ternary;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.fitting.Fitting;
import flowproof.engine.classifier.Cover;
import flowproof.engine.classifier.Cube;
import flowproof.engine.classifier.Entry;
import flowproof.engine.classifier.Registers;
import flowproof.engine.compile.emit.AbstractTables;
import flowproof.engine.compile.emit.FlowBuilder;
import flowproof.engine.compile.emit.Headers;
import flowproof.engine.compile.emit.OutputActions;
import flowproof.engine.compile.proof.FlowProof;
import flowproof.engine.compile.proof.ProvedFlows;
import flowproof.engine.compile.ttp.Obstacle;
import flowproof.engine.compile.ttp.PatternFill;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pattern.PatternCheck;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.text.BadInput;
import flowproof.engine.tracetree.Header;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Whether a pipeline has room for a program, and whether rules were found that it accepts.
 *
 * @param flows the rules, if they are installable
 * @param obstacle otherwise, for a program that fits, why none were found
 * @param fault the obstacle again, if it is that no flows at all can stand for the program
 */
public record Installation(Fit fit, Optional<ProvedFlows> flows, String obstacle, Optional<BadInput> fault) {
    /** Checks rules, and prints them first if they are wanted. */
    private interface Printer {
        Optional<ProvedFlows> checked(Ruleset made, Consumer<Ruleset> check);
    }

    /** The instructions of a pattern's entry, as its action. */
    private record Instructed(List<Action> actions) {
        @Override
        public String toString() {
            return ActionText.of(actions);
        }
    }

    /** Throws {@link BadInput} if the program fails for some packet, or a table matches on what is no field. */
    public static Installation of(ComputationalLoad load, Datapath pipeline, Theory theory) {
        load.include(pipeline);
        if (pipeline.pattern().isPresent()) {
            return attempt(
                    () -> Fitting.decide(load, pipeline, theory),
                    () -> inPattern(load, pipeline, (made, check) -> Optional.of(new ProvedFlows(made, check))));
        }
        Fit fit = Fitting.decide(load, pipeline, theory);
        return fit instanceof Fit.Fits fits
                ? attempt(
                        () -> fit,
                        () -> new Installation(fit, Optional.of(inTables(load, fits.contents())), "", Optional.empty()))
                : new Installation(fit, Optional.empty(), "", Optional.empty());
    }

    /** The verdict alone. A pattern's rules are still looked for, since they can hold more than its tables' room shows. */
    public static Fit fit(ComputationalLoad load, Datapath pipeline, Theory theory) {
        load.include(pipeline);
        Supplier<Fit> room = () -> Fitting.decide(load, pipeline, theory);
        Printer none = (made, check) -> {
            check.accept(made);
            return Optional.empty();
        };
        return pipeline.pattern().isEmpty()
                ? room.get()
                : attempt(room, () -> inPattern(load, pipeline, none)).fit();
    }

    /** To one who has asked for flows, room alone is no yes. Throws {@link BadInput} if no flows can stand for the program. */
    public String verdictOnFlows() {
        if (!(fit instanceof Fit.Fits) || isInstallable()) {
            return fit.verdict();
        }
        if (fault.isPresent()) {
            throw fault.get();
        }
        return "undecided";
    }

    public boolean isInstallable() {
        return flows.isPresent();
    }

    private static Installation attempt(Supplier<Fit> room, Supplier<Installation> install) {
        try {
            return install.get();
        } catch (Obstacle | LimitExceeded stop) {
            return new Installation(room.get(), Optional.empty(), String.valueOf(stop.getMessage()), Optional.empty());
        } catch (BadInput bad) {
            return new Installation(
                    room.get(), Optional.empty(), bad.faults().get(0).message(), Optional.of(bad));
        }
    }

    private static ProvedFlows inTables(ComputationalLoad load, Contents contents) {
        Datapath pipeline = contents.pipeline();
        Headers headers = Headers.of(load.program());
        SortedMap<Integer, List<Entry>> tables = new TreeMap<>();
        for (Stage table : pipeline.tables()) {
            List<Entry> entries = entries(contents, table);
            table.match().stream()
                    .filter(key -> entries.stream()
                            .anyMatch(entry -> !entry.match().get(key.key()).isAny()))
                    .forEach(key -> headers.add(Header.of(key.name(), key.place())));
            int number = pipeline.number(table);
            if (number >= Compilation.MOST_TABLES
                    || table.next().stream().anyMatch(next -> pipeline.number(pipeline.table(next)) <= number)
                    || tables.put(number, entries) != null) {
                throw new Obstacle("OpenFlow needs a number of its own below " + Compilation.MOST_TABLES + " for "
                        + table.name() + ", and higher ones for its next tables");
            }
        }
        tables.putIfAbsent(0, List.of(new Entry(0, Cube.ANY, new AbstractTables.Goto(Map.of(), tables.firstKey()))));
        AbstractTables layout = new AbstractTables(tables);
        if (layout.registerBits() > Slots.METADATA.width()) {
            throw new Obstacle("the registers take " + layout.registerBits() + " bits, and OpenFlow's metadata has "
                    + Slots.METADATA.width());
        }
        Ruleset made =
                ProvedFlows.ruleset(FlowBuilder.of(layout, headers, Slots.METADATA.bits(), load.budget()), Map.of());
        checkRoom(made, pipeline, ", since a flow must say which kinds of packet have its headers");
        return new ProvedFlows(made, ruleset -> new FlowProof(load, headers, ruleset, Map.of()).check(false));
    }

    private static List<Entry> entries(Contents contents, Stage table) {
        if (contents.entryCount(table).compareTo(BigInteger.valueOf(Cover.MOST_ENTRIES)) > 0) {
            throw new Obstacle(
                    table.name() + " has " + contents.entryCount(table) + " entries, which are too many to list");
        }
        Datapath pipeline = contents.pipeline();
        UnaryOperator<Object> outcome = move -> move instanceof Contents.Jump jump
                ? new AbstractTables.Goto(
                        jump.write() == 0 ? Map.of() : Map.of(Registers.key(table.name()), jump.write()),
                        pipeline.number(pipeline.table(jump.next())))
                : ((Contents.Act) move).action();
        return Stream.concat(
                        contents.entries(table).stream(),
                        contents.miss(table).map(miss -> new Entry(-1, Cube.ANY, miss)).stream())
                .map(entry -> new Entry(entry.priority(), entry.match(), outcome.apply(entry.outcome())))
                .map(entry ->
                        entry.outcome() instanceof AbstractTables.Goto || OutputActions.isExpressible(entry.outcome())
                                ? entry
                                : new Entry(entry.priority(), entry.match(), RouteValues.Special.DROP))
                .toList();
    }

    /** The miss entry and built-in ones take no room. */
    private static void checkRoom(Ruleset ruleset, Datapath pipeline, String why) {
        for (Stage table : pipeline.tables()) {
            long flows = ruleset.flows().stream()
                    .filter(flow -> flow.table() == pipeline.number(table)
                            && !flow.match().equals(Match.ANY)
                            && flow.origin().text().isEmpty())
                    .count();
            if (table.maxRules()
                    .filter(most -> most.compareTo(BigInteger.valueOf(flows)) < 0)
                    .isPresent()) {
                throw new Obstacle(table.name() + " holds " + table.maxRules().get() + " rules and would need " + flows
                        + " flows" + why);
            }
        }
        if (ruleset.flows().stream().anyMatch(flow -> flow.priority() >= Compilation.PRIORITIES)) {
            throw new Obstacle("a table would need more than OpenFlow's " + Compilation.PRIORITIES + " priorities");
        }
    }

    private static Installation inPattern(ComputationalLoad load, Datapath pipeline, Printer printer) {
        TypePattern pattern = pipeline.pattern().orElseThrow();
        Headers headers = Headers.of(load.program());
        Iterator<Ruleset> candidates = new PatternFill(
                        load, pattern, pipeline.tables().get(0).place())
                .candidates()
                .iterator();
        List<Obstacle> obstacles = new ArrayList<>();
        while (candidates.hasNext()) {
            Ruleset made = candidates.next();
            try {
                checkRoom(made, pipeline, "");
                Optional<ProvedFlows> flows =
                        printer.checked(made, ruleset -> checkInPattern(load, headers, ruleset, pattern));
                return new Installation(fits(load, pipeline, made), flows, "", Optional.empty());
            } catch (Obstacle obstacle) {
                obstacles.add(obstacle);
            }
        }
        throw obstacles.get(0);
    }

    private static void checkInPattern(ComputationalLoad load, Headers headers, Ruleset ruleset, TypePattern pattern) {
        PatternCheck.violations(ruleset, pattern).stream().findFirst().ifPresent(violation -> {
            throw new Obstacle("it would take '" + violation.origin().text() + "', but " + violation.reason());
        });
        FlowProof proof = new FlowProof(load, headers, ruleset, Map.of());
        int wrong = proof.wrong(false);
        if (wrong != Diagrams.FALSE) {
            throw new Obstacle("the entries that were found treat "
                    + proof.packets().draw(wrong, new Random(1)) + " otherwise than the program");
        }
        proof.check(false);
    }

    private static Fit fits(ComputationalLoad load, Datapath pipeline, Ruleset ruleset) {
        TypePattern pattern = pipeline.pattern().orElseThrow();
        Map<String, List<Entry>> entries = new HashMap<>();
        for (Flow flow : ruleset.flows()) {
            Stage table =
                    pipeline.table(pattern.table(flow.table()).orElseThrow().name());
            Cube cube = Cube.ANY;
            for (Datapath.Key key : table.match()) {
                Optional<Bits> bits = MatchField.header(key.name()).map(Field::bits);
                cube = cube.and(
                        key.key(),
                        bits.map(own -> new Ternary(
                                        flow.match().value(own), flow.match().mask(own)))
                                .orElse(Ternary.ANY));
            }
            Contents.Move move = flow.actions().size() == 1 && flow.actions().get(0) instanceof Action.GotoTable jump
                    ? new Contents.Jump(
                            0, pattern.table(jump.table()).orElseThrow().name())
                    : new Contents.Act(new Instructed(flow.actions()));
            entries.computeIfAbsent(table.name(), unused -> new ArrayList<>())
                    .add(new Entry(flow.priority(), cube, move));
        }
        return new Fit.Fits(
                "flows and groups of the pattern's own types are proved equal to the program",
                Contents.of(load, pipeline, entries),
                false,
                List.of());
    }
}
