package flowproof.engine.openflow.syntax;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.field.SwitchNames;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the table in which packets start, where a dump gives names for numbers. */
final class EntryTable {
    private EntryTable() {}

    static int of(
            String file,
            Optional<String> given,
            SwitchNames names,
            List<Flow> flows,
            Collection<Group> groups,
            Consumer<String> warnings) {
        if (given.isPresent()
                && (Literals.isDecimal(given.get()) || !names.tableNames().isEmpty())) {
            try {
                int table = names.table(given.get());
                if (flows.stream().noneMatch(flow -> flow.table() == table)) {
                    throw new Misread("it has no flows");
                }
                return table;
            } catch (Misread fault) {
                throw new BadInput(file, "cannot start at table " + given.get() + ": " + fault.reason());
            }
        }
        if (names.tableNames().isEmpty() || flows.stream().anyMatch(flow -> flow.table() == 0)) {
            return 0;
        }
        Set<Integer> filled = new HashSet<>();
        Set<Integer> lookedUp = new HashSet<>();
        Set<Integer> reentered = new HashSet<>();
        for (Flow flow : flows) {
            filled.add(flow.table());
            Action.visit(flow.actions(), action -> Action.namedTable(action)
                    .ifPresent(table -> (table == flow.table() ? reentered : lookedUp).add(table)));
        }
        groups.forEach(group -> group.buckets()
                .forEach(bucket -> Action.visit(
                        bucket.actions(), action -> Action.namedTable(action).ifPresent(lookedUp::add))));
        List<String> roots = names.tableNames().stream()
                .filter(name -> filled.contains(names.namedTable(name)) && !lookedUp.contains(names.namedTable(name)))
                .toList();
        if (roots.size() != 1) {
            throw new BadInput(
                    file,
                    "its tables have only names, so name the first with --entry-table: "
                            + String.join(", ", roots.isEmpty() ? names.tableNames() : roots));
        }
        int root = names.namedTable(roots.get(0));
        // To start there would leave its rules unreached, and make any two such dumps equal.
        if (!reentered.contains(root)
                && flows.stream().anyMatch(flow -> flow.table() == root && needsEarlierTable(flow))) {
            throw new BadInput(
                    file,
                    "table " + roots.get(0) + " matches on what an earlier table sets, so this is a part of a"
                            + " pipeline; dump it with --no-names, or name the first table with --entry-table");
        }
        // What such a part leaves for other tables would be lost.
        Optional<String> absent = names.tableNames().stream()
                .filter(name -> !filled.contains(names.namedTable(name)))
                .findFirst();
        if (absent.isPresent() || (filled.size() == 1 && flows.stream().anyMatch(EntryTable::writesRegisters))) {
            throw new BadInput(
                    file,
                    absent.map(name -> "table " + name + " is looked up and has no flows")
                                    .orElse("its only table writes registers")
                            + ", so this seems to be a part of a pipeline; dump it with --no-names to compare that part,"
                            + " or name the first table with --entry-table if it is the whole");
        }
        warnings.accept(file + ": packets are taken to start in table " + roots.get(0) + ", which no other looks up");
        return root;
    }

    private static boolean needsEarlierTable(Flow flow) {
        return flow.match().terms().stream()
                .anyMatch(term -> !term.slot().role().isInput()
                        && !term.slot().equals(Slots.CONJ_ID)
                        && term.value().signum() != 0);
    }

    private static boolean writesRegisters(Flow flow) {
        return flow.actions().stream()
                .flatMap(action -> action instanceof Action.SetField set
                        ? set.field().bits().runs().stream()
                        : action instanceof Action.Move move ? move.to().bits().runs().stream() : Stream.empty())
                .anyMatch(run -> run.slot().role() == Slot.Role.REGISTER);
    }
}
