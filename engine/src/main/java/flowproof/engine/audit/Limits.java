package flowproof.engine.audit;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.compile.Installation;
import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.frontend.RouteProgram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Checks switches' flows and programs against the limits of their pipelines: tables, fields, masks and sizes. {@code
 * rules/audit.dl} says which are exceeded.
 */
public final class Limits {
    /** Larger capacities are capped at this, so that the rules can multiply by 100 within 32 bits. */
    private static final BigInteger BOUNDLESS = BigInteger.valueOf(20_000_000);

    private Limits() {}

    /** One switch. Those with one pipeline should share its instance. */
    public record Use(List<TableUsage> tables, Hardware hardware) {}

    /**
     * For each switch its errors, and for a program that could not be settled a flaw of the severity "undecided".
     *
     * @param perProgram gives the budget for fitting one program
     */
    public static List<List<Flaw>> of(List<Use> switches, Theory theory, Supplier<Budget> perProgram) {
        Database facts = Theory.facts("audit.dl");
        Map<Hardware, Integer> numbers = new IdentityHashMap<>();
        List<List<Flaw>> misfits = new ArrayList<>();
        List<List<Flaw>> flaws = new ArrayList<>();
        for (Use use : switches) {
            int pipeline = numbers.computeIfAbsent(use.hardware(), hardware -> {
                state(hardware, misfits.size(), facts);
                misfits.add(misfits(hardware, () -> new Theory(theory.engine(), perProgram.get())));
                return misfits.size() - 1;
            });
            int number = flaws.size();
            facts.add("built_on", number, pipeline, use.hardware().headroom());
            for (TableUsage usage : use.tables()) {
                facts.add("holds", number, usage.table(), usage.charged());
                usage.fields().keySet().forEach(field -> facts.add("matches", number, usage.table(), field));
                usage.masked().keySet().forEach(field -> facts.add("masks", number, usage.table(), field));
            }
            flaws.add(new ArrayList<>(misfits.get(pipeline)));
        }
        for (Database.Row row : theory.derive(facts).rows("breach")) {
            flaws.get(row.number(0)).add(words(switches.get(row.number(0)), row.number(1), row.text(2), row.text(3)));
        }
        return flaws;
    }

    private static void state(Hardware hardware, int pipeline, Database facts) {
        hardware.pipeline().pattern().ifPresent(types -> facts.add("typed", pipeline));
        for (int table : hardware.numbers().values()) {
            Stage stage = hardware.stage(table).orElseThrow();
            facts.add("stage", pipeline, table);
            stage.maxRules().ifPresent(most -> facts.add("capacity", pipeline, table, most.min(BOUNDLESS)));
            if (stage.matching() == Datapath.Matching.EXACT) {
                facts.add("exact", pipeline, table);
            }
            Slots.all().stream()
                    .filter(slot -> canMatch(stage, slot))
                    .forEach(slot -> facts.add("can_match", pipeline, table, slot));
        }
    }

    /**
     * A table that matches a field can match its prerequisites too, and one that reads a register can match any
     * metadata.
     */
    private static boolean canMatch(Stage table, Slot slot) {
        return (slot.role() == Slot.Role.REGISTER && !table.reads().isEmpty())
                || table.match().stream()
                        .flatMap(key -> MatchField.header(key.name()).stream())
                        .anyMatch(field -> field.bits().touches(slot)
                                || field.prerequisite().anyOf().stream().anyMatch(match -> match.constrains(slot)));
    }

    private static Flaw words(Use use, int table, String kind, String field) {
        Hardware hardware = use.hardware();
        TableUsage usage = use.tables().stream()
                .filter(each -> each.table() == table)
                .findAny()
                .orElseThrow();
        String name = "table " + table
                + hardware.stage(table).map(stage -> " (" + stage.name() + ")").orElse("");
        String reason =
                switch (kind) {
                    case "no-such-table" -> hardware.pipeline().name() + " has no table with this number";
                    case "field-not-matched" -> name + " cannot match on " + field;
                    case "mask-not-matched" -> name + " matches exactly, and this flow masks " + field;
                    default ->
                        fullness(
                                usage.charged(),
                                hardware.stage(table)
                                        .flatMap(Stage::maxRules)
                                        .orElseThrow()
                                        .intValue(),
                                hardware.headroom());
                };
        String place = (kind.equals("mask-not-matched") ? usage.masked() : usage.fields()).getOrDefault(field, name);
        return new Flaw("error", kind, place, reason, "", (name + " " + field).strip());
    }

    private static String fullness(int flows, int most, int headroom) {
        return flows + " flows "
                + (flows > most
                        ? "are more than its " + most
                        : "of " + most + " leave less than " + headroom + "% free");
    }

    private static List<Flaw> misfits(Hardware hardware, Supplier<Theory> theories) {
        List<Flaw> flaws = new ArrayList<>();
        for (RouteProgram program : hardware.programs()) {
            Theory theory = theories.get();
            Fit fit = Installation.fit(new ComputationalLoad(program, theory.budget()), hardware.pipeline(), theory);
            if (!(fit instanceof Fit.Fits)) {
                String place = program.name() + " on " + hardware.pipeline().name();
                flaws.add(new Flaw(
                        fit instanceof Fit.Undecided ? "undecided" : "error",
                        fit.verdict(),
                        place,
                        fit.reason(),
                        "",
                        place));
            }
        }
        return flaws;
    }
}
