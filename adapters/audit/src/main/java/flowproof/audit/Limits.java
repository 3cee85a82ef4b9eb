package flowproof.audit;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.Fitting;
import flowproof.engine.capacity.Load;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteProgram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Holds a switch's rules and programs against its pipeline. */
final class Limits {
    private static final int WHOLE = 100;

    private final Supplier<Budget> budget;
    private final Map<Fleet.Needs, List<Survey.Flaw>> programs = new IdentityHashMap<>();

    Limits(Supplier<Budget> budget) {
        this.budget = budget;
    }

    static List<Report.Occupancy> occupancy(Survey survey, Optional<Fleet.Needs> needs) {
        return survey.tables().stream()
                .map(usage -> {
                    Optional<Stage> table = needs.flatMap(found -> stage(found, usage.table()));
                    return new Report.Occupancy(
                            usage.table(),
                            table.map(Stage::name).orElse(""),
                            usage.flows(),
                            table.flatMap(Stage::maxRules).orElse(null));
                })
                .toList();
    }

    /** Errors, and for a program that could not be settled a flaw of the severity "undecided". */
    List<Survey.Flaw> flaws(Survey survey, Fleet.Needs needs) {
        List<Survey.Flaw> flaws = new ArrayList<>(programs.computeIfAbsent(needs, this::misfits));
        String pipeline = needs.pipeline().name();
        for (Survey.Usage usage : survey.tables()) {
            Optional<Stage> table = stage(needs, usage.table());
            if (table.isEmpty()) {
                flaws.add(
                        error("no-such-table", "table " + usage.table(), pipeline + " has no table with this number"));
                continue;
            }
            String name = "table " + usage.table() + " (" + table.get().name() + ")";
            // The miss entry is free.
            BigInteger flows = BigInteger.valueOf(usage.flows() - (usage.hasMissEntry() ? 1L : 0L));
            table.get()
                    .maxRules()
                    .filter(most -> flows.multiply(BigInteger.valueOf(WHOLE))
                                    .compareTo(most.multiply(BigInteger.valueOf(WHOLE - (long) needs.headroom())))
                            > 0)
                    .ifPresent(most -> flaws.add(error(
                            "table-full",
                            name,
                            flows + " flows "
                                    + (flows.compareTo(most) > 0
                                            ? "are more than its " + most
                                            : "of " + most + " leave less than " + needs.headroom() + "% free"))));
            usage.fields().forEach((field, place) -> {
                if (!canMatch(table.get(), field)) {
                    flaws.add(error("field-not-matched", place, name + " cannot match on " + field));
                } else if (table.get().matching() == Datapath.Matching.EXACT
                        && usage.masked().containsKey(field)) {
                    flaws.add(error(
                            "mask-not-matched",
                            usage.masked().getOrDefault(field, place),
                            name + " matches exactly, and this flow masks " + field));
                }
            });
        }
        return flaws;
    }

    /** A field brings along those that say whether a packet has it, and a register stands for any metadata. */
    private static boolean canMatch(Stage table, String name) {
        Slot slot = Slots.all().stream()
                .filter(each -> each.toString().equals(name))
                .findAny()
                .orElseThrow();
        return (slot.role() == Slot.Role.REGISTER && !table.reads().isEmpty())
                || table.match().stream()
                        .flatMap(key -> MatchField.header(key.name()).stream())
                        .anyMatch(field -> field.bits().touches(slot)
                                || field.prerequisite().anyOf().stream().anyMatch(match -> match.constrains(slot)));
    }

    private List<Survey.Flaw> misfits(Fleet.Needs needs) {
        List<Survey.Flaw> flaws = new ArrayList<>();
        for (RouteProgram program : needs.programs()) {
            Theory theory = new Theory(DatalogEngine.EMBEDDED, budget.get());
            Fit fit = Fitting.decide(new Load(program, theory.budget()), needs.pipeline(), theory);
            if (!(fit instanceof Fit.Fits)) {
                flaws.add(new Survey.Flaw(
                        fit instanceof Fit.Undecided ? "undecided" : "error",
                        fit.verdict(),
                        program.name() + " on " + needs.pipeline().name(),
                        fit.reason(),
                        ""));
            }
        }
        return flaws;
    }

    private static Optional<Stage> stage(Fleet.Needs needs, int number) {
        return needs.pipeline().tables().stream()
                .filter(table -> needs.numbers().getOrDefault(table.name(), -1) == number)
                .findAny();
    }

    private static Survey.Flaw error(String kind, String place, String reason) {
        return new Survey.Flaw("error", kind, place, reason, "");
    }
}
