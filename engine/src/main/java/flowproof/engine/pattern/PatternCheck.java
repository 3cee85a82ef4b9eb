package flowproof.engine.pattern;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pattern.TypePattern.ActionType;
import flowproof.engine.pattern.TypePattern.EntryType;
import flowproof.engine.pattern.TypePattern.InstructionType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the flows and groups of a ruleset that a switch of some pattern would refuse. */
public final class PatternCheck {
    private final TypePattern pattern;
    private final Map<Long, Group> groups;
    private final Map<Long, Set<String>> typesOfGroup = new HashMap<>();
    private final List<Violation> violations = new ArrayList<>();

    /** A flow or group, and why it is refused. */
    public record Violation(Origin origin, String reason) {}

    /** An instruction of a flow, with the table that it jumps to or the actions that it holds. */
    private record Instruction(String name, int table, List<Action> actions) {}

    private PatternCheck(TypePattern pattern, Map<Long, Group> groups) {
        this.pattern = pattern;
        this.groups = groups;
    }

    /** A flow that is one of the built-in entries is allowed. A group that the ruleset does not define may be of any type. */
    public static List<Violation> violations(Ruleset ruleset, TypePattern pattern) {
        PatternCheck check = new PatternCheck(pattern, ruleset.groups());
        ruleset.flows().stream()
                .collect(Collectors.groupingBy(Flow::table, TreeMap::new, Collectors.toList()))
                .forEach(check::table);
        for (Group group : ruleset.groups().values()) {
            if (check.typesOf(group).isEmpty()) {
                check.violations.add(new Violation(group.origin(), "no type of group has these buckets"));
            }
        }
        return List.copyOf(check.violations);
    }

    private void table(int number, List<Flow> flows) {
        Optional<TypePattern.Table> table = pattern.table(number);
        if (table.isEmpty()) {
            flows.forEach(flow -> violations.add(new Violation(flow.origin(), "the pattern has no table " + number)));
            return;
        }
        List<EntryType> types = Stream.concat(table.get().types().stream(), table.get().builtIn().stream())
                .toList();
        SortedMap<Integer, List<Flow>> byRank = new TreeMap<>();
        for (Flow flow : flows) {
            MatchCheck match = new MatchCheck(flow.match());
            types.stream()
                    .filter(type -> match.fault(type).isEmpty() && takesInstructions(type, flow))
                    .findFirst()
                    .ifPresentOrElse(
                            type -> type.priority()
                                    .ifPresent(rank -> byRank.computeIfAbsent(rank, unused -> new ArrayList<>())
                                            .add(flow)),
                            () -> violations.add(
                                    new Violation(flow.origin(), refusal(table.get(), types, match, flow))));
        }
        byRank.forEach((rank, lower) -> byRank.tailMap(rank + 1).values().forEach(higher -> ranks(lower, higher)));
    }

    /** A pattern's priorities order its types; the numbers themselves are free. */
    private void ranks(List<Flow> lower, List<Flow> higher) {
        int least = higher.stream().mapToInt(Flow::priority).min().orElseThrow();
        for (Flow flow : lower.stream().filter(each -> each.priority() >= least).toList()) {
            higher.stream()
                    .filter(other ->
                            other.priority() <= flow.priority() && other.match().overlaps(flow.match()))
                    .findFirst()
                    .ifPresent(other -> violations.add(new Violation(
                            flow.origin(),
                            "its type must have a lower priority than that of "
                                    + other.origin().place())));
        }
    }

    /** In the terms of the type that comes nearest. */
    private static String refusal(TypePattern.Table table, List<EntryType> types, MatchCheck match, Flow flow) {
        String name = "table " + table.number() + " (" + table.name() + ")";
        return types.stream()
                .max(Comparator.comparing((EntryType type) -> match.fault(type).isEmpty())
                        .thenComparingLong(match::known))
                .map(type -> "no entry type of " + name + " takes this flow; the nearest, " + type.name() + ", "
                        + match.fault(type).orElse("does not take actions=" + ActionText.of(flow.actions())))
                .orElse(name + " takes no flows");
    }

    private boolean takesInstructions(EntryType type, Flow flow) {
        return new Selections<InstructionType, Instruction>(instructions(flow), this::accepts, this::mayBeAbsent)
                .cover(type.instructions(), instruction -> false);
    }

    /** An instruction without actions shows as none, and a dump may leave out a meter. */
    private boolean mayBeAbsent(InstructionType type) {
        return type.name().equals("METER")
                || (Set.of("APPLY_ACTIONS", "WRITE_ACTIONS").contains(type.name()) && takes(type.actions(), List.of()));
    }

    private boolean accepts(InstructionType type, Instruction instruction) {
        if (type.name().equals("GOTO_TABLE")) {
            return pattern.table(instruction.table())
                    .filter(table -> type.tables().contains(table.name()))
                    .isPresent();
        }
        return type.name().equals(instruction.name()) && takes(type.actions(), instruction.actions());
    }

    private static List<Instruction> instructions(Flow flow) {
        List<Instruction> instructions = new ArrayList<>();
        List<Action> applied = new ArrayList<>();
        for (Action action : flow.actions()) {
            if (action instanceof Action.GotoTable jump) {
                instructions.add(new Instruction("GOTO_TABLE", jump.table(), List.of()));
            } else if (action instanceof Action.WriteActions write) {
                instructions.add(new Instruction("WRITE_ACTIONS", -1, write.actions()));
            } else if (action instanceof Action.Meter) {
                instructions.add(new Instruction("METER", -1, List.of()));
            } else if (action == Action.Simple.CLEAR_ACTIONS) {
                instructions.add(new Instruction("CLEAR_ACTIONS", -1, List.of()));
            } else if (action instanceof Action.SetField set
                    && set.field().bits().touches(Slots.METADATA)) {
                instructions.add(new Instruction("WRITE_METADATA", -1, List.of()));
            } else {
                applied.add(action);
            }
        }
        if (!applied.isEmpty()) {
            instructions.add(new Instruction("APPLY_ACTIONS", -1, applied));
        }
        return instructions;
    }

    private boolean takes(Choice<ActionType> types, List<Action> actions) {
        return new Selections<ActionType, Action>(actions, this::accepts, type -> false).cover(types, action -> false);
    }

    private boolean accepts(ActionType type, Action action) {
        if (action instanceof Action.Output output) {
            return takesValue(type, "OUTPUT", output.port());
        } else if (action instanceof Action.Controller) {
            return takesValue(type, "OUTPUT", Ports.CONTROLLER);
        } else if (action instanceof Action.SetField set) {
            return sets(type, set.field(), set.value());
        } else if (action instanceof Action.SetVlan set) {
            return sets(
                    type,
                    Fields.get(set.part() == Action.VlanPart.VID ? "vlan_vid" : "vlan_pcp"),
                    BigInteger.valueOf(set.value()));
        } else if (action instanceof Action.ToGroup to) {
            Group group = groups.get(to.id());
            return type.name().equals("GROUP")
                    && (group == null || !Collections.disjoint(typesOf(group), type.groups()));
        }
        return type.name().equals(name(action));
    }

    private static boolean takesValue(ActionType type, String name, long value) {
        return type.name().equals(name) && type.values().contains(BigInteger.valueOf(value));
    }

    private static boolean sets(ActionType type, Field field, BigInteger value) {
        boolean isVid = field.name().equals("vlan_vid");
        return type.name().equals("SET_FIELD")
                && type.field().map(Field::bits).equals(Optional.of(field.bits()))
                && (type.values().contains(value) || (isVid && type.values().contains(value.flipBit(12))));
    }

    private static String name(Action action) {
        if (action instanceof Action.PushTag push) {
            return "PUSH_" + push.tag();
        } else if (action instanceof Action.PopTag pop) {
            return "POP_" + pop.tag();
        } else if (action instanceof Action.DecrementTtl) {
            return "DEC_NW_TTL";
        } else if (action instanceof Action.SetQueue) {
            return "SET_QUEUE";
        }
        return action instanceof Action.Simple simple ? simple.name() : "";
    }

    private Set<String> typesOf(Group group) {
        Set<String> known = typesOfGroup.get(group.id());
        if (known == null) {
            // A group that leads back to itself has no type.
            typesOfGroup.put(group.id(), Set.of());
            known = pattern.groups().stream()
                    .filter(type -> type.type() == group.type()
                            && group.buckets().stream().allMatch(bucket -> type.buckets().stream()
                                    .anyMatch(actions -> takes(actions, bucket.actions()))))
                    .map(TypePattern.GroupType::name)
                    .collect(Collectors.toSet());
            typesOfGroup.put(group.id(), known);
        }
        return known;
    }
}
